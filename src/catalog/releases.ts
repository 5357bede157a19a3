import { NEWEST_RELEASE, type Release, type Version } from './version';

/** The releases whose source the built-in roles were read from, oldest first. */
// prettier-ignore
const READ: readonly Release[] = [
  '9.0', '9.1', '9.2', '9.3', '9.4', '9.5', '10.0', '10.1', '10.2', '10.3', '10.4', '11.0', '11.5', '11.6', '12.0',
  '12.2', '12.3', '12.4', NEWEST_RELEASE,
];

/** Read from a snapshot before the release, which may so have some changes of the next one. */
const READ_EARLY: readonly string[] = ['12.0', '12.2'];

/** A patch whose roles differ from those of the patch that the bare release stands for. */
const OTHER_PATCH: Readonly<Record<string, Release>> = {
  '11.6': '11.6.9',
  '12.0': '12.0.8',
  '12.1': '12.1.5',
  '12.3': '12.3.0',
  '12.4': '12.4.0',
};

export function wasRead(version: Version): boolean {
  return version.isCloud || READ.some((release) => release === version.release);
}

/** The releases whose roles a server of this version may have in place of the catalog's. */
export function neighboursOf(version: Version): Release[] {
  const next = READ.filter((release) => !version.atLeast(release)).slice(0, 1);
  const previous = READ.filter((release) => version.atLeast(release)).slice(-1);
  const otherPatch = version.patch === undefined ? OTHER_PATCH[version.release] : undefined;
  const around = wasRead(version) ? (READ_EARLY.includes(version.release) ? next : []) : [...previous, ...next];
  return otherPatch ? [...around, otherPatch] : around;
}
