import { ensureOrganization, viaKey } from '../../model/model';
import { basicRoleOf, type PrincipalKey } from '../../model/principal';
import { getOrAdd } from '../../support/collections';
import type { Holder } from '../principals';
import type { Declarations } from './declarations';
import { Grantor } from './grantor';
import { noteChange } from './home';

export interface RoleReferenceOptions {
  /**
   * The holders in the code are the only ones: a deploy takes the role from everybody else.
   * @default false - other holders are left alone
   */
  readonly exclusive?: boolean;
}

/** A role that teams, users and service accounts can hold. */
export abstract class AssignableRole extends Grantor {
  private readonly assignments = new Map<Holder, { adopt: boolean }>();

  assignTo(...holders: Holder[]): this {
    for (const holder of holders) getOrAdd(this.assignments, holder, () => ({ adopt: false }));
    noteChange();
    return this;
  }

  /** Like `assignTo`, for holders that have the role already: the plan shows an import, and no gain. */
  adoptHolders(...holders: Holder[]): this {
    for (const holder of holders) this.assignments.set(holder, { adopt: true });
    noteChange();
    return this;
  }

  /** @internal A global role gets a list in each organization where it has holders. */
  _declareHolders(declarations: Declarations, role: string, { exclusive = false, global = false }): void {
    const lists = new Map([[this._home.orgId, { holders: [] as PrincipalKey[], adopted: [] as PrincipalKey[] }]]);
    for (const [holder, { adopt }] of this.assignments) {
      const key = this._keyOf(holder, declarations, global);
      const basic = key && basicRoleOf(key);
      if (basic)
        declarations.error(
          'role-assigned-to-basic-role',
          `A role cannot be assigned to ${basic}. Add its permissions: new BasicRole(…, { role: "${basic}", add }).`,
          basic,
        );
      if (!key || basic) continue;
      const list = getOrAdd(lists, holder._home.orgId, () => ({ holders: [], adopted: [] }));
      list.holders.push(key);
      if (adopt) list.adopted.push(key);
    }
    for (const [orgId, list] of lists) {
      ensureOrganization(declarations.model, orgId).holderLists.push({
        ...list,
        role,
        exclusive,
        place: declarations.place,
      });
    }
    this._declareAcknowledgements(declarations, [[viaKey('role', role)]]);
  }
}
