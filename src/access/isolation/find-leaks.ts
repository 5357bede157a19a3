import { describePrincipal, principalKind, type PrincipalKey } from '../../model/principal';
import { indexBy } from '../../support/collections';
import { ALERTING_ABILITIES, type Ability } from '../abilities/abilities';
import { waysIn, type Way } from '../engine/evaluate';
import type { OrgAccess } from '../engine/org-access';
import { any, type Requirement } from '../engine/requirements';
import { completingBasicRoles } from '../engine/with-basic-role';
import { pathOf, type GrantPath } from '../questions/decide';
import { fixFor } from './fixes';
import type { Leak } from './leak';
import type { Outsiders } from './outsiders';
import { permissionsToBecome } from './takeover';

/** The leaks of a folder and of those inside it. `folders` has each after its parent. */
export function findLeaks(access: OrgAccess, outsiders: Outsiders, folders: readonly string[]): Leak[] {
  const leaks: Leak[] = [];
  const said = new Set<string>();
  for (const folder of folders) {
    for (const ability of ALERTING_ABILITIES) {
      const requirement = ability.requirement(folder, access.catalog);
      for (const principal of outsiders.holdingPartOf(requirement)) {
        const ways = waysOfOutsider(access, outsiders, principal, requirement);
        // What a folder inherits is said once, at the highest folder.
        const steps = ways.map(({ held: { source, permission } }) =>
          [principal, ability.id, source.holder, source.via, permission.action, permission.scope].join('\0'),
        );
        if (steps.some((step) => !said.has(step))) leaks.push(leakOf(access, { principal, ability, folder }, ways));
        for (const step of steps) said.add(step);
      }
    }
  }
  return [...leaks, ...takeovers(access, outsiders, folders)];
}

/** Empty, too, where its teams or its basic role are the leak and it adds nothing. */
function waysOfOutsider(access: OrgAccess, outsiders: Outsiders, key: PrincipalKey, requirement: Requirement): Way[] {
  const alone = waysIn(access, [key], requirement);
  const completing = completingBasicRoles(access, key, requirement).filter(({ role }) =>
    outsiders.has(`basic:${role}`),
  );
  const ways = alone.length > 0 ? alone : completing.flatMap((each) => each.ways);
  const isCovered =
    ways.every(({ held }) => held.source.holder !== key) &&
    access.holdersFor(key).some((holder) => holder !== key && getsIn(access, holder, requirement));
  return isCovered ? [] : ways;
}

/** Alone, or together with a basic role that its members may have. */
function getsIn(access: OrgAccess, key: PrincipalKey, requirement: Requirement): boolean {
  return waysIn(access, [key], requirement).length > 0 || completingBasicRoles(access, key, requirement).length > 0;
}

interface Reach {
  readonly principal: PrincipalKey;
  readonly ability: Ability;
  readonly folder: string;
}

function leakOf(access: OrgAccess, { principal, ability, folder }: Reach, ways: readonly Way[]): Leak {
  const paths = ways.map(({ held, asked }) => pathOf(access, principal, held, asked));
  const keyOf = ({ through, action, scope }: GrantPath): string => [...through, action, scope].join('\0');
  const fix = fixFor(
    access,
    ways.map(({ held }) => held),
  );
  return { principal, ability: ability.id, folder, path: [...indexBy(paths, keyOf).values()], fix };
}

/** Whoever can join a listed team, or act as a service account that gets in, gets in too. */
function takeovers(access: OrgAccess, outsiders: Outsiders, folders: readonly string[]): Leak[] {
  const insiders = access.organization.principals.filter(({ key }) => !outsiders.has(key));
  return insiders.flatMap((insider) => {
    const [target, permissions] = [insider.key, permissionsToBecome(insider)];
    const takers = outsiders.holdingPartOf(any(...permissions));
    const reach = takers.length > 0 ? greatestReach(access, target, folders) : undefined;
    if (!reach) return [];
    return takers.flatMap((principal) => {
      const ways = waysOfOutsider(access, outsiders, principal, any(...permissions));
      if (ways.length === 0) return [];
      const leak = leakOf(access, { principal, ...reach }, ways);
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
