import { FOLDER_SCOPE } from '../../catalog/scope';
import { describePrincipal, principalKind, type PrincipalKey } from '../../model/principal';
import { listOf, quote } from '../../support/words';
import { ALERTING_ABILITIES, type Ability } from '../abilities/abilities';
import { undecidedGrants } from '../doubts/unseen';
import { waysIn } from '../engine/evaluate';
import type { OrgAccess } from '../engine/org-access';
import { isMet, permissionsIn } from '../engine/requirements';
import { isOpenTeam, LOWER_ROLES } from '../engine/with-basic-role';
import { describeAbility } from '../questions/decide-ability';
import { actionsOf } from '../risk/sensitive-actions';
import type { Leak } from './leak';
import type { Outsiders } from './outsiders';
import { possibleEscalations } from './possible-escalations';

// What may be a leak, and cannot be told from the source. Each function gives sentences.

const MOST_NAMED = 5;

export function possibleLeaks(
  access: OrgAccess,
  outsiders: Outsiders,
  folders: readonly string[],
  leaks: readonly Leak[],
): string[] {
  const hasLeak = (key: PrincipalKey, { id }: Ability): boolean =>
    leaks.some(({ principal, ability }) => ability === id && access.holdersFor(key).some((each) => each === principal));
  const questions = folders.flatMap((folder) => ALERTING_ABILITIES.map((ability) => ({ folder, ability })));
  return [
    ...unknownLists(access, folders),
    ...questions.flatMap(({ folder, ability }) => unknownGrants(access, outsiders, folder, ability)),
    ...questions.flatMap(({ folder, ability }) =>
      inSeveralTeams(access, outsiders, folder, ability, (key) => hasLeak(key, ability)),
    ),
    ...movers(access, outsiders, folders, leaks),
    ...silencers(outsiders, leaks),
    ...possibleEscalations(access, outsiders),
  ];
}

/** A folder that was there before the code has grants from before, Grafana's default ones most likely. */
function unknownLists({ directory, model }: OrgAccess, folders: readonly string[]): string[] {
  if (model.listedKinds.includes('folder')) return [];
  const lineage = directory.folders.lineage(folders[0] ?? '');
  return [...new Set([...lineage, ...folders])].flatMap((uid) => {
    const folder = directory.folders.get(uid);
    if (!folder) return [`The code mentions no folder ${quote(uid)}. Refer to it with Folder.fromUid().`];
    const name = directory.describeResource(folder);
    return [
      ...(folder.exclusive || (folder.owned && !folder.adopt)
        ? []
        : [`${name} may have grants that the code does not make. Write private: true on it.`]),
      ...(folder.parent === undefined
        ? [`The folders above ${name} are not known, and their grants reach it. Give it a "parent", or parent: null.`]
        : []),
    ];
  });
}

/** Roles with unknown permissions, and scopes that are not known until apply. */
function unknownGrants(access: OrgAccess, outsiders: Outsiders, folder: string, ability: Ability): string[] {
  const requirement = ability.requirement(folder, access.catalog);
  const asked = permissionsIn(requirement);
  const basicRoles = LOWER_ROLES.map((role): PrincipalKey => `basic:${role}`).filter((key) => outsiders.has(key));
  return outsiders.possiblyHolding(asked).flatMap((key) => {
    const mayMeet = isMet(
      requirement,
      (action, scope) =>
        [key, ...basicRoles].some((each) => access.allows(each, action, scope)) ||
        undecidedGrants(access, key, { action, scope }).length > 0,
    );
    return mayMeet ? asked.flatMap((permission) => undecidedGrants(access, key, permission)) : [];
  });
}

/** The parts of an ability may come from different teams, and who is in those is not known. */
function inSeveralTeams(
  access: OrgAccess,
  outsiders: Outsiders,
  folder: string,
  ability: Ability,
  hasLeak: (key: PrincipalKey) => boolean,
): string[] {
  const requirement = ability.requirement(folder, access.catalog);
  const holders = outsiders.holdingPartOf(requirement).filter((key) => !hasLeak(key));
  const teams = holders.filter((key) => isOpenTeam(access, key));
  if (teams.length === 0) return [];
  const people = holders.filter((key) => principalKind(key) === 'user' || principalKind(key) === 'group');
  const basicRoles = holders.filter((key) => principalKind(key) === 'basic');
  const ways = [[], ...people.map((key) => [key])]
    .map((person) => waysIn(access, [...person, ...teams, ...basicRoles], requirement))
    .find((found) => found.length > 0);
  if (!ways) return [];
  const names = [...new Set(ways.map(({ held }) => describePrincipal(held.source.holder)))];
  return [
    `Somebody who has the rights of ${listOf(names, MOST_NAMED)} together can ${describeAbility(access, { ability, folder })}, and who is in which team is not known.`,
  ];
}

/** With these, View on any other folder is enough to silence every alert, and most people have that somewhere. */
function silencers(outsiders: Outsiders, leaks: readonly Leak[]): string[] {
  return actionsOf('silenceAllAlerts').flatMap((action) =>
    outsiders
      .holdingDirectly([{ action, scope: '' }])
      .filter((key) => !leaks.some(({ principal, ability }) => principal === key && ability === 'silence'))
      .map(
        (key) =>
          `${describePrincipal(key)} has ${action}, and so can silence it as soon as it can read any folder's silences.`,
      ),
  );
}

/** Grafana asks for no right to read the folder that a rule is moved out of. */
function movers(access: OrgAccess, outsiders: Outsiders, folders: readonly string[], leaks: readonly Leak[]): string[] {
  const asked = folders.map((uid) => ({ action: 'alert.rules:delete', scope: FOLDER_SCOPE + uid }));
  return outsiders
    .holdingDirectly(asked)
    .filter((key) => !leaks.some(({ principal, ability }) => principal === key && ability === 'edit-rules'))
    .map(
      (key) =>
        `${describePrincipal(key)} has alert.rules:delete there. That lets somebody who knows the uid of a rule move it ` +
        'out, even of a folder that they cannot open.',
    );
}
