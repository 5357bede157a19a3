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
  /** It is destroyed in the one place and made in the other. */
  readonly isMadeAnew?: boolean;
  /** For what moves by getting another name, and is in no folder. */
  readonly former?: { readonly name: string; readonly scope: string };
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
  const contents = events.flatMap((event): Move[] => {
    if ((event.kind !== 'content move' && event.kind !== 'rename') || event.orgId !== after.orgId) return [];
    const key = `${event.address} ${event.name}`;
    if (event.kind === 'content move') return [{ ...event, key }];
    return [{ ...event, key, from: null, to: null, former: { name: event.formerName, scope: event.formerScope } }];
  });
  return [...resources, ...contents];
}

/** The scopes whose holders have what moves because of where it is on one side. */
export function scopesAround({ directory }: OrgAccess, move: Move, end: 'from' | 'to'): string[] {
  const { noun, scope = '', former, [end]: folder } = move;
  if (former) return [end === 'from' ? former.scope : scope];
  // The General folder holds what is at the top, but no folders.
  const atTop = folder === null && noun !== 'folder' ? [GENERAL_FOLDER] : [];
  return (folder ? directory.folders.lineage(folder) : atTop).map((uid) => FOLDER_SCOPE + uid);
}

/** The folders from `folder` upwards that are not above `other` too, and that may have grants which are not known. */
export function unseenFoldersAbove(
  side: OrgAccess,
  folder: string | null | undefined,
  otherSide: OrgAccess,
  other: string | null | undefined,
): string[] {
  const tree = side.directory.folders;
  const otherTree = otherSide.directory.folders;
  const isFullyKnown = (uid: string): boolean => {
    const { parent, exclusive, owned } = tree.get(uid) ?? {};
    return parent !== undefined && (exclusive === true || (owned === true && !otherTree.get(uid)));
  };
  const shared = other ? otherTree.lineage(other) : [];
  return folder ? tree.lineage(folder).filter((above) => !shared.includes(above) && !isFullyKnown(above)) : [];
}

/**
 * Who may gain by a move beyond the known grants. A folder that the code made has only what was given `by hand`, and at
 * the top `by default`. Of any other nothing can be said, and neither of all that a whole folder brings along.
 */
export function unseenGrantsAfter(
  before: OrgAccess,
  after: OrgAccess,
  { noun, from, to }: Move,
): { kind: 'by hand' | 'by default' | 'unknown'; folder: string } | undefined {
  const [earlier, later] = [before.directory.folders, after.directory.folders];
  const unseen = unseenFoldersAbove(after, to, before, from);
  const top = unseen.find((uid) => later.get(uid)?.parent === null);
  const unknown = unseen.find((uid) => !later.get(uid)?.owned) ?? (noun === 'folder' ? top : undefined);
  if (unknown !== undefined) return { kind: 'unknown', folder: unknown };
  const wasOpen = unseenFoldersAbove(before, from, after, to).some(
    (uid) => earlier.get(uid)?.parent === null && earlier.get(uid)?.owned,
  );
  if (top !== undefined && !wasOpen) return { kind: 'by default', folder: top };
  return unseen[0] === undefined ? undefined : { kind: 'by hand', folder: unseen[0] };
}

/** A move gives access to everybody with a grant above the new place, whether or not that grant is known. */
export function movesUnderUnknownGrants(before: OrgAccess, after: OrgAccess, moves: readonly Move[]): Unclear[] {
  return moves.flatMap((move) => {
    const { noun, name, from, address } = move;
    const unseen = unseenGrantsAfter(before, after, move);
    if (unseen?.kind !== 'unknown') return [];
    const verb = from === undefined ? 'may move' : 'moves';
    const title = after.directory.titleOf({ kind: 'folder', uid: unseen.folder });
    const text = `${capitalized(noun)} ${name} ${verb} under folder ${title}, where not all grants are known. Whoever holds one gains it.`;
    return [{ address, text }];
  });
}
