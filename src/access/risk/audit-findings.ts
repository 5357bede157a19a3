import { ALERTING_AREAS, type AlertingArea } from '../../catalog/alerting-areas';
import { reachesOf } from '../../catalog/alerting-reach';
import { leastConfinement } from '../../catalog/confinement';
import { normalizePermissions, permissionKey, type Permission } from '../../catalog/permission';
import type { ResourceName } from '../../catalog/resource-kinds';
import { FOLDER_SCOPE } from '../../catalog/scope';
import { viaKey, type Resource } from '../../model/model';
import { removedFrom } from '../../model/roles';
import { getOrAdd } from '../../support/collections';
import { showUnknown } from '../../support/unknown';
import { count, listOf, someOf } from '../../support/words';
import { evaluate } from '../engine/evaluate';
import type { OrgAccess } from '../engine/org-access';
import { isDirect, openingsOf, type Opening } from '../isolation/openings';
import { usedResources } from '../isolation/used-resources';
import { gravestFirst, RiskFinder, type Finding } from './findings';
import { peopleFindings } from './people-findings';

/** It is about what Grafana's defaults reach, not about anything granted, so it neither warns nor gates a review. */
export const OPEN_ALERTING_RULE = 'private-folder-open-to-alerting';

export interface PlacedFinding extends Finding {
  /** The resources that it is about, where its permissions do not tell. */
  readonly about?: readonly ResourceName[];
}

/** Everything that an audit should look at, the gravest first. */
export function auditFindings(access: OrgAccess): PlacedFinding[] {
  const granted = new RiskFinder(access).all();
  return [...granted, ...openAlertingFindings(access), ...peopleFindings(access, granted)].sort(gravestFirst);
}

/** Where Viewers or Editors cannot open a private folder, and its alerting is open to them all the same. */
export function openAlertingFindings(access: OrgAccess): PlacedFinding[] {
  const { directory, catalog, model } = access;
  return (['Viewer', 'Editor'] as const).flatMap((role): PlacedFinding[] => {
    const holder = `basic:${role}` as const;
    const found = reachedBy(access, holder);
    if (found.length === 0) return [];
    const areas = ALERTING_AREAS.filter((area) => found.some((each) => each.areas.includes(area)));
    const folders = [...new Set(found.map(({ folder }) => folder))];
    const titles = someOf(folders.map((folder) => directory.titleOf(folder)));
    const fix =
      model.target.edition === 'oss'
        ? 'The open-source edition cannot take that away.'
        : `Write confineAlerting: ${leastConfinement(catalog, role, removedFrom(model, role), ALERTING_AREAS)} on a BasicRole for ${role}.`;
    const via = viaKey('basic role', role);
    const acknowledgement = model.acknowledgements.find(
      (each) => each.rule === OPEN_ALERTING_RULE && each.holder === holder && each.via === via,
    );
    return [
      {
        rule: OPEN_ALERTING_RULE,
        severity: 'medium',
        reason: showUnknown(
          `Every ${role} reaches the ${listOf(areas)} of ${count(folders.length, 'private folder')}: ${titles}. ${fix}`,
        ),
        holder,
        via,
        source: `basic role ${role}`,
        permissions: normalizePermissions(found.flatMap(({ permissions }) => permissions)),
        acknowledged: acknowledgement?.reason,
        about: folders,
      },
    ];
  });
}

interface Reached {
  readonly folder: Resource;
  readonly areas: readonly AlertingArea[];
  readonly permissions: readonly Permission[];
}

/** Through the basic role's own permissions, and not through its grants. */
function reachedBy(access: OrgAccess, holder: `basic:${string}`): Reached[] {
  const own = access.directly(holder).sources.filter(({ origin }) => origin.kind === 'basic role');
  const held = new Set(own.flatMap(({ permissions }) => permissions.map(({ action }) => action)));
  const reaches = reachesOf(access.catalog).filter(
    ({ strength, actions }) => strength === 'direct' && actions.some((action) => held.has(action)),
  );
  // Most requirements are the same for every folder.
  const answers = new Map<string, Permission[]>();
  const permissionsFor = ({ requirement }: Opening): Permission[] =>
    evaluate(access, [holder], requirement).ways.flatMap(({ held }) =>
      own.includes(held.source) ? held.permission : [],
    );
  return [...access.directory.folders.all()]
    .filter(({ exclusive, uid }) => exclusive && !access.allows(holder, 'folders:read', FOLDER_SCOPE + uid))
    .flatMap((folder) =>
      openingsOf(access, [folder.uid], usedResources(access, [folder.uid]), reaches)
        .filter(isDirect)
        .filter(({ isOpen }) => isOpen !== false)
        .map((opening) => ({
          folder,
          areas: opening.reach.areas,
          permissions: opening.isAbility
            ? permissionsFor(opening)
            : getOrAdd(answers, opening.permissions.map(permissionKey).join('\0'), () => permissionsFor(opening)),
        }))
        .filter(({ permissions }) => permissions.length > 0),
    );
}
