import { accountFinder, type AccountFinder } from '../model/accounts';
import type { Organization, Principal, Resource } from '../model/model';
import { formerKeys, type PrincipalKey } from '../model/principal';
import { toTemplate } from '../model/template';
import { getOrAdd, groupBy, indexBy } from '../support/collections';
import type { Addresses } from './addresses';
import type { Configuration } from './configuration';
import { principalConditions } from './presence';

/** What the emitters of one organization share. */
export class OrganizationWriter {
  /** The arguments that send a block to this instance and organization. */
  readonly placement: { readonly provider: string; readonly org_id: string | undefined };
  readonly accountOf: AccountFinder;
  private readonly principals: ReadonlyMap<PrincipalKey, Principal>;
  private readonly dashboardsByName: ReadonlyMap<string | undefined, readonly Resource[]>;
  private readonly idTemplates = new Map<string, string>();

  constructor(
    readonly configuration: Configuration,
    readonly addresses: Addresses,
    readonly organization: Organization,
  ) {
    this.placement = { provider: addresses.instance.provider, org_id: addresses.explicitOrgId };
    this.principals = indexBy(organization.principals, ({ key }) => key);
    this.accountOf = accountFinder(organization);
    const dashboards = organization.resources.filter(({ kind }) => kind === 'dashboard');
    this.dashboardsByName = groupBy(dashboards, ({ title }) => title);
  }

  /** How many dashboards the code gives this `name`. */
  dashboardsNamed(name: string): number {
    return this.dashboardsByName.get(name)?.length ?? 0;
  }

  idOf(key: PrincipalKey): string {
    const id = this.principals.get(key)?.id;
    if (id === undefined) throw new Error(`No id is known for ${key}.`);
    return getOrAdd(this.idTemplates, id, () => toTemplate(id));
  }

  owns(key: PrincipalKey): boolean {
    return this.principals.get(key)?.owned ?? false;
  }

  /** Under which conditions the principal exists. */
  conditionsOf(key: PrincipalKey): string[] {
    return principalConditions(this.addresses, this.principals.get(key));
  }

  /** Whether a deploy looks the principal up by name, so that it may be optional. */
  looksUp(key: PrincipalKey): boolean {
    const principal = this.principals.get(key);
    return principal !== undefined && !principal.owned && !principal.byId;
  }

  /** The holder under each name that it has had, ending with the present one. */
  historyOf(key: PrincipalKey): PrincipalKey[] {
    return [...formerKeys(this.principals.get(key) ?? { key }), key];
  }

  /** The addresses that one holder's item has had, ending with the present one. */
  itemHistory(type: string, list: string, holder: PrincipalKey): string[] {
    return this.historyOf(holder).map((key) => `${type}.${this.addresses.itemName(list, key)}`);
  }
}
