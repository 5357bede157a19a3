import { parsePermission, withoutPermissions, type Permission } from '../catalog/permission';
import { isRecord } from '../support/collections';
import { toExpression } from './template';

// The record of basic-role edits: `[grafana-rbac v1 {"added":[…],"carried":[…],"removed":[…]}]` at the end of the
// role's description. Terraform writes and reads it (terraform/basic-roles); this is the same format for our readers.
export const RECORD_MARK = '[grafana-rbac ';
export const RECORD_START = `${RECORD_MARK}v1 `;
/** Valid in both JavaScript and Terraform. */
export const RECORD_PATTERN = String.raw` ?\[grafana-rbac v1 (\{.*\})\]$`;

/** The permissions of the edited role at `grafana_role.<name>`. Readers know our block by this. */
export function editedPermissionsExpression(name: string): string {
  return `setsubtract(setunion(local.${name}_base, local.${name}_add), local.${name}_remove)`;
}

/** How our block turns each of those into a permission. */
export const PERMISSION_CONTENT = {
  action: '${split(" ", permissions.value)[0]}',
  scope: '${regex("(?s)^[^ ]* ?(.*)$", permissions.value)[0]}',
};

/** The record in the description of the role that `lookup` finds. */
export function recordExpression(lookup: string, otherwise: string): string {
  return `try(jsondecode(regex(${toExpression(RECORD_PATTERN)}, ${lookup}.description)[0]), ${otherwise})`;
}

/** The permissions of the role that `lookup` finds, without our recorded edits. */
export function baseExpression(lookup: string, name: string): string {
  const held = `[for p in ${lookup}.permissions : trimsuffix(join(" ", [p.action, p.scope]), " ")]`;
  return `setunion(setsubtract(${held}, local.${name}_record.added), local.${name}_record.removed)`;
}

export interface EditRecord {
  readonly added: Permission[];
  readonly removed: Permission[];
}

export function readEditRecord(description: string): EditRecord | undefined {
  try {
    const record: unknown = JSON.parse(new RegExp(RECORD_PATTERN).exec(description)?.[1] ?? '');
    if (!isRecord(record)) return undefined;
    const permissions = (keys: unknown): Permission[] => (keys as string[]).map(parsePermission);
    return { added: permissions(record.added), removed: permissions(record.removed) };
  } catch {
    return undefined;
  }
}

/** A basic role's permissions as they would be without our edits. */
export function undoEdits(permissions: readonly Permission[], record: EditRecord): Permission[] {
  return [...withoutPermissions(permissions, record.added), ...record.removed];
}
