/** Everything that depends on the release of the Grafana provider, with the release that brought it. */
export const PROVIDER_FEATURES = {
  /** Before, a team without `members` plans to remove everybody. */
  'teams keep unstated members': '4.33.0',
  /** Before, each role needs `version` or `auto_increment_version`. */
  'roles without a version': '4.34.0',
  /** From then on, the provider crashes on a Grafana that gives a team no uid. */
  'teams must have a uid': '4.34.0',
  /** `data.grafana_teams`. Before, each team is looked up by itself, and a missing one fails the plan. */
  'one lookup for all teams': '4.36.0',
  /** Before, `members` counts a team's admins too. */
  'team admins': '4.42.0',
} as const;

export type ProviderFeature = keyof typeof PROVIDER_FEATURES;

export const OLDEST_PROVIDER = '4.29.0';
/** What `init` pins, and what messages give as an example. */
export const NEWEST_TESTED_PROVIDER = '4.45.1';
/** What `legacyProvider` stands for: the last release that counts role versions up. */
export const LEGACY_PROVIDER = '4.33.0';
/** Each release in this range has every feature. */
export const UNPINNED_PROVIDERS = '>= 4.42.0, < 5';

const EXACT_RELEASE = /^(?:= *)?((?:0|[1-9]\d{0,2})\.(?:0|[1-9]\d{0,2})\.(?:0|[1-9]\d{0,2}))$/;

/** The release of the Grafana provider that a stack deploys with. */
export class ProviderRelease {
  /** `pinned` is absent where Terraform chooses, and the release is then taken to have every feature. */
  private constructor(readonly pinned?: string) {}

  /** From a version constraint of Terraform's. Only an exact one, such as `4.45.1`, pins a release. */
  static of(constraint: unknown): ProviderRelease {
    return new ProviderRelease(typeof constraint === 'string' ? EXACT_RELEASE.exec(constraint)?.[1] : undefined);
  }

  get isSupported(): boolean {
    return this.atLeast(OLDEST_PROVIDER) && (this.pinned?.startsWith('4.') ?? true);
  }

  has(feature: ProviderFeature): boolean {
    return this.atLeast(PROVIDER_FEATURES[feature]);
  }

  private atLeast(release: string): boolean {
    return this.pinned === undefined || this.pinned.localeCompare(release, 'en', { numeric: true }) >= 0;
  }
}
