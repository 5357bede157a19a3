import { isBuiltIn } from '../../catalog/resource-kinds';
import { FOLDER_SCOPE } from '../../catalog/scope';
import { isCreated } from '../../model/model';
import type { PrincipalKey } from '../../model/principal';
import { mapStrings } from '../../model/template';
import { showUnknown } from '../../support/unknown';
import { blocking, doubt, isUndecided, sentencesOf, type Doubt } from '../doubts/doubt';
import { unseenOfModel } from '../doubts/unseen';
import type { OrgAccess } from '../engine/org-access';
import { findLeaks } from './find-leaks';
import type { Isolation } from './leak';
import { Outsiders } from './outsiders';
import { possibleLeaks } from './possible-leaks';

const MOST_UNPLACED = 5;

/** Whether anybody has an alerting ability on the folder or inside it, but those listed, their members and the admins. */
export function checkIsolation(access: OrgAccess, folder: string, listed: readonly PrincipalKey[]): Isolation {
  const outsiders = new Outsiders(access, listed);
  const folders = access.directory.folders.withDescendants(folder);
  const leaks = findLeaks(access, outsiders, folders);
  const unplaced = leaks.length === 0 ? unplacedFolders(access, outsiders, folder) : [];
  const doubts = [
    ...possibleLeaks(access, outsiders, folders, leaks).map(blocking),
    // What exists already is hardly inside a folder that the code creates.
    ...(isCreated(access.directory.folders.get(folder)) ? unplaced : unplaced.map(blocking)),
    ...limits(access, outsiders, folders),
    ...unseenOfModel(access).map((each) => (each.code === 'not understood' ? blocking(each) : each)),
  ];
  const undecided = isUndecided(doubts);
  return mapStrings(
    { isolated: leaks.length === 0 && !undecided, leaks, undecided, unseen: sentencesOf(doubts) },
    showUnknown,
  );
}

/** Referenced folders that outsiders reach, and that may lie inside this one, since the code does not say where they are. */
function unplacedFolders(access: OrgAccess, outsiders: Outsiders, folder: string): Doubt[] {
  const { directory } = access;
  const above = directory.folders.lineage(folder);
  const doubts: Doubt[] = [];
  for (const other of directory.folders.all()) {
    if (doubts.length === MOST_UNPLACED) break;
    if (other.parent !== undefined || isBuiltIn(other) || above.includes(other.uid)) continue;
    if (findLeaks(access, outsiders, directory.folders.withDescendants(other.uid)).length > 0)
      doubts.push(doubt('unplaced inside', directory.describeResource(other)));
  }
  return doubts;
}

/** What no code can rule out, and what is no ability. Neither counts against isolation. */
function limits({ directory }: OrgAccess, outsiders: Outsiders, folders: readonly string[]): Doubt[] {
  const [top = ''] = folders;
  const nameOf = (uid: string): string => directory.describeScope(FOLDER_SCOPE + uid);
  const additive = [...new Set([...directory.folders.lineage(top), ...folders])].filter((uid) => {
    const folder = directory.folders.get(uid);
    return isCreated(folder) && !folder?.exclusive;
  });
  const silenceReaders = outsiders.holdingDirectly(
    folders.map((uid) => ({ action: 'alert.silences:read', scope: FOLDER_SCOPE + uid })),
  );
  return [
    silenceReaders.length > 0 && doubt('reads silences', silenceReaders),
    additive.length > 0 && doubt('grants by hand', additive.map(nameOf)),
    doubt('undeclared access', nameOf(top)),
  ].filter((each) => each !== false);
}
