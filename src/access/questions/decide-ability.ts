import { isBuiltInDataSourceScope } from '../../catalog/resource-kinds';
import { describePrincipal, principalKind, type PrincipalKey } from '../../model/principal';
import { showUnknown } from '../../support/unknown';
import { capitalized, listOf } from '../../support/words';
import type { Ability } from '../abilities/abilities';
import type { OrgAccess } from '../engine/org-access';
import { any, type Requirement } from '../engine/requirements';
import { completingBasicRoles } from '../engine/with-basic-role';
import { decide, whoCan, type Decision, type WhoCan } from './decide';

/** One ability on one folder, which is given by its uid. */
export interface AbilityQuestion {
  readonly ability: Ability;
  readonly folder: string;
}

/** `edit alert rules in folder Cards`. */
export function describeAbility({ directory }: OrgAccess, { ability, folder }: AbilityQuestion): string {
  const name = directory.describeResource({ kind: 'folder', uid: folder });
  const words =
    ability.id === 'change-permissions' ? 'change the permissions of' : `${ability.verb} ${ability.object} in`;
  return showUnknown(`${words} ${name}`);
}

export function decideAbility(access: OrgAccess, key: PrincipalKey, { ability, folder }: AbilityQuestion): Decision {
  const requirement = ability.requirement(folder, access.catalog);
  const decision = decide(access, key, withoutClosedWays(access, key, requirement));
  const together = decision.allowed ? [] : withBasicRoleSentences(access, key, requirement);
  return together.length > 0 ? { ...decision, proven: false, unseen: [...together, ...decision.unseen] } : decision;
}

export function whoHasAbility(access: OrgAccess, { ability, folder }: AbilityQuestion): WhoCan {
  const requirement = ability.requirement(folder, access.catalog);
  const answer = whoCan(access, requirement);
  const together = access.principals().flatMap((key) => withBasicRoleSentences(access, key, requirement));
  return { ...answer, undecided: answer.undecided || together.length > 0, unseen: [...together, ...answer.unseen] };
}

/** A way that surely lacks one part cannot turn the answer around, whatever is unseen of its other parts. */
function withoutClosedWays(access: OrgAccess, key: PrincipalKey, requirement: Requirement): Requirement {
  if (!('any' in requirement)) return requirement;
  const isClosed = (part: Requirement): boolean => {
    if ('all' in part) return part.all.some(isClosed);
    if ('any' in part) return part.any.every(isClosed);
    const { allowed, proven } = decide(access, key, part);
    return !allowed && proven;
  };
  // The first way stays, since it is the one that `missing` suggests.
  return any(...requirement.any.filter((way, index) => index === 0 || !isClosed(way)));
}

function withBasicRoleSentences(access: OrgAccess, key: PrincipalKey, requirement: Requirement): string[] {
  const roles = completingBasicRoles(access, key, requirement).map(({ role }) => role);
  if (roles.length === 0) return [];
  const isMany = principalKind(key) === 'team' || principalKind(key) === 'group';
  const who = isMany ? `anybody in ${describePrincipal(key)}` : describePrincipal(key);
  return [showUnknown(capitalized(`${who} can, if their basic role is ${listOf(roles, 9, 'or')}.`))];
}

/** An ability does not ask about data sources, so it is said where the principal can query none. */
export function queryCaution(access: OrgAccess, key: PrincipalKey, { ability }: AbilityQuestion): string | undefined {
  if (ability.id !== 'edit-rules' || access.catalog.target.edition === 'oss') return undefined;
  const queries = access
    .grantsOf(key, 'datasources:query')
    .some(({ permission }) => !isBuiltInDataSourceScope(permission.scope));
  return queries
    ? undefined
    : showUnknown(
        `Saving a rule's queries also takes datasources:query on its data sources, and nothing here gives ${describePrincipal(key)} that.`,
      );
}
