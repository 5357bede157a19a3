import { FOLDER_SCOPE } from '../../catalog/scope';
import { ANONYMOUS, type PrincipalKey } from '../../model/principal';
import { getOrAdd, sortedUnique } from '../../support/collections';
import { completingBasicRoles, defaultAllowancesOf, evaluate, meets, type Way } from '../engine/evaluate';
import type { OrgAccess } from '../engine/org-access';
import { any, permissionsIn, type Requirement } from '../engine/requirements';
import type { Opening } from './openings';
import { permissionsToBecome, type Outsiders } from './outsiders';

/** An outsider who gets through an opening, or who may where it is not known to be open. */
export interface Breach {
  readonly principal: PrincipalKey;
  readonly opening: Opening;
  /** What it meets: the opening's requirement, or else what it takes to become `insider`. */
  readonly requirement: Requirement;
  readonly ways: readonly Way[];
  /** The team that it can join, or the account that it can act as. */
  readonly insider?: PrincipalKey;
}

/** In the order of the openings, and then the takeovers. */
export function findBreaches(access: OrgAccess, outsiders: Outsiders, openings: readonly Opening[]): Breach[] {
  // The rows of one ability have one requirement.
  const keyOf = (opening: Opening, index: number): string =>
    opening.isAbility ? `${opening.reach.id} ${opening.folder}` : String(index);
  const distinct = [...new Map(openings.map((each, index) => [keyOf(each, index), each])).values()];
  const direct = distinct.flatMap((opening) =>
    meeting(access, outsiders, opening.requirement).map((found) => ({ ...found, opening })),
  );
  return [...direct, ...takeovers(access, outsiders, distinct)];
}

/** The actions that take part. */
export function actionsIn(breaches: readonly Breach[]): string[] {
  return sortedUnique(breaches.flatMap(({ ways }) => ways.map(({ asked }) => asked.action)));
}

function meeting(access: OrgAccess, outsiders: Outsiders, requirement: Requirement): Omit<Breach, 'opening'>[] {
  const holders = outsiders.holdingPartOf(requirement);
  if (holders.length === 0) return [];
  const waysOf = waysOfOutsiders(access, outsiders, requirement);
  return holders
    .map((principal) => ({ principal, requirement, ways: withDefaults(access, waysOf(principal)) }))
    .filter(({ ways }) => ways.length > 0);
}

/** A fix must also close the default grants behind what is stated. */
function withDefaults(access: OrgAccess, ways: readonly Way[]): Way[] {
  const defaults = ways
    .filter(({ held, asked }) => held.source.origin.kind === 'basic role' && !asked.scope.startsWith(FOLDER_SCOPE))
    .flatMap(({ held, asked }) =>
      defaultAllowancesOf(access, held.source.holder, asked).map((each) => ({ held: each, asked })),
    );
  return [...ways, ...defaults];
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
    const isInLeakingGroup =
      key !== ANONYMOUS &&
      access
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

/** Whoever can join a listed team, or act as a service account that gets in, gets in too. */
function takeovers(access: OrgAccess, outsiders: Outsiders, openings: readonly Opening[]): Breach[] {
  const insiders = access.organization.principals.filter(({ key }) => !outsiders.has(key));
  return insiders.flatMap((insider) => {
    const takers = meeting(access, outsiders, any(...permissionsToBecome(access, insider)));
    if (takers.length === 0) return [];
    return openings
      .filter(({ requirement }) => getsIn(access, insider.key, requirement))
      .flatMap((opening) => takers.map((taker) => ({ ...taker, opening, insider: insider.key })));
  });
}
