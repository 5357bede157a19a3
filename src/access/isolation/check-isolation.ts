import { FOLDER_SCOPE } from '../../catalog/scope';
import { describePrincipal, type PrincipalKey } from '../../model/principal';
import { mapStrings } from '../../model/template';
import { showUnknown } from '../../support/unknown';
import { capitalized, listOf } from '../../support/words';
import { unseenOfModel } from '../doubts/unseen';
import type { OrgAccess } from '../engine/org-access';
import { findLeaks } from './find-leaks';
import type { Isolation } from './leak';
import { Outsiders } from './outsiders';
import { possibleLeaks } from './possible-leaks';
import { unplacedFolders } from './unplaced-folders';

const MOST_NAMED = 5;

/** Whether anybody has an alerting ability on the folder or inside it, but those listed, their members and the admins. */
export function checkIsolation(access: OrgAccess, folder: string, listed: readonly PrincipalKey[]): Isolation {
  const outsiders = new Outsiders(access, listed);
  const folders = access.directory.folders.withDescendants(folder);
  const leaks = findLeaks(access, outsiders, folders);
  const unplaced = leaks.length === 0 ? unplacedFolders(access, outsiders, folder) : [];
  // What exists already is hardly inside a folder that the code creates.
  const { owned, adopt } = access.directory.folders.get(folder) ?? {};
  const possible = [...possibleLeaks(access, outsiders, folders, leaks), ...(owned && !adopt ? [] : unplaced)];
  const sentences = [...possible, ...unplaced, ...limits(access, outsiders, folders), ...unseenOfModel(access)];
  const undecided = possible.length > 0 || access.model.unclear.length > 0;
  const unseen = [...new Set(sentences)].map(capitalized);
  return mapStrings({ isolated: leaks.length === 0 && !undecided, leaks, undecided, unseen }, showUnknown);
}

/** What no code can rule out, and what is no ability. Neither counts against isolation. */
function limits(access: OrgAccess, outsiders: Outsiders, folders: readonly string[]): string[] {
  const { directory } = access;
  const [top = ''] = folders;
  const named = (uids: readonly string[]): string =>
    listOf(
      uids.map((uid) => directory.describeScope(FOLDER_SCOPE + uid)),
      MOST_NAMED,
    );
  const additive = [...new Set([...directory.folders.lineage(top), ...folders])].filter((uid) => {
    const folder = directory.folders.get(uid);
    return folder?.owned && !folder.adopt && !folder.exclusive;
  });
  const silenceReaders = outsiders.holdingDirectly(
    folders.map((uid) => ({ action: 'alert.silences:read', scope: FOLDER_SCOPE + uid })),
  );
  return [
    ...(silenceReaders.length > 0
      ? [
          `${listOf(silenceReaders.map(describePrincipal), MOST_NAMED)} can read its silences, through alert.silences:read.`,
        ]
      : []),
    ...(additive.length > 0
      ? [`A deploy leaves grants that are made by hand on ${named(additive)}, which is not private.`]
      : []),
    `Roles, grants and folders inside ${named([top])} that these constructs do not declare are not known. "grafana-rbac drift" finds them.`,
  ];
}
