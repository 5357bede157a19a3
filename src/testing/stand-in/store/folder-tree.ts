import { GENERAL_FOLDER, SHARED_WITH_ME_FOLDER } from '../../../catalog/scope';
import { quote } from '../../../support/words';
import { Refusal, refuseLong } from '../refusal';
import { clearGrants, lineageOf, type Dashboard, type Folder } from './entities';
import type { Ids } from './ids';

const DEEPEST_NESTING = 4;
const LONGEST_TITLE = 189;

/** The folders of one organization, with their dashboards and alert rules. */
export class FolderTree {
  readonly folders = new Map<string, Folder>();
  readonly dashboards = new Map<string, Dashboard>();
  private readonly top = new Set<Folder | Dashboard>();

  constructor(private readonly ids: Ids) {}

  childrenOf(parent: Folder | undefined): Set<Folder | Dashboard> {
    return parent?.children ?? this.top;
  }

  /** The empty uid asks for a generated one. */
  addFolder(wantedUid: string, title: string, parent: Folder | undefined): Folder {
    const { id, uid: generated } = this.ids.next('folder');
    const uid = wantedUid || generated;
    if (uid === GENERAL_FOLDER || uid === SHARED_WITH_ME_FOLDER) {
      throw new Refusal(400, `The uid ${quote(uid)} is reserved. Choose another uid.`);
    }
    refuseUid(uid, 'folder', this.folders);
    refuseDepth(parent, 1);
    refuseLong('title', title, LONGEST_TITLE);
    const contents = { children: new Set<Folder | Dashboard>(), alertRules: 0 };
    const folder: Folder = { kind: 'folder', id, uid, title, version: 1, parent, grants: new Map(), ...contents };
    this.folders.set(uid, folder);
    this.childrenOf(parent).add(folder);
    return folder;
  }

  /** The empty uid asks for a generated one. */
  addDashboard(wantedUid: string, title: string, parent: Folder | undefined): Dashboard {
    const { id, uid: generated } = this.ids.next('dashboard');
    const uid = wantedUid || generated;
    refuseUid(uid, 'dashboard', this.dashboards);
    const dashboard: Dashboard = {
      kind: 'dashboard',
      id,
      uid,
      title,
      parent,
      version: 1,
      content: {},
      grants: new Map(),
    };
    this.dashboards.set(uid, dashboard);
    this.childrenOf(parent).add(dashboard);
    return dashboard;
  }

  retitle(folder: Folder, title: string): void {
    refuseLong('title', title, LONGEST_TITLE);
    folder.title = title;
    folder.version++;
  }

  move(item: Folder | Dashboard, parent: Folder | undefined): void {
    if (parent && lineageOf(parent).includes(item)) {
      throw new Refusal(400, 'A folder cannot be moved into itself or a folder below it.');
    }
    refuseDepth(parent, heightOf(item));
    this.childrenOf(item.parent).delete(item);
    item.parent = parent;
    this.childrenOf(parent).add(item);
  }

  /** Takes everything below a folder with it. */
  delete(top: Folder | Dashboard, forceDeleteRules = false): void {
    const doomed = subtreeOf(top);
    if (!forceDeleteRules && doomed.some((item) => item.kind === 'folder' && item.alertRules > 0)) {
      throw new Refusal(400, 'The folder holds alert rules, so it is deleted only with forceDeleteRules.');
    }
    this.childrenOf(top.parent).delete(top);
    for (const item of doomed) {
      clearGrants(item);
      (item.kind === 'folder' ? this.folders : this.dashboards).delete(item.uid);
    }
  }
}

export function refuseUid(uid: string, kind: string, taken: ReadonlyMap<string, unknown>): void {
  if (!/^[\w-]{1,40}$/.test(uid)) {
    throw new Refusal(400, `${quote(uid)} is not a uid. Use up to 40 letters, digits, "-" and "_".`);
  }
  // Grafana takes a second folder for an update of the first, with the wrong version.
  if (taken.has(uid))
    throw new Refusal(
      kind === 'folder' ? 412 : 409,
      `A ${kind} with the uid ${quote(uid)} already exists. Choose another uid.`,
    );
}

function refuseDepth(parent: Folder | undefined, height: number): void {
  if ((parent ? lineageOf(parent).length : 0) + height <= DEEPEST_NESTING) return;
  throw new Refusal(400, `Folders nest at most ${DEEPEST_NESTING} levels deep. Choose a parent higher up.`);
}

function subtreeOf(item: Folder | Dashboard): (Folder | Dashboard)[] {
  return item.kind === 'folder' ? [item, ...[...item.children].flatMap(subtreeOf)] : [item];
}

function heightOf(item: Folder | Dashboard): number {
  if (item.kind === 'dashboard') return 0;
  return 1 + [...item.children].reduce((highest, child) => Math.max(highest, heightOf(child)), 0);
}
