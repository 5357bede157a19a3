import type { Construct } from 'constructs';
import type { Catalog } from '../catalog/catalog';
import { formerPermissions } from '../catalog/former-roles';
import { basicRoleName, findBasicRole } from '../catalog/names';
import { normalizePermissions, permissionKey, withoutPermissions, type Permission } from '../catalog/permission';
import { checkRemovals } from '../model/checks/removals';
import { checkUid } from '../model/checks/roles';
import { unknownValue } from '../support/unknown';
import { listOf, quote } from '../support/words';
import { Folder } from './folder';
import type { CopyableRoleName, RolePermission } from './permissions';
import type { RoleReferenceOptions } from './private/base/assignable-role';
import { REFERENCE } from './private/base/grafana-construct';
import { Journal } from './private/base/journal';
import { OrganizationScope } from './private/base/organization-scope';
import { OWNED_ROLE_PROPS, OwnedRole, type OwnedRoleProps } from './private/base/owned-role';
import { ReferenceOptions } from './private/base/reference-options';
import { onlyWhenOwned, type Declarations } from './private/diagnostics/declarations';
import { refuseMissingProps } from './private/diagnostics/placement';
import { narrowToFolders } from './private/permissions/narrow';
import { catalogPermissions, readPermissions } from './private/permissions/read-permissions';
import { rawResource, type RawResource } from './raw-resource';

/** The name and the permissions of a `CustomRole`. */
export interface CustomRoleProps extends OwnedRoleProps {
  /** Its name in Grafana, such as `custom:reporter`. */
  readonly name: string;
  /**
   * Roles whose permissions are copied, as the catalog has them at synthesis: fixed roles, or basic roles such as
   * `'Viewer'`.
   * @default - none
   */
  readonly from?: readonly CopyableRoleName[];
  /**
   * Exact pairs to leave out of what `from` gives.
   * @default - none
   */
  readonly remove?: readonly RolePermission[];
  /**
   * Confines what `from` gives to these folders. What cannot be confined to a folder is left out, with a warning.
   * @default - not confined
   */
  readonly narrowTo?: Folder | readonly Folder[];
  /**
   * Permissions to add to those of `from`.
   * @default - none
   */
  readonly permissions?: readonly RolePermission[];
  /**
   * Define the role for all organizations of the instance.
   * @default false
   */
  readonly global?: boolean;
  /**
   * Why this role's permissions must stay as they are. Their problems are then warnings, not errors.
   * @default - they are checked
   */
  readonly unchecked?: string;
}

/** Options of `CustomRole.fromName`. */
export interface CustomRoleReferenceOptions extends RoleReferenceOptions {
  /**
   * Describes the server. The role's uid saves the lookup. It is needed outside the credentials' own organization, and
   * to let go of a role whose uid was not derived.
   * @default - looked up by name
   */
  readonly uid?: string;
  /**
   * Describes the server. What the role holds in Grafana. Nothing is changed; it only lets answers about access be
   * complete.
   * @default - not known
   */
  readonly permissions?: readonly RolePermission[];
}

/**
 * A custom role. The stack owns it and the whole list of its holders, unless it comes from `fromName`.
 *
 * @example
 * new CustomRole(grafana, 'Reporter', {
 *   name: 'custom:reporter',
 *   from: ['fixed:reports:reader'],
 *   permissions: [{ action: 'folders:read', scope: cards.scope }],
 * }).assignTo(sre);
 */
export class CustomRole extends OwnedRole {
  /** Its name in Grafana. */
  readonly name: string;
  private readonly options = new ReferenceOptions<CustomRoleReferenceOptions>(this);
  private readonly uidUses = new Journal<true>(this);

  constructor(
    scope: Construct,
    id: string,
    private readonly props: CustomRoleProps,
  ) {
    refuseMissingProps(id, props, '{ name: "custom:reader", permissions }');
    super(scope, id);
    this.name = props.name;
  }

  /** A custom role that exists. */
  static fromName(scope: Construct, name: string, options: CustomRoleReferenceOptions = {}): CustomRole {
    const organization = OrganizationScope.of(scope);
    const props = { name, [REFERENCE]: true };
    const role = organization.reference('CustomRole', name, (id) => new CustomRole(organization.construct, id, props));
    role.options.add(options);
    return role;
  }

  /**
   * Its uid in Grafana, as plain text where the code decides it, so that another stack or app can refer to the role.
   * For a reference that states none, it is a token, and Terraform looks the role up.
   */
  get uid(): string {
    const { props } = this;
    if (!(REFERENCE in props)) return this._uidText([this.name], () => this._resolve(this.name), props, props.global);
    const stated = this.options.first('uid');
    if (stated !== undefined) return stated;
    if (this.uidUses.entries.length === 0) this.uidUses.add(true);
    return this._derive([this.name], () =>
      unknownValue(`local.${this._organization.addresses.roleUid(this._resolve(this.name))}`),
    );
  }

  /** The `grafana_role` behind it. Throws for a reference, which has none. */
  get resource(): RawResource {
    const address = (): string =>
      (this.props.global
        ? OrganizationScope.of(this._organization.instance.construct)
        : this._organization
      ).addresses.role(this._uidOf(this._resolve(this.name), this.props, this.props.global));
    return rawResource(this, REFERENCE in this.props ? undefined : address);
  }

  /** @internal */
  override _declare(declarations: Declarations): void {
    const { props } = this;
    const name = declarations.text('name', props.name);
    if (REFERENCE in props) {
      if (name !== '') this.declareReference(declarations, name);
      return;
    }
    declarations.checkProps(props, [
      ...OWNED_ROLE_PROPS,
      'from',
      'remove',
      'narrowTo',
      'permissions',
      'global',
      'unchecked',
    ]);
    const unchecked = props.unchecked === undefined ? undefined : declarations.text('unchecked', props.unchecked);
    this._declareRole(declarations, props, {
      name,
      ...this.permissions(declarations),
      global: props.global,
      unchecked,
    });
  }

  private declareReference(declarations: Declarations, name: string): void {
    const options = this.options.read(declarations);
    const { place, problems } = declarations;
    declarations.checkProps(options, ['exclusive', 'uid', 'permissions'], {
      advice: onlyWhenOwned('CustomRole', [
        'from',
        'remove',
        'narrowTo',
        'displayName',
        'description',
        'group',
        'hidden',
      ]),
    });
    const uid = declarations.optionalText('uid', options.uid);
    if (uid !== undefined) checkUid(uid, place, problems);
    else if (this._organization.addresses.explicitOrgId) {
      declarations.error(
        'uid-needed',
        `The provider cannot look a role up in organization ${this._organization.orgId}. Give its "uid".`,
      );
    }
    const permissions =
      options.permissions && normalizePermissions(readPermissions(declarations, 'permissions', options.permissions));
    const isUidUsed = this.uidUses.entries.length > 0 || undefined;
    declarations.model.roles.push({ name, uid, isUidUsed, orgId: this._organization.orgId, permissions, place });
    this._declareHolders(declarations, name, options);
  }

  private permissions(declarations: Declarations): { permissions: Permission[]; copiedActions?: string[] } {
    const { from, narrowTo } = this.props;
    const errors = declarations.problems.errorCount;
    const names = declarations
      .list('from', from)
      .map((name) => catalogName(declarations.text('from', name), declarations.catalog));
    const copied = names.flatMap((name) => catalogPermissions(declarations, name));
    const isCopied = declarations.problems.errorCount === errors;
    const own = readPermissions(declarations, 'permissions', this.props.permissions);
    const remove = readPermissions(declarations, 'remove', this.props.remove);

    const kept = withoutPermissions(copied, remove);
    const noLongerCopied = withoutPermissions(
      names.flatMap((name) => formerPermissions(declarations.catalog, name)),
      copied,
    );
    const { confined, former } =
      narrowTo === undefined
        ? { confined: kept, former: [] }
        : this.narrow(declarations, { kept, own, noLongerCopied }, isCopied);
    const result = normalizePermissions([...withoutPermissions(confined, remove), ...own]);
    const formerKeys = new Set([...noLongerCopied, ...former].map(permissionKey));
    const mayBeUnlisted = (permission: Permission): boolean => formerKeys.has(permissionKey(permission));
    const removals = { remove, from: [...copied, ...confined], result, of: 'the roles of "from"', mayBeUnlisted };
    if (isCopied) checkRemovals(removals, declarations);
    const copiedActions = confined
      .map(({ action }) => action)
      .filter((each) => !own.some(({ action }) => action === each));
    return { permissions: result, copiedActions: names.length > 0 ? copiedActions : undefined };
  }

  private narrow(
    declarations: Declarations,
    { kept, own, noLongerCopied }: Record<'kept' | 'own' | 'noLongerCopied', Permission[]>,
    isCopied: boolean,
  ): Record<'confined' | 'former', Permission[]> {
    const folders = [this.props.narrowTo]
      .flat()
      .flatMap((folder) => Folder._uidOf(folder, 'narrowTo', this, declarations) ?? []);
    const { narrowed, left } = narrowToFolders(kept, folders, declarations.catalog);
    const former = narrowToFolders(noLongerCopied, folders, declarations.catalog).narrowed;
    const dropped = normalizePermissions(withoutPermissions(left, own)).map(permissionKey);
    if (narrowed.length === 0 && isCopied) {
      declarations[former.length > 0 ? 'warn' : 'error'](
        'narrowed-to-nothing',
        '"narrowTo" leaves nothing of "from". It needs a folder, and a role with permissions on folders.',
      );
    } else if (dropped.length > 0) {
      declarations.warn(
        'narrowing-drops-permissions',
        `Left out, since no folder confines them: ${listOf(dropped.map(quote))}. List each in "remove" to agree, or in "permissions" to keep it.`,
      );
    }
    return { confined: narrowed, former };
  }
}

/** `basic:viewer` for `Viewer`. A role that was declared under such a name comes first. */
function catalogName(name: string, catalog: Catalog): string {
  const basic = catalog.role(name) ? undefined : findBasicRole(name);
  return basic ? basicRoleName(basic) : name;
}
