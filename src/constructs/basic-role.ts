import type { Construct } from 'constructs';
import type { AlertingAreas } from '../catalog/alerting-areas';
import { doubtfulPermissions, wasInferred, withoutFormerRemovals } from '../catalog/former-roles';
import {
  EDITABLE_BASIC_ROLES,
  isPluginAction,
  rolesAbove,
  type EditableBasicRole,
  type FixedRoleName,
} from '../catalog/names';
import { normalizePermissions, permissionKey, withoutPermissions, type Permission } from '../catalog/permission';
import { unlistedDefault } from '../catalog/unlisted-defaults';
import { permissionProblem } from '../model/checks/permissions';
import { checkRemovals } from '../model/checks/removals';
import { unassignableMessage } from '../model/checks/roles';
import { viaKey, type BasicRoleEdit } from '../model/model';
import type { PrincipalKey } from '../model/principal';
import { choiceOf } from '../support/words';
import type { RolePermission } from './permissions';
import { AccessSource } from './private/base/access-source';
import { readDependsOn, type DependsOnProps } from './private/base/depends-on';
import { Journal } from './private/base/journal';
import type { Declarations } from './private/diagnostics/declarations';
import { refuseMissingProps } from './private/diagnostics/placement';
import { checkConfinement, confined } from './private/permissions/confine-alerting';
import { readPermissions } from './private/permissions/read-permissions';

/** The edits of a `BasicRole`. */
export interface BasicRoleProps extends DependsOnProps {
  /** The basic role to edit. */
  readonly role: EditableBasicRole;
  /**
   * Permissions, or fixed roles that stand for all theirs. What is taken out of this list is revoked.
   * @default - none
   */
  readonly add?: readonly (RolePermission | FixedRoleName)[];
  /**
   * Exact pairs, or fixed roles that stand for all theirs. What is taken out of this list is restored.
   * @default - none
   */
  readonly remove?: readonly (RolePermission | FixedRoleName)[];
  /**
   * Remove the rights that reach these areas of every folder's alerting, whichever they are on this server. `true` removes
   * only those to rules, alerts and silences. What the role's grants on a folder allow there stays. For Viewer and
   * Editor; taking it out restores them.
   * @default false - Viewers see the alerts and history of private folders, and Editors silence and reroute them
   */
  readonly confineAlerting?: boolean | AlertingAreas;
  /**
   * Make the same edits to the roles above: Editor and Admin for Viewer, Admin for Editor. Grafana does not.
   * `false` undoes that. `confineAlerting` is carried no higher than Editor.
   * @default - the roles above are left alone
   */
  readonly carryUp?: boolean;
  /**
   * The edits are in Grafana already. Record them as ours, so that taking one out of the code undoes it.
   * @default false
   */
  readonly adopt?: boolean;
  /**
   * Why these edits must stay as they are. Their problems are then warnings, not errors.
   * @default - they are checked
   */
  readonly unchecked?: string;
}

/**
 * Edits to a basic role, in every organization. Deleting the construct leaves them in Grafana: empty it first.
 *
 * @example
 * new BasicRole(grafana, 'Viewer', { role: 'Viewer', add: [{ action: 'reports:create' }], carryUp: true });
 */
export class BasicRole extends AccessSource {
  /** The basic role that is edited. */
  readonly role: EditableBasicRole;
  private readonly refusedAssignments = new Journal<true>(this);

  constructor(
    scope: Construct,
    id: string,
    private readonly props: BasicRoleProps,
  ) {
    refuseMissingProps(id, props, '{ role: "Viewer" }');
    super(scope, id);
    this.role = props.role;
  }

  /** @internal Not in the type, so that TypeScript refuses it. JavaScript gets the reason at synthesis. */
  assignTo(): this {
    this.refusedAssignments.add(true);
    return this;
  }

  /** @internal */
  get _key(): PrincipalKey {
    return `basic:${this.role}`;
  }

  /** @internal */
  override _declare(declarations: Declarations): void {
    const { props, role } = this;
    const { place } = declarations;
    declarations.checkProps(props, [
      'role',
      'add',
      'remove',
      'confineAlerting',
      'carryUp',
      'adopt',
      'unchecked',
      'dependsOn',
    ]);
    if (!EDITABLE_BASIC_ROLES.includes(role)) {
      declarations.error(
        'not-a-basic-role',
        `"role" must be ${choiceOf(EDITABLE_BASIC_ROLES)}. None cannot be edited.`,
      );
      return;
    }
    if (this.refusedAssignments.entries.length > 0)
      declarations.error('unassignable-role', unassignableMessage(`basic:${role.toLowerCase()}`));
    if (this._organization.addresses.explicitOrgId)
      declarations.error(
        'edit-inside-organization',
        'An edit to a basic role reaches every organization. Declare it on the instance.',
      );
    if (props.carryUp && rolesAbove(role).length === 0)
      declarations.error('no-role-above', `No role stands above ${role}. Leave "carryUp" out.`);

    const listed = normalizePermissions(readPermissions(declarations, 'add', props.add, { roles: true }));
    const unwanted = normalizePermissions(readPermissions(declarations, 'remove', props.remove, { roles: true }));
    const add = withoutFormerRemovals(declarations.catalog, listed, unwanted);
    this.checkRemovals(declarations, add, unwanted);
    const doubtful = this.removedRoles().flatMap((name) => doubtfulPermissions(declarations.catalog, name));
    const remove = normalizePermissions([...unwanted, ...withoutPermissions(doubtful, add)]);
    const dependsOn = readDependsOn(declarations, props);
    const edit: BasicRoleEdit = { role, add, remove, adopt: props.adopt, unchecked: props.unchecked, dependsOn, place };
    const above = props.carryUp === undefined ? [] : rolesAbove(role);
    const reached = props.carryUp ? [role, ...above] : [role];
    const carried = props.carryUp
      ? { ...edit, carriedFrom: [role] }
      : { add: [], remove: [], carriedFrom: [], adopt: props.adopt, place };
    const edits = [edit, ...above.map((higher) => ({ ...carried, role: higher }))];
    const confinement = checkConfinement(declarations, role, props.confineAlerting, add);
    declarations.model.basicRoleEdits.push(
      ...edits.map((each) =>
        confinement && reached.includes(each.role) ? confined(each, confinement, declarations.catalog) : each,
      ),
    );
    this._declareAcknowledgements(
      declarations,
      reached.map((each) => [viaKey('basic role', each), `basic:${each}`]),
    );
  }

  private removedRoles(): string[] {
    return (this.props.remove ?? []).filter?.((entry) => typeof entry === 'string') ?? [];
  }

  private checkRemovals(declarations: Declarations, add: Permission[], remove: Permission[]): void {
    const { catalog } = declarations;
    const from = catalog.basicPermissions(this.role);
    const held = new Set(from.map(permissionKey));
    // Removing a fixed role is valid if the basic role holds at least one of its permissions.
    const ofRoles = this.removedRoles()
      .map((name) => catalog.role(name)?.permissions ?? [])
      .filter((all) =>
        all.some((p) => held.has(permissionKey(p)) || unlistedDefault(catalog, this.role, p.action)?.isUsual),
      );
    // The server may well have these, so there is nothing to warn of unless one is miswritten.
    const usual = remove.filter(
      (permission) =>
        !held.has(permissionKey(permission)) &&
        unlistedDefault(catalog, this.role, permission.action)?.isUsual &&
        (permissionProblem(permission, catalog, true)?.code ?? 'deprecated-action') === 'deprecated-action',
    );
    const declared = new Set(catalog.target.actions?.map(({ action }) => action));
    const isNamed = (action: string): boolean => !!(catalog.action(action) ?? catalog.toleratedAction(action));
    const mayHaveUnlisted = (action: string): boolean =>
      !from.some((permission) => permission.action === action) && !!unlistedDefault(catalog, this.role, action);
    const mayBeUnlisted = ({ action }: Permission): boolean =>
      this.props.unchecked !== undefined ||
      (!catalog.target.pulled && (isPluginAction(action) || declared.has(action))) ||
      (isNamed(action) && (wasInferred(catalog) || mayHaveUnlisted(action)));
    const result = withoutPermissions([...from, ...add], remove);
    checkRemovals(
      { remove: withoutPermissions(remove, [...ofRoles.flat(), ...usual]), from, result, of: this.role, mayBeUnlisted },
      declarations,
    );
  }
}
