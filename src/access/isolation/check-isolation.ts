import type { AlertingArea } from '../../catalog/alerting-areas';
import type { Reach } from '../../catalog/data/alerting-reaches';
import { isBuiltIn, type ResourceName } from '../../catalog/resource-kinds';
import { isCreated } from '../../model/model';
import type { PrincipalKey } from '../../model/principal';
import { mapStrings } from '../../model/template';
import { showUnknown } from '../../support/unknown';
import { blocking, doubt, isUndecided, sentencesOf, type Doubt } from '../doubts/doubt';
import { unseenOfModel } from '../doubts/unseen';
import type { OrgAccess } from '../engine/org-access';
import { findBreaches } from './breaches';
import type { Isolation } from './leak';
import { leaksOf } from './leaks';
import { isDirect, openingsOf, type Opening } from './openings';
import { Outsiders } from './outsiders';
import { possibleLeaks } from './possible-leaks';
import { assumptions, lesserReaches, limits, openAreas } from './remarks';
import { usedResources, type UsedResources } from './used-resources';

const MOST_UNPLACED = 5;

export const DEFAULT_AREAS: readonly AlertingArea[] = ['rules', 'alerts', 'history'];

export interface IsolationQuestion {
  readonly folder: string;
  readonly listed: readonly PrincipalKey[];
  readonly areas: readonly AlertingArea[];
  /** What its rules use, beside what its roles name. */
  readonly uses: readonly ResourceName[];
}

/** Whether anybody reaches these areas of the folder or of one inside it, but those listed, their members and the admins. */
export function checkIsolation(access: OrgAccess, { folder, listed, areas, uses }: IsolationQuestion): Isolation {
  const outsiders = new Outsiders(access, listed);
  const folders = access.directory.folders.withDescendants(folder);
  const used = usedResources(access, folders, uses);
  const everyOpening = openingsOf(access, folders, used);
  const openings = everyOpening.filter(isDirect).filter(({ isOpen }) => isOpen !== false);
  const breaches = findBreaches(access, outsiders, openings);
  const isAsked = ({ reach }: Opening): boolean => reach.areas.some((area) => areas.includes(area));
  const asked = {
    folders,
    areas,
    openings: openings.filter(isAsked),
    breaches: breaches.filter(({ opening }) => isAsked(opening)),
  };

  const leaks = leaksOf(access, asked.breaches, areas, folders);
  const byFolder = new Set(
    asked.openings.filter(({ reach, isOpen }) => reach.on === 'folder' && isOpen).map(({ reach }) => reach),
  );
  const unplaced = leaks.length === 0 ? unplacedFolders(access, outsiders, folder, used, [...byFolder]) : [];
  const doubts = [
    ...possibleLeaks(access, outsiders, asked).map(blocking),
    // What exists already is hardly inside a folder that the code creates.
    ...(isCreated(access.directory.folders.get(folder)) ? unplaced : unplaced.map(blocking)),
    ...openAreas(breaches, areas),
    ...assumptions(access, used, areas),
    ...lesserReaches(access, outsiders, everyOpening, breaches),
    ...limits(access, folders),
    ...unseenOfModel(access).map((each) => (each.code === 'not understood' ? blocking(each) : each)),
  ];
  const undecided = isUndecided(doubts);
  return mapStrings(
    { isolated: leaks.length === 0 && !undecided, leaks, undecided, unseen: sentencesOf(doubts) },
    showUnknown,
  );
}

/** Referenced folders that outsiders reach, and that may lie inside this one, since the code does not say where they are. */
function unplacedFolders(
  access: OrgAccess,
  outsiders: Outsiders,
  folder: string,
  used: UsedResources,
  reaches: readonly Reach[],
): Doubt[] {
  const { directory } = access;
  const above = directory.folders.lineage(folder);
  const doubts: Doubt[] = [];
  for (const other of directory.folders.all()) {
    if (doubts.length === MOST_UNPLACED) break;
    if (other.parent !== undefined || isBuiltIn(other) || above.includes(other.uid)) continue;
    const openings = openingsOf(access, directory.folders.withDescendants(other.uid), used, reaches).filter(isDirect);
    if (findBreaches(access, outsiders, openings).length > 0)
      doubts.push(doubt('unplaced inside', directory.describeResource(other)));
  }
  return doubts;
}
