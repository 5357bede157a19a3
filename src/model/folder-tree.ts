import { groupBy, indexBy } from '../support/collections';
import { InputError } from '../support/errors';
import { quote } from '../support/words';
import type { Organization, Resource } from './model';

export const MAX_FOLDER_DEPTH = 64;

export class FolderTree {
  private readonly folders: ReadonlyMap<string, Resource>;
  private readonly lineages = new Map<string, readonly string[]>();
  private children?: ReadonlyMap<Resource['parent'], readonly Resource[]>;

  constructor(organization: Organization) {
    const folders = organization.resources.filter(({ kind }) => kind === 'folder');
    this.folders = indexBy(folders, ({ uid }) => uid);
  }

  get(uid: string): Resource | undefined {
    return this.folders.get(uid);
  }

  all(): Iterable<Resource> {
    return this.folders.values();
  }

  /** The known folders above a resource of any kind, from the nearest. */
  ancestorsOf({ kind, uid, parent }: Resource): readonly string[] {
    if (kind === 'folder') return this.lineage(uid).slice(1);
    return parent ? this.lineage(parent) : [];
  }

  /** The folder, then those inside it, each after its parent. */
  withDescendants(uid: string): string[] {
    this.children ??= groupBy(this.all(), ({ parent }) => parent);
    const found = new Set([uid]);
    for (const each of found) for (const child of this.children.get(each) ?? []) found.add(child.uid);
    return [...found];
  }

  /** The folder, then its known ancestors from the nearest. */
  lineage(uid: string): readonly string[] {
    const known = this.lineages.get(uid);
    if (known) return known;
    const lineage = [uid];
    for (let parent = this.get(uid)?.parent; parent; parent = this.get(parent)?.parent) {
      if (lineage.includes(parent)) {
        throw new InputError(
          `Folder ${quote(parent)} is its own ancestor. Give one folder of that loop another parent.`,
        );
      }
      if (lineage.push(parent) > MAX_FOLDER_DEPTH) {
        throw new InputError(`Folder ${quote(uid)} is nested deeper than the limit of ${MAX_FOLDER_DEPTH} levels.`);
      }
    }
    this.lineages.set(uid, lineage);
    return lineage;
  }
}
