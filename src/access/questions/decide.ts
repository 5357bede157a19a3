import { normalizePermissions, permissionKey, type Permission } from '../../catalog/permission';
import { isWildcard, kindOf } from '../../catalog/scope';
import { basicRoleOf, describePrincipal, type PrincipalKey } from '../../model/principal';
import { mapStrings } from '../../model/template';
import { groupBy } from '../../support/collections';
import { showUnknown } from '../../support/unknown';
import { gapsOfDenial, gapsOfVersion } from '../doubts/catalog-gaps';
import { blocking, doubt, isUndecided, sentencesOf, type Doubt } from '../doubts/doubt';
import {
  undecidedGrants,
  unnamedHolders,
  unseenOfBasicRole,
  unseenOfModel,
  unseenOfPrincipal,
  unseenOfScope,
  unseenOfWay,
} from '../doubts/unseen';
import { completingBasicRoles, evaluate, type Way } from '../engine/evaluate';
import type { OrgAccess } from '../engine/org-access';
import { permissionsIn, type Requirement } from '../engine/requirements';

/** One permission that allows something, and how the principal comes by it. */
export interface GrantPath extends Permission {
  /** From the principal to the permission: `['user a@example.com', 'team sre', 'role custom:reporter']`. */
  readonly through: readonly string[];
  /** Set where the permission is on a folder above the one asked about. */
  readonly inheritedBy?: string;
}

/** The answer to one question about one principal, with the reasons for it. */
export interface Decision {
  /** Whether what can be seen allows it. */
  readonly allowed: boolean;
  /** False where something in `unseen` could turn the answer around. */
  readonly proven: boolean;
  /** Something that it holds may allow it, such as a role with unknown permissions, or a plugin's defaults. */
  readonly undecided: boolean;
  /** What allows it. For a denial, the part that is in place. */
  readonly path: readonly GrantPath[];
  /** Adding these would allow it. */
  readonly missing: readonly Permission[];
  /** What could not be seen, a sentence each. */
  readonly unseen: readonly string[];
}

/** Everybody who may do one thing, with the reasons. */
export interface WhoCan {
  /** Sorted. Each is written as `team:NAME`, `user:EMAIL`, `service-account:NAME`, `group:NAME` or `basic:Viewer`. */
  readonly principals: readonly { readonly principal: string; readonly path: readonly GrantPath[] }[];
  /** Whether the code grants something whose effect it cannot tell, to somebody who is not listed. */
  readonly undecided: boolean;
  /** Why there may be more, a sentence each. */
  readonly unseen: readonly string[];
}

export function decide(access: OrgAccess, key: PrincipalKey, requirement: Requirement): Decision {
  const { isMet, firstWays, missing, lacking } = evaluate(access, [key], requirement);
  const roles = completingBasicRoles(access, key, requirement);
  const doubts = isMet
    ? [
        ...doubtsOfWays(access, firstWays),
        ...unseenOfBasicRole(access, key, firstWays),
        ...gapsOfVersion(access.catalog),
      ]
    : [
        ...(roles.length > 0 ? [doubt('with basic role', key, roles)] : []),
        ...lacking.flatMap((asked) => [
          ...undecidedGrants(access, key, asked),
          ...unnamedHolders(access, key, asked),
          ...unseenOfPrincipal(access, key, asked),
          ...unseenOfScope(access, asked),
          ...gapsOfDenial(access, key, asked),
        ]),
        ...unseenOfModel(access),
      ];
  const path = firstWays.map((way) => pathOf(access, key, way));
  const verdict = { allowed: isMet, proven: doubts.length === 0, undecided: isUndecided(doubts) };
  return mapStrings(
    { ...verdict, path, unseen: sentencesOf(doubts), missing: normalizePermissions(missing) },
    showUnknown,
  );
}

/** A team's own entry has all its paths. With View on every folder, each member would repeat thousands. */
const MOST_PATHS_OF_A_MEMBER = 20;

export function whoCan(access: OrgAccess, requirement: Requirement): WhoCan {
  const { source } = access.model;
  const answers = access
    .principals()
    .map((key) => ({ key, ...evaluate(access, [key], requirement, MOST_PATHS_OF_A_MEMBER) }));
  const allowed = answers.filter(({ isMet }) => isMet);
  const withUnseenMembers = allowed
    .map(({ key }) => key)
    .filter((key) => access.hasUnseenMembers(key) || (basicRoleOf(key) && source !== 'live'));
  const named =
    'action' in requirement ? [requirement] : permissionsIn(requirement).filter(({ scope }) => scope !== '');
  const doubts = [
    ...answers.flatMap(({ key, lacking }) => {
      const roles = access.listsAllMembers(key) ? [] : completingBasicRoles(access, key, requirement);
      return [
        ...(roles.length > 0 ? [blocking(doubt('with basic role', key, roles))] : []),
        ...normalizePermissions(lacking).flatMap((asked) => [
          ...undecidedGrants(access, key, asked),
          ...gapsOfDenial(access, key, asked),
        ]),
      ];
    }),
    ...allowed.flatMap(({ firstWays }) => doubtsOfWays(access, firstWays)),
    ...(withUnseenMembers.length > 0 ? [doubt('unknown members', withUnseenMembers)] : []),
    ...(source === 'live' ? [] : [doubt('access from elsewhere', source)]),
    ...named.flatMap((asked) => unseenOfScope(access, asked)),
    ...unseenOfModel(access),
  ];
  const principals = allowed.map(({ key, firstWays }) => ({
    principal: key,
    path: firstWays.map((way) => pathOf(access, key, way)),
  }));
  return mapStrings({ principals, undecided: isUndecided(doubts), unseen: sentencesOf(doubts) }, showUnknown);
}

/** One source that is beyond doubt proves a permission, whatever else also gives it. */
function doubtsOfWays(access: OrgAccess, ways: readonly Way[]): Doubt[] {
  return [...groupBy(ways, ({ asked }) => permissionKey(asked)).values()].flatMap((same) =>
    same.some((way) => unseenOfWay(access, way).length === 0) ? [] : same.flatMap((way) => unseenOfWay(access, way)),
  );
}

export function pathOf(access: OrgAccess, key: PrincipalKey, { held: { source, permission }, asked }: Way): GrantPath {
  const through = [...new Set([describePrincipal(key), describePrincipal(source.holder), source.label])];
  const inherited =
    kindOf(permission.scope) === 'folders' &&
    asked.scope !== '' &&
    permission.scope !== asked.scope &&
    !isWildcard(permission.scope);
  return { ...permission, through, ...(inherited && { inheritedBy: access.directory.describeScope(asked.scope) }) };
}
