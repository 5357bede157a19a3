import type { Construct } from 'constructs';
import type { FixedRoleName } from '../catalog/names';
import { AssignableRole, type RoleReferenceOptions } from './private/assignable-role';
import type { Declarations } from './private/declarations';
import { Home } from './private/home';

/** One of Grafana's fixed roles, or a plugin's role. */
export class FixedRole extends AssignableRole {
  private options: RoleReferenceOptions = {};

  private constructor(
    scope: Construct,
    id: string,
    readonly name: string,
  ) {
    super(scope, id);
  }

  static fromName(scope: Construct, name: FixedRoleName, options: RoleReferenceOptions = {}): FixedRole {
    const home = Home.of(scope);
    const role = home.reference('FixedRole', name, (id) => new FixedRole(home.construct, id, name));
    role.options = role._mergeOptions(role.options, options);
    return role;
  }

  /** @internal */
  override _declare(declarations: Declarations): void {
    super._declare(declarations);
    declarations.checkProps(this.options, ['exclusive']);
    const name = declarations.text('name', this.name);
    if (name !== '') this._declareHolders(declarations, name, this.options);
  }
}
