import { principalKind, type PrincipalKey } from '../../model/principal';
import { getOrAdd } from '../../support/collections';
import { teamsWithUnseenMembers } from '../doubts/unseen';
import { waysIn, type Way } from './evaluate';
import type { OrgAccess } from './org-access';
import type { Requirement } from './requirements';

export const LOWER_ROLES = ['Viewer', 'Editor'] as const;

export interface WithBasicRole {
  readonly role: (typeof LOWER_ROLES)[number];
  readonly ways: readonly Way[];
}

const openTeamsByAccess = new WeakMap<OrgAccess, ReadonlySet<PrincipalKey>>();

/** Whether people may be in the team whom the source does not name. */
export function isOpenTeam(access: OrgAccess, key: PrincipalKey): boolean {
  return getOrAdd(openTeamsByAccess, access, () => new Set(teamsWithUnseenMembers(access))).has(key);
}

function hasUnknownBasicRole(access: OrgAccess, key: PrincipalKey): boolean {
  const kind = principalKind(key);
  if (kind === 'team') return isOpenTeam(access, key);
  return kind !== 'basic' && !access.directory.principals.get(key)?.basicRole;
}

/**
 * The basic roles that complete a requirement for a principal whose people may have any, where neither meets it alone.
 * A team that may only open a folder reads its rules that way, since Viewers hold `alert.rules:read` on every folder.
 */
export function completingBasicRoles(access: OrgAccess, key: PrincipalKey, requirement: Requirement): WithBasicRole[] {
  if (!hasUnknownBasicRole(access, key) || waysIn(access, [key], requirement).length > 0) return [];
  return LOWER_ROLES.flatMap((role) => {
    const ways = waysIn(access, [key, `basic:${role}`], requirement);
    return ways.length > 0 && waysIn(access, [`basic:${role}`], requirement).length === 0 ? [{ role, ways }] : [];
  });
}
