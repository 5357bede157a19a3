import { describePrincipal, principalKind, type PrincipalKey } from '../../model/principal';
import { getOrAdd, indexBy } from '../../support/collections';
import { ALERTING_ABILITIES, type Ability } from '../abilities/abilities';
import { completingBasicRoles, evaluate, meets, type Way } from '../engine/evaluate';
import type { OrgAccess } from '../engine/org-access';
import { any, permissionsIn, type Requirement } from '../engine/requirements';
import { pathOf, type GrantPath } from '../questions/decide';
import { fixFor } from './fixes';
import type { Leak } from './leak';
import { permissionsToBecome, type Outsiders } from './outsiders';

/** The leaks of a folder and of those inside it. `folders` has each after its parent. */
export function findLeaks(access: OrgAccess, outsiders: Outsiders, folders: readonly string[]): Leak[] {
  const leaks: Leak[] = [];
  const said = new Set<string>();
  for (const folder of folders) {
    for (const ability of ALERTING_ABILITIES) {
      const requirement = ability.requirement(folder, access.catalog);
      const waysOf = waysOfOutsiders(access, outsiders, requirement);
      for (const principal of outsiders.holdingPartOf(requirement)) {
        const ways = waysOf(principal);
        // What a folder inherits is said once, at the highest folder.
        const steps = ways.map(({ held: { source, permission } }) =>
          [principal, ability.id, source.holder, source.via, permission.action, permission.scope].join('\0'),
        );
        if (steps.some((step) => !said.has(step)))
          leaks.push(leakOf(access, { principal, ability, folder }, requirement, ways));
        for (const step of steps) said.add(step);
      }
    }
  }
  return [...leaks, ...takeovers(access, outsiders, folders)];
}

/** The ways by which an outsider gets in. None, too, where its teams or its basic role are the leak and it adds nothing. */
function waysOfOutsiders(
  access: OrgAccess,
  outsiders: Outsiders,
  requirement: Requirement,
): (key: PrincipalKey) => Way[] {
  const actions = [...new Set(permissionsIn(requirement).map(({ action }) => action))];
  const groups = new Map<PrincipalKey, boolean>();
  return (key) => {
    const isInLeakingGroup = access
      .holdersFor(key)
      .some((holder) => holder !== key && getOrAdd(groups, holder, () => getsIn(access, holder, requirement)));
    // Most members hold nothing themselves, and need not be evaluated.
    if (isInLeakingGroup && !actions.some((action) => access.directly(key).has(action))) return [];
    const roles = rolesThatLetIn(access, key, requirement)
      .map((role): PrincipalKey => `basic:${role}`)
      .filter((role) => outsiders.has(role));
    if (roles.length === 0 && !meets(access, [key], requirement)) return [];
    const ways = (roles.length > 0 ? roles.map((role) => [key, role]) : [[key]]).flatMap(
      (together) => evaluate(access, together, requirement).ways,
    );
    return isInLeakingGroup && ways.every(({ held }) => held.source.holder !== key) ? [] : ways;
  };
}

/** Alone, or together with a basic role that its members may have. */
function getsIn(access: OrgAccess, key: PrincipalKey, requirement: Requirement): boolean {
  return meets(access, [key], requirement) || rolesThatLetIn(access, key, requirement).length > 0;
}

/** The members of a team that lists them all are leaks of their own. */
function rolesThatLetIn(access: OrgAccess, key: PrincipalKey, requirement: Requirement): string[] {
  return access.listsAllMembers(key) ? [] : completingBasicRoles(access, key, requirement);
}

interface Reach {
  readonly principal: PrincipalKey;
  readonly ability: Ability;
  readonly folder: string;
}

function leakOf(
  access: OrgAccess,
  { principal, ability, folder }: Reach,
  requirement: Requirement,
  ways: readonly Way[],
): Leak {
  const paths = ways.map((way) => pathOf(access, principal, way));
  const keyOf = ({ through, action, scope }: GrantPath): string => [...through, action, scope].join('\0');
  const fix = fixFor(access, requirement, ways);
  return { principal, ability: ability.id, folder, path: [...indexBy(paths, keyOf).values()], fix };
}

/** Whoever can join a listed team, or act as a service account that gets in, gets in too. */
function takeovers(access: OrgAccess, outsiders: Outsiders, folders: readonly string[]): Leak[] {
  const insiders = access.organization.principals.filter(({ key }) => !outsiders.has(key));
  return insiders.flatMap((insider) => {
    const target = insider.key;
    const permissions = permissionsToBecome(insider);
    const takers = outsiders.holdingPartOf(any(...permissions));
    const reach = takers.length > 0 ? greatestReach(access, target, folders) : undefined;
    if (!reach) return [];
    const waysOf = waysOfOutsiders(access, outsiders, any(...permissions));
    return takers.flatMap((principal) => {
      const ways = waysOf(principal);
      if (ways.length === 0) return [];
      const leak = leakOf(access, { principal, ...reach }, any(...permissions), ways);
      const verb = principalKind(target) === 'team' ? 'join' : 'act as';
      return [{ ...leak, fix: `They can ${verb} ${describePrincipal(target)}. ${leak.fix}` }];
    });
  });
}

function greatestReach(
  access: OrgAccess,
  key: PrincipalKey,
  folders: readonly string[],
): Omit<Reach, 'principal'> | undefined {
  for (const folder of folders) {
    const ability = ALERTING_ABILITIES.findLast((each) =>
      getsIn(access, key, each.requirement(folder, access.catalog)),
    );
    if (ability) return { ability, folder };
  }
  return undefined;
}
