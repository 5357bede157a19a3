import { InputError } from '../support/errors';
import { quote } from '../support/words';
import { FEATURES, type Feature } from './features';

/** `'major.minor'`, a full version, or `'cloud'`. */
export type GrafanaVersion = 'cloud' | (string & {});
export type Release = `${number}.${number}` | `${number}.${number}.${number}`;

/** The release of a change, or the first and last release in which it may have come. */
export type When = Release | readonly [earliest: Release, latest: Release];
export interface Lifetime {
  readonly since?: When;
  /** The first release without it. */
  readonly until?: When;
  /** The patches that brought it to releases before `since`. */
  readonly backports?: readonly Release[];
  /** Where programs may name it although Grafana lacks it, because this package has let them. */
  readonly accepted?: Pick<Lifetime, 'since' | 'until'>;
}
export type Presence = 'present' | 'uncertain' | 'absent';

export const NEWEST_RELEASE: Release = '13.3';
/** Where the patches of a release differ, the one that a version without a patch stands for. */
const USUAL_PATCH: Readonly<Record<string, number>> = { '10.2': 7, '11.6': 2, '12.3': 3, '12.4': 3 };
const VERSION = /^v?(\d{1,3})\.(\d{1,3})(?:\.(\d{1,3}))?(?:[-+][\w.+-]+)?$/;

export class Version {
  private constructor(
    /** `major.minor`, or `cloud`. The patch number is left out. */
    readonly release: string,
    private readonly rank: number,
    /** The patch number, where one was given. */
    readonly patch?: number,
  ) {}

  static parse(text: string): Version {
    if (text === 'cloud') return new Version('cloud', rankOf(NEWEST_RELEASE));
    const match = typeof text === 'string' ? VERSION.exec(text) : null;
    if (!match) {
      throw new InputError(`${quote(text)} is not a Grafana version. Write "13.0", "12.4.3" or "cloud", in quotes.`);
    }
    const release = `${match[1]}.${match[2]}`;
    const patch = match[3] === undefined ? undefined : Number(match[3]);
    const version = new Version(release, rankOf(release) + (patch ?? USUAL_PATCH[release] ?? 0), patch);
    if (!version.atLeast('9.0')) throw new InputError(`Grafana ${version.label} is too old. Use 9.0 or later.`);
    return version;
  }

  get isCloud(): boolean {
    return this.release === 'cloud';
  }

  get label(): string {
    return this.isCloud ? 'Cloud' : this.release;
  }

  get isNewerThanCatalog(): boolean {
    return this.atLeast(NEWEST_RELEASE) && !this.isCloud && !this.isPatchOf(NEWEST_RELEASE);
  }

  has(feature: Feature): boolean {
    return this.atLeast(FEATURES[feature]);
  }

  atLeast(release: Release): boolean {
    return this.rank >= rankOf(release);
  }

  private isPatchOf(release: Release): boolean {
    return Math.floor(this.rank / 1e3) === Math.floor(rankOf(release) / 1e3);
  }

  /** Whether the version lacks a name that programs may use on it all the same. */
  tolerates(lifetime: Lifetime): boolean {
    const { accepted } = lifetime;
    return accepted !== undefined && this.presenceOf(lifetime) === 'absent' && this.presenceOf(accepted) !== 'absent';
  }

  presenceOf({ since = '9.0', until = '999.0', backports }: Lifetime): Presence {
    if (backports?.some((patch) => this.isPatchOf(patch) && this.atLeast(patch))) return 'present';
    const added = this.hasSeen(since);
    const removed = this.hasSeen(until);
    if (added === false || removed === true) return 'absent';
    return added === true && removed === false ? 'present' : 'uncertain';
  }

  private hasSeen(when: When): boolean | undefined {
    if (typeof when === 'string') return this.atLeast(when);
    if (this.atLeast(when[1])) return true;
    return this.atLeast(when[0]) ? undefined : false;
  }
}

const ranks = new Map<string, number>();

function rankOf(release: string): number {
  let rank = ranks.get(release);
  if (rank === undefined) {
    const [, major, minor, patch] = VERSION.exec(release) ?? [];
    ranks.set(release, (rank = Number(major) * 1e6 + Number(minor) * 1e3 + Number(patch ?? 0)));
  }
  return rank;
}

export function describeWhen(when: When): string {
  return typeof when === 'string' ? `in ${when}` : `between ${when[0]} and ${when[1]}`;
}
