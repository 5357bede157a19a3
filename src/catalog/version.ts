import { InputError } from '../support/errors';
import { quote } from '../support/words';
import { FEATURES, type Feature } from './features';

/** `'major.minor'`, a full version, or `'cloud'`. */
export type GrafanaVersion = 'cloud' | (string & {});
export type Release = `${number}.${number}`;

/** The release of a change, or the first and last release in which it may have come. */
export type When = Release | readonly [earliest: Release, latest: Release];
export interface Lifetime {
  readonly since?: When;
  /** The first release without it. */
  readonly until?: When;
}
export type Presence = 'present' | 'uncertain' | 'absent';

export const NEWEST_RELEASE: Release = '13.3';
const VERSION = /^v?(\d{1,3})\.(\d{1,3})(?:\.(\d{1,3}))?(?:[-+][\w.+-]+)?$/;

export class Version {
  private constructor(
    /** `major.minor`, or `cloud`. The patch number is left out. */
    readonly release: string,
    private readonly rank: number,
  ) {}

  static parse(text: string): Version {
    if (text === 'cloud') return new Version('cloud', rankOf(NEWEST_RELEASE));
    const match = typeof text === 'string' ? VERSION.exec(text) : null;
    if (!match) {
      throw new InputError(`${quote(text)} is not a Grafana version. Write "13.0", "12.4.3" or "cloud", in quotes.`);
    }
    const version = new Version(`${match[1]}.${match[2]}`, rankOf(text));
    if (!version.atLeast('9.0')) throw new InputError(`Grafana ${version.label} is too old. Use 9.0 or later.`);
    return version;
  }

  get isCloud(): boolean {
    return this.release === 'cloud';
  }

  get label(): string {
    return this.isCloud ? 'Cloud' : this.release;
  }

  has(feature: Feature): boolean {
    return this.atLeast(FEATURES[feature]);
  }

  private atLeast(release: Release): boolean {
    return this.rank >= rankOf(release);
  }

  presenceOf({ since = '9.0', until = '999.0' }: Lifetime): Presence {
    const [added, removed] = [this.hasSeen(since), this.hasSeen(until)];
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
