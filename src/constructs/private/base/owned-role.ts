import type { Permission } from '../../../catalog/permission';
import { derivedRoleUid } from '../../../terraform/names';
import type { Declarations } from '../diagnostics/declarations';
import { AssignableRole } from './assignable-role';
import { readDependsOn, type DependsOnProps } from './depends-on';

export interface OwnedRoleProps extends DependsOnProps {
  /**
   * Unique across the instance's organizations.
   * @default - derived from the organization and the first name that the role had
   */
  readonly uid?: string;
  /**
   * The name that the role was first deployed with. It is then renamed in place, and keeps its uid and holders.
   * Leave it in the code, or write the `uid` instead.
   * @default - never renamed
   */
  readonly renamedFrom?: string;
  /**
   * What Grafana's role picker calls it.
   * @default - Grafana shows the name
   */
  readonly displayName?: string;
  /**
   * What Grafana shows beside its name.
   * @default - none
   */
  readonly description?: string;
  /**
   * Its group in Grafana's role picker.
   * @default - none
   */
  readonly group?: string;
  /**
   * Leave it out of the role picker.
   * @default false
   */
  readonly hidden?: boolean;
  /**
   * Take over the role with this `uid` that exists, and its holders. The plan shows who loses it.
   * @default false
   */
  readonly adopt?: boolean;
}

export const OWNED_ROLE_PROPS = [
  'name',
  'uid',
  'renamedFrom',
  'displayName',
  'description',
  'group',
  'hidden',
  'adopt',
  'dependsOn',
];

interface Definition {
  readonly name: string;
  readonly permissions: Permission[];
  readonly copiedActions?: string[];
  readonly global?: boolean;
  readonly unchecked?: string;
}

/** A role that the stack can own, together with the whole list of its holders. */
export abstract class OwnedRole extends AssignableRole {
  /** @internal */
  _uidOf(name: string, { uid, renamedFrom }: OwnedRoleProps, global = false): string {
    const orgId = global ? this._organization.instance.settings.defaultOrgId : this._organization.orgId;
    return uid === undefined
      ? derivedRoleUid(orgId, renamedFrom === undefined ? name : this._resolve(renamedFrom))
      : this._resolve(uid);
  }

  /** @internal The uid as a user's string. `name` gives model text, made from the user's strings in `nameInputs`. */
  _uidText(nameInputs: readonly string[], name: () => string, props: OwnedRoleProps, global = false): string {
    return props.uid ?? this._derive([...nameInputs, props.renamedFrom], () => this._uidOf(name(), props, global));
  }

  /** @internal */
  _declareRole(
    declarations: Declarations,
    props: OwnedRoleProps,
    { name, permissions, copiedActions, global, unchecked }: Definition,
  ): void {
    if (name === '') return;
    declarations.model.roles.push({
      name,
      uid: this._uidOf(name, props, global),
      formerName: declarations.optionalText('renamedFrom', props.renamedFrom),
      orgId: global ? undefined : this._organization.orgId,
      displayName: declarations.optionalText('displayName', props.displayName),
      description: declarations.optionalText('description', props.description),
      group: declarations.optionalText('group', props.group),
      hidden: props.hidden,
      permissions,
      copiedActions,
      unchecked,
      owned: true,
      adopt: props.adopt,
      dependsOn: readDependsOn(declarations, props),
      place: declarations.place,
    });
    // Before the assignment API no list can be written. checkHolderList refuses any holders there.
    this._declareHolders(declarations, name, {
      exclusive: declarations.catalog.version.has('role assignment API'),
      global,
    });
  }
}
