import type { Construct } from 'constructs';
import type { FixedRoleName } from '../catalog/names';
import { AssignableRole, type RoleReferenceOptions } from './private/base/assignable-role';
import { OrganizationScope } from './private/base/organization-scope';
import { ReferenceOptions } from './private/base/reference-options';
import type { Declarations } from './private/diagnostics/declarations';

/**
 * One of Grafana's fixed roles, or a plugin's role.
 *
 * @example
 * FixedRole.fromName(grafana, 'fixed:datasources:explorer').assignTo(sre);
 */
export class FixedRole extends AssignableRole {
  private readonly options = new ReferenceOptions<RoleReferenceOptions>(this);

  private constructor(
    scope: Construct,
    id: string,
    /** Its name in Grafana, such as `fixed:reports:reader`. */
    readonly name: string,
  ) {
    super(scope, id);
  }

  /** The role of this name. Within one organization, every call gives the same object. */
  static fromName(scope: Construct, name: FixedRoleName, options: RoleReferenceOptions = {}): FixedRole {
    const organization = OrganizationScope.of(scope);
    const role = organization.reference('FixedRole', name, (id) => new FixedRole(organization.construct, id, name));
    role.options.add(options);
    return role;
  }

  /** @internal */
  override _declare(declarations: Declarations): void {
    const options = this.options.read(declarations);
    declarations.checkProps(options, ['exclusive']);
    const name = declarations.text('name', this.name);
    if (name !== '') this._declareHolders(declarations, name, options);
  }
}
