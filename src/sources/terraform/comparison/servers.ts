import { getOrAdd } from '../../../support/collections';

/** Sorts provider configurations into those that reach one Grafana. */
export class ProviderGroups {
  private readonly parents = new Map<string, string>();
  private readonly bySettings = new Map<string, string>();

  /** Configurations with the same `settings` are one. Of a group, the first that was added stands for it. */
  add(provider: string, settings: string): void {
    if (this.parents.has(provider)) return;
    this.parents.set(provider, provider);
    this.join(
      getOrAdd(this.bySettings, settings, () => provider),
      provider,
    );
  }

  /** For a block that takes the id of a team, user or account from a block of the other. An id means nothing elsewhere. */
  join(one: string, other: string): void {
    const a = this.leaderOf(one);
    const b = this.leaderOf(other);
    const order = [...this.parents.keys()];
    if (order.indexOf(a) < order.indexOf(b)) this.parents.set(b, a);
    else if (a !== b) this.parents.set(a, b);
  }

  leaderOf(provider: string): string {
    const parent = this.parents.get(provider) ?? provider;
    return parent === provider ? provider : this.leaderOf(parent);
  }

  leaders(): string[] {
    return [...this.parents.keys()].filter((provider) => this.leaderOf(provider) === provider);
  }
}

/** The provider's attributes that decide which Grafana and organization it reaches. */
export const SERVER_SETTINGS = ['url', 'auth', 'org_id', 'stack_id', 'http_headers'];

/** The address of a team, user or service account in a reference to its id. */
export const PRINCIPAL_ID =
  /((?:data\.)?grafana_(?:team|user|organization_user|service_account)\.[\w-]+)(?:\[[^\]]*\])?\.(?:team_|user_)?id\b/g;
