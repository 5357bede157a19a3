import { ORG_ROLES, type OrgRole } from '../../catalog/names';
import { groupBy, sortedUnique } from '../../support/collections';
import { listOf } from '../../support/words';
import type { Way } from '../engine/evaluate';
import type { PermissionSource } from '../engine/holdings';

export const MOST_PATHS = 20;

/** The part that one role or grant has in a right, on one scope. */
export interface RightPath {
  readonly source: PermissionSource;
  readonly actions: readonly string[];
  readonly scope: string;
  /** It counts wherever it is held, so its scope need not reach the resource. */
  readonly isScopeIgnored: boolean;
}

/** One ability in somebody's hands, and what gives it. */
export interface Right {
  readonly paths: readonly RightPath[];
  /** How many more paths there are. */
  readonly omitted: number;
  /** It needs one of Grafana's default grants, which nobody has read. */
  readonly assumed: boolean;
  /** It arises only together with one of these, and the principal's basic role is not known. */
  readonly withBasicRoles?: readonly OrgRole[];
  /** A capability that is held only for some things. */
  readonly isPartial?: boolean;
  /** Why it may not hold on the server, a sentence each. */
  readonly caveats: readonly string[];
}

export function pathsOf(ways: readonly Way[]): Pick<Right, 'paths' | 'omitted'> {
  const paths = [...groupBy(ways, ({ held }) => held.source)].flatMap(([source, ofSource]) =>
    [...groupBy(ofSource, ({ held }) => held.permission.scope)].map(([scope, same]) => ({
      source,
      scope,
      actions: sortedUnique(same.map(({ held }) => held.permission.action)),
      isScopeIgnored: scope !== '' && same.every(({ asked }) => asked.scope === ''),
    })),
  );
  // There can be one of the second sort for every other folder.
  paths.sort((a, b) => Number(a.isScopeIgnored) - Number(b.isScopeIgnored));
  return { paths: paths.slice(0, MOST_PATHS), omitted: Math.max(0, paths.length - MOST_PATHS) };
}

/** `together with basic role Viewer or Editor`, where each of these rights to one ability takes a basic role. */
export function conditionOf(...rights: Right[]): string | undefined {
  if (rights.some(({ withBasicRoles }) => !withBasicRoles)) return undefined;
  const roles = ORG_ROLES.filter((role) => rights.some(({ withBasicRoles }) => withBasicRoles?.includes(role)));
  return `together with basic role ${listOf(roles, Infinity, 'or')}`;
}
