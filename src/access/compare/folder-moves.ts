import { FolderTree } from '../../model/folder-tree';
import type { Organization } from '../../model/model';

/** A folder that moves is gained by everybody with a grant above its new place, whether or not that grant is known. */
export function movesIntoTheUnseen(before: Organization, after: Organization): string[] {
  const [earlier, later] = [new FolderTree(before), new FolderTree(after)];
  const isFullyKnown = (uid: string): boolean => {
    const folder = later.get(uid);
    return folder?.parent !== undefined && (folder.exclusive || (folder.owned === true && !earlier.get(uid)));
  };
  return [...later.all()].flatMap(({ uid, title = uid, parent }) => {
    if (!parent || !earlier.get(uid) || earlier.get(uid)?.parent === parent) return [];
    const unseen = later.lineage(parent).find((above) => !earlier.lineage(uid).includes(above) && !isFullyKnown(above));
    if (unseen === undefined) return [];
    return [
      `Folder ${title} moves under folder ${later.get(unseen)?.title ?? unseen}, where not all grants are known. Whoever holds one gains it.`,
    ];
  });
}
