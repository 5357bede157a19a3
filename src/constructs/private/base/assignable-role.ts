import { ensureOrganization, viaKey } from '../../../model/model';
import { basicRoleOf, type PrincipalKey } from '../../../model/principal';
import type { CallSite } from '../../../support/call-site';
import { getOrAdd, groupBy } from '../../../support/collections';
import type { Holder } from '../../principals';
import { recordCall } from '../diagnostics/calls';
import type { Declarations } from '../diagnostics/declarations';
import { AccessSource, isAboutHolder } from './access-source';
import { GrafanaConstruct } from './grafana-construct';
import { Journal } from './journal';

/** Options of `FixedRole.fromName`. */
export interface RoleReferenceOptions {
  /**
   * The holders in the code are the only ones: a deploy takes the role from everybody else.
   * @default false - other holders are left alone
   */
  readonly exclusive?: boolean;
}

/** A role that teams, users and service accounts can hold. */
export abstract class AssignableRole extends AccessSource {
  private readonly assignments = new Journal<{ holder: Holder; adopt: boolean; call?: CallSite }>(this);

  /** Gives the role to teams, users and service accounts. */
  assignTo(...holders: Holder[]): this {
    return this._assign(holders, false);
  }

  /** Like `assignTo`, for holders that have the role already: the plan shows an import, and no gain. */
  adoptHolders(...holders: Holder[]): this {
    return this._assign(holders, true);
  }

  /** @internal */
  _assign(holders: readonly Holder[], adopt: boolean): this {
    // Most calls give a role to teams, users and accounts of its own organization, where noting the line would only cost time.
    const isOrdinary = holders.every(
      (holder) =>
        holder instanceof GrafanaConstruct &&
        holder._organization === this._organization &&
        '_key' in holder &&
        'id' in holder,
    );
    const call = isOrdinary ? undefined : recordCall(this, (problem) => isAboutHolder(problem, holders));
    for (const holder of holders) this.assignments.add({ holder, adopt, call });
    return this;
  }

  /** @internal A global role gets a list in each organization where it has holders. */
  _declareHolders(declarations: Declarations, role: string, { exclusive = false, global = false }): void {
    const lists = new Map([
      [this._organization.orgId, { holders: [] as PrincipalKey[], adopted: [] as PrincipalKey[] }],
    ]);
    for (const [holder, same] of groupBy(this.assignments.entries, (each) => each.holder)) {
      const key = declarations.inCall(same[0].call, () => this._keyOf(holder, declarations, global));
      const basic = key && basicRoleOf(key);
      if (basic)
        declarations.error(
          'role-assigned-to-basic-role',
          `A role cannot be assigned to ${basic}. Add its permissions: new BasicRole(…, { role: "${basic}", add }).`,
          basic,
        );
      if (!key || basic) continue;
      const list = getOrAdd(lists, holder._organization.orgId, () => ({ holders: [], adopted: [] }));
      list.holders.push(key);
      if (same.some(({ adopt }) => adopt)) list.adopted.push(key);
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
