import { ORG_ROLES } from '../../catalog/names';
import { permissionKey } from '../../catalog/permission';
import { FOLDER_SCOPE } from '../../catalog/scope';
import { isCreated } from '../../model/model';
import { basicRoleOf, principalKind, type PrincipalKey } from '../../model/principal';
import { ALERTING_ABILITIES, type Ability } from '../abilities/abilities';
import { describeAbility } from '../abilities/resource-abilities';
import { doubt, type Doubt } from '../doubts/doubt';
import { undecidedGrants } from '../doubts/unseen';
import { evaluate, meets } from '../engine/evaluate';
import type { OrgAccess } from '../engine/org-access';
import { isMet, permissionsIn } from '../engine/requirements';
import { actionsOf } from '../risk/sensitive-actions';
import type { Leak } from './leak';
import type { Outsiders } from './outsiders';
import { possibleEscalations } from './possible-escalations';

/** What may be a leak, and cannot be told from the source. */
export function possibleLeaks(
  access: OrgAccess,
  outsiders: Outsiders,
  folders: readonly string[],
  leaks: readonly Leak[],
): Doubt[] {
  const leaking = new Set(leaks.map(({ principal, ability }) => `${ability} ${principal}`));
  const isLeak = (key: PrincipalKey, ability: string): boolean => leaking.has(`${ability} ${key}`);
  const questions = folders.flatMap((folder) => ALERTING_ABILITIES.map((ability) => ({ folder, ability })));
  // Grafana asks for no right to read the folder that a rule is moved out of.
  const movers = outsiders.holdingDirectly(
    folders.map((uid) => ({ action: 'alert.rules:delete', scope: FOLDER_SCOPE + uid })),
  );
  return [
    ...unknownLists(access, folders),
    ...questions.flatMap(({ folder, ability }) => unknownGrants(access, outsiders, folder, ability)),
    ...questions.flatMap(({ folder, ability }) =>
      inSeveralTeams(access, outsiders, folder, ability, (key) =>
        access.holdersFor(key).some((each) => isLeak(each, ability.id)),
      ),
    ),
    ...movers.filter((key) => !isLeak(key, 'edit-rules')).map((key) => doubt('may move rules', key)),
    // With these, View on any other folder is enough to silence every alert, and most people have that somewhere.
    ...actionsOf('silenceAllAlerts').flatMap((action) =>
      outsiders
        .holdingDirectly([{ action, scope: '' }])
        .filter((key) => !isLeak(key, 'silence'))
        .map((key) => doubt('may silence', key, action)),
    ),
    ...possibleEscalations(access, outsiders),
  ];
}

/** A folder that was there before the code has grants from before, Grafana's default ones most likely. */
function unknownLists({ directory, model }: OrgAccess, folders: readonly string[]): Doubt[] {
  if (model.listedKinds.includes('folder')) return [];
  const lineage = directory.folders.lineage(folders[0] ?? '');
  return [...new Set([...lineage, ...folders])].flatMap((uid) => {
    const folder = directory.folders.get(uid);
    if (!folder)
      return [doubt('unmentioned resource', 'folder', uid, model.source, ' Refer to it with Folder.fromUid().')];
    const name = directory.describeResource(folder);
    return [
      !folder.exclusive && !isCreated(folder) && doubt('earlier grants', name),
      folder.parent === undefined && doubt('unplaced above', name),
    ].filter((each) => each !== false);
  });
}

/** Roles with unknown permissions, and scopes that are not known until apply. */
function unknownGrants(access: OrgAccess, outsiders: Outsiders, folder: string, ability: Ability): Doubt[] {
  const requirement = ability.requirement(folder, access.catalog);
  const asked = permissionsIn(requirement);
  const basicRoles = ORG_ROLES.map((role): PrincipalKey => `basic:${role}`).filter((key) => outsiders.has(key));
  return outsiders.possiblyHolding(asked).flatMap((key) => {
    const mayMeet = isMet(
      requirement,
      (action, scope) =>
        meets(access, [key, ...basicRoles], { action, scope }) ||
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
): Doubt[] {
  const requirement = ability.requirement(folder, access.catalog);
  const holders = outsiders.holdingPartOf(requirement).filter((key) => !hasLeak(key));
  const teams = holders.filter((key) => access.hasUnseenMembers(key));
  if (teams.length === 0) return [];
  // Anybody may be in all these teams, so what they hold is asked once, and not for each person.
  const shared = [...teams, ...holders.filter(basicRoleOf)];
  const asked = permissionsIn(requirement);
  const isShared = new Set(asked.filter((permission) => meets(access, shared, permission)).map(permissionKey));
  const people = holders.filter((key) => principalKind(key) === 'user' || principalKind(key) === 'group');
  const somebody = [[], ...people.map((key) => [key])].find((person) =>
    isMet(
      requirement,
      (action, scope) => isShared.has(permissionKey({ action, scope })) || meets(access, person, { action, scope }),
    ),
  );
  if (!somebody) return [];
  const together = new Set(
    evaluate(access, [...somebody, ...shared], requirement).ways.map(({ held }) => held.source.holder),
  );
  const can = describeAbility(ability, access.directory.describeResource({ kind: 'folder', uid: folder }));
  return [doubt('several teams', [...together], can)];
}
