import { isBuiltIn } from '../../catalog/resource-kinds';
import type { OrgAccess } from '../engine/org-access';
import { findLeaks } from './find-leaks';
import type { Outsiders } from './outsiders';

const MOST_NAMED = 5;

/** Referenced folders that outsiders reach, and that may lie inside this one, since the code does not say where they are. */
export function unplacedFolders(access: OrgAccess, outsiders: Outsiders, folder: string): string[] {
  const { directory } = access;
  const above = directory.folders.lineage(folder);
  const sentences: string[] = [];
  for (const other of directory.folders.all()) {
    if (sentences.length === MOST_NAMED) break;
    if (other.parent !== undefined || isBuiltIn(other) || above.includes(other.uid)) continue;
    if (findLeaks(access, outsiders, directory.folders.withDescendants(other.uid)).length === 0) continue;
    sentences.push(
      `Others reach ${directory.describeResource(other)}, which may lie inside this one. Give it a "parent", or parent: null.`,
    );
  }
  return sentences;
}
