import type { AlertingArea } from '../../catalog/alerting-areas';
import { CONDITIONS, hasReachRow } from '../../catalog/alerting-reach';
import { ORG_ROLES } from '../../catalog/names';
import { hasNotificationLists } from '../../catalog/notification-grants';
import { permissionKey } from '../../catalog/permission';
import { FOLDER_SCOPE } from '../../catalog/scope';
import { isCreated } from '../../model/model';
import { basicRoleOf, principalKind, type PrincipalKey } from '../../model/principal';
import { hasUnknown } from '../../support/unknown';
import { quote } from '../../support/words';
import { missingBasicRoles } from '../doubts/catalog-gaps';
import { doubt, type Doubt } from '../doubts/doubt';
import { undecidedGrants } from '../doubts/unseen';
import { evaluate, meets } from '../engine/evaluate';
import type { OrgAccess } from '../engine/org-access';
import { isMet, permissionsIn } from '../engine/requirements';
import { actionsOf } from '../risk/sensitive-actions';
import { actionsIn, type Breach } from './breaches';
import { fixOf } from './leaks';
import type { Opening } from './openings';
import type { Outsiders } from './outsiders';
import { possibleEscalations } from './possible-escalations';

/** What may be a leak in the areas, and cannot be told from the source. `openings` and `breaches` are of those areas. */
export function possibleLeaks(
  access: OrgAccess,
  outsiders: Outsiders,
  { folders, areas, openings, breaches }: Asked,
): Doubt[] {
  const leaking = new Set(
    breaches.flatMap(({ principal, opening }) =>
      opening.isOpen ? opening.reach.areas.map((area) => `${area} ${principal}`) : [],
    ),
  );
  const leaks = (key: PrincipalKey, ...into: readonly AlertingArea[]): boolean =>
    into.every((area) => !areas.includes(area) || leaking.has(`${area} ${key}`));
  // Grafana asks for no right to read the folder that a rule is moved out of.
  const movers = outsiders.holdingDirectly(
    folders.map((uid) => ({ action: 'alert.rules:delete', scope: FOLDER_SCOPE + uid })),
  );
  const isByGrants = areas.some((area) => area === 'rules' || area === 'alerts' || area === 'history');
  return [
    ...(isByGrants ? unknownLists(access, folders) : []),
    ...breaches
      .filter(({ principal, opening }) => !leaks(principal, ...opening.reach.areas))
      .map((breach) => conditionalReach(access, breach, areas)),
    ...openings.flatMap((opening) => unknownGrants(access, outsiders, opening)),
    ...unknownActions(access, outsiders),
    ...missingBasicRoles(access.catalog, ['Viewer', 'Editor']),
    ...openings.flatMap((opening) =>
      inSeveralTeams(access, outsiders, opening, (key) =>
        access.holdersFor(key).some((each) => leaks(each, ...opening.reach.areas)),
      ),
    ),
    ...movers.filter((key) => !leaks(key, 'rules')).map((key) => doubt('may move rules', key)),
    // With these, View on any other folder is enough to silence every alert, and most people have that somewhere.
    ...actionsOf('silenceAllAlerts').flatMap((action) =>
      outsiders
        .holdingDirectly([{ action, scope: '' }])
        .filter((key) => !leaks(key, 'alerts'))
        .map((key) => doubt('may silence', key, action)),
    ),
    ...(areas.includes('notifications') ? unnamedContactPoints(access, outsiders, openings) : []),
    ...possibleEscalations(access, outsiders),
  ];
}

interface Asked {
  readonly folders: readonly string[];
  readonly areas: readonly AlertingArea[];
  readonly openings: readonly Opening[];
  readonly breaches: readonly Breach[];
}

function conditionalReach(access: OrgAccess, breach: Breach, areas: readonly AlertingArea[]): Doubt {
  const { does, onlyIf } = breach.opening.reach;
  const condition = onlyIf ? CONDITIONS[onlyIf].words : '';
  return doubt(
    'conditional reach',
    breach.principal,
    does,
    actionsIn([breach]),
    condition,
    fixOf(access, [breach], areas),
  );
}

/** Those that the table has no row for. */
function unknownActions(access: OrgAccess, outsiders: Outsiders): Doubt[] {
  const unknown = outsiders
    .heldActions()
    .filter((action) => !hasUnknown(action) && !hasReachRow(access.catalog, action));
  return unknown.sort().flatMap((action) => {
    const holders = outsiders.holdingDirectly([{ action, scope: '' }]);
    const [{ permission } = {}] = holders.flatMap((key) => access.directly(key).withAction(action));
    if (!permission) return [];
    const prefix = access.catalog.action(action) ? '' : permission.scope.replace(/[^:]*$/, '');
    return [doubt('unknown action', holders, action, `{ ${prefix && `scopes: [${quote(prefix)}], `}areas: [] }`)];
  });
}

/** Alerts go to some contact point, and one that the code does not name has Grafana's default grants. */
function unnamedContactPoints(access: OrgAccess, outsiders: Outsiders, openings: readonly Opening[]): Doubt[] {
  const isGiven = openings.some(
    ({ reach, permissions }) => reach.on === 'contact point' && permissions[0]?.scope !== '',
  );
  const isNamed = isGiven || access.organization.resources.some(({ kind }) => kind === 'contact point');
  const isOpen = hasNotificationLists('contact point', access.catalog) && outsiders.has('basic:Editor');
  return isOpen && !isNamed ? [doubt('no contact point', 'basic:Editor')] : [];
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
function unknownGrants(access: OrgAccess, outsiders: Outsiders, { requirement }: Opening): Doubt[] {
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
  { requirement, reach, isAbility }: Opening,
  hasLeak: (key: PrincipalKey) => boolean,
): Doubt[] {
  if (!isAbility && !reach.alsoTakes) return [];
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
  return [doubt('several teams', [...together], reach.does)];
}
