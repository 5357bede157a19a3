import { resourceScope } from '../../catalog/resource-kinds';
import { FOLDER_SCOPE, GENERAL_FOLDER } from '../../catalog/scope';
import { placeKey, type Comparison, type Unclear } from '../../model/comparison';
import { viaKey } from '../../model/model';
import { capitalized } from '../../support/words';
import type { OrgAccess } from '../engine/org-access';

/** Something that ends up in another folder. Whoever holds that folder, or one above it, then has it. */
export interface Move {
  /** The same in every reading. */
  readonly key: string;
  readonly noun: string;
  readonly name: string;
  /** Absent for what has no scope of its own. */
  readonly scope?: string;
  /** The beginnings of the actions on a folder that reach it. Absent: all. */
  readonly actions?: readonly string[];
  /** Folder uids. `null` is the top level, and an absent one is not known. */
  readonly from?: string | null;
  readonly to: string | null;
  readonly address?: string;
}

export function movesBetween(before: OrgAccess, after: OrgAccess, { events, places }: Comparison): Move[] {
  const resources = after.organization.resources.flatMap((resource): Move[] => {
    const { kind, uid, parent: to } = resource;
    const scope = resourceScope(resource);
    const earlier = before.directory.resourceAt(scope);
    if (!earlier || to === undefined || (earlier.parent ?? null) === to) return [];
    const { address } = places.get(placeKey(after.orgId, '', viaKey(kind, uid))) ?? {};
    return [
      { key: scope, noun: kind, name: after.directory.titleOf(resource), scope, from: earlier.parent, to, address },
    ];
  });
  const contents = events.flatMap((event) =>
    event.kind === 'content move' && event.orgId === after.orgId ? [{ ...event, key: event.address }] : [],
  );
  return [...resources, ...contents];
}

/** The scopes of the folders whose grants reach what moves, when it is in `folder`. */
export function folderScopesOf({ directory }: OrgAccess, { noun }: Move, folder: string | null | undefined): string[] {
  // The General folder holds what is at the top, but no folders.
  const atTop = folder === null && noun !== 'folder' ? [GENERAL_FOLDER] : [];
  return (folder ? directory.folders.lineage(folder) : atTop).map((uid) => FOLDER_SCOPE + uid);
}

/** The nearest folder above `folder` that is not above `other` too, and that may have grants which are not known. */
export function unseenFolderAbove(
  side: OrgAccess,
  folder: string | null | undefined,
  otherSide: OrgAccess,
  other: string | null | undefined,
): string | undefined {
  const tree = side.directory.folders;
  const otherTree = otherSide.directory.folders;
  const isFullyKnown = (uid: string): boolean => {
    const { parent, exclusive, owned } = tree.get(uid) ?? {};
    return parent !== undefined && (exclusive === true || (owned === true && !otherTree.get(uid)));
  };
  const shared = other ? otherTree.lineage(other) : [];
  return folder ? tree.lineage(folder).find((above) => !shared.includes(above) && !isFullyKnown(above)) : undefined;
}

/** A move gives access to everybody with a grant above the new place, whether or not that grant is known. */
export function movesUnderUnknownGrants(before: OrgAccess, after: OrgAccess, moves: readonly Move[]): Unclear[] {
  return moves.flatMap(({ noun, name, from, to, address }) => {
    const unseen = unseenFolderAbove(after, to, before, from);
    if (unseen === undefined) return [];
    const verb = from === undefined ? 'may move' : 'moves';
    const title = after.directory.titleOf({ kind: 'folder', uid: unseen });
    const text = `${capitalized(noun)} ${name} ${verb} under folder ${title}, where not all grants are known. Whoever holds one gains it.`;
    return [{ address, text }];
  });
}
