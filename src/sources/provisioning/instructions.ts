import type { Permission } from '../../catalog/permission';
import type { Role } from '../../model/model';
import type { Fields } from './fields';
import { problemAt } from './notes';

/** Where a role or team lives when its entry does not say. */
export const DEFAULT_ORG_ID = 1;

/** A role as an entry names it: by name, by uid, or by both. */
export interface RoleReference {
  readonly place: string;
  readonly name?: string;
  readonly uid?: string;
  readonly global: boolean;
  readonly orgId?: number;
}

export interface PlacedPermission extends Permission {
  readonly place: string;
}

export interface Definition {
  readonly kind: 'define';
  readonly role: RoleReference;
  /** Absent: it applies whatever the role's version is. */
  readonly version?: number;
  readonly labels: Pick<Role, 'displayName' | 'description' | 'group' | 'hidden'>;
  readonly from: readonly RoleReference[];
  /** Roles whose permissions are taken out. */
  readonly without: readonly RoleReference[];
  readonly present: readonly PlacedPermission[];
  readonly absent: readonly PlacedPermission[];
  /** Translated from an entry of apiVersion 1, so no server has applied it in this form. */
  readonly translated?: boolean;
}

export interface Deletion {
  readonly kind: 'delete';
  readonly role: RoleReference;
  readonly force: boolean;
}

export interface Assignment {
  readonly kind: 'assign' | 'revoke';
  readonly role: RoleReference;
  readonly team: string;
  readonly orgId: number;
}

/** One entry of a file, in either apiVersion. In apiVersion 1 a role lists all its teams, so `revoke-all` comes first. */
export type Instruction =
  Definition | Deletion | Assignment | { readonly kind: 'revoke-all'; readonly role: RoleReference };

export const REFERENCE_KEYS = ['name', 'uid', 'orgId', 'global'];
export const DEFINITION_KEYS = [
  ...REFERENCE_KEYS,
  ...['displayName', 'description', 'group', 'hidden', 'version', 'permissions'],
];

/** Grafana takes 0 for "not given". */
export function readOrgId(entry: Fields): number | undefined {
  return entry.integer('orgId') || undefined;
}

export function readReference(entry: Fields): RoleReference {
  const uid = entry.text('uid');
  const name = uid === undefined ? entry.requiredText('name') : entry.text('name');
  return { place: entry.place, name, uid, global: entry.flag('global'), orgId: readOrgId(entry) };
}

export function readLabels(entry: Fields): Definition['labels'] {
  return {
    displayName: entry.text('displayName', 'label'),
    description: entry.text('description', 'label'),
    group: entry.text('group', 'label'),
    hidden: entry.flag('hidden') || undefined,
  };
}

export function readPermission(entry: Fields): PlacedPermission {
  const action = entry.requiredText('action');
  if (/\s/.test(action)) {
    throw problemAt(entry.placeOf('action'), 'an action holds no space. Write the scope on its own line, as "scope:".');
  }
  return { action, scope: entry.text('scope') ?? '', place: entry.place };
}
