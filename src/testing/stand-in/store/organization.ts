import type { Catalog } from '../../../catalog/catalog';
import { contactPointUid } from '../../../catalog/contact-point';
import { levelsOf } from '../../../catalog/levels';
import { hasListsByDefault } from '../../../catalog/permission-lists';
import { RESOURCE_KINDS, type NotificationKind } from '../../../catalog/resource-kinds';
import { DEFAULT_POLICY_TREE } from '../../../catalog/scope';
import { listOf, quote } from '../../../support/words';
import { Refusal } from '../refusal';
import { Directory } from './directory';
import {
  setLevel,
  type Account,
  type Dashboard,
  type DataSource,
  type Folder,
  type Holder,
  type NotificationResource,
  type Resource,
} from './entities';
import { FolderTree, refuseUid } from './folder-tree';
import type { Ids } from './ids';

/** Everything that belongs to one organization, apart from its roles. */
export class Organization {
  readonly directory: Directory;
  readonly tree: FolderTree;
  readonly dataSources = new Map<string, DataSource>();
  readonly dataSourcesByName = new Map<string, DataSource>();
  /** By uid. */
  readonly notifications: Readonly<Record<NotificationKind, Map<string, NotificationResource>>> = {
    'contact point': new Map(),
    'policy tree': new Map(),
  };

  constructor(
    readonly name: string,
    private readonly ids: Ids,
    private readonly catalog: Catalog,
    readonly id: number = ids.next('organization').id,
  ) {
    this.directory = new Directory(ids);
    this.tree = new FolderTree(ids);
    this.addNotification('policy tree', DEFAULT_POLICY_TREE);
  }

  addFolder(uid: string, title: string, parent: Folder | undefined): Folder {
    const folder = this.tree.addFolder(uid, title, parent);
    if (!parent) this.grantDefaults(folder);
    return folder;
  }

  addDashboard(uid: string, title: string, parent: Folder | undefined): Dashboard {
    const dashboard = this.tree.addDashboard(uid, title, parent);
    if (!parent) this.grantDefaults(dashboard);
    return dashboard;
  }

  addNotification(kind: NotificationKind, name: string): NotificationResource {
    const uid = kind === 'contact point' ? contactPointUid(name) : name;
    if (this.notifications[kind].has(uid)) {
      throw new Refusal(409, `A ${kind} named ${quote(name)} already exists. Choose another name.`);
    }
    const resource = { kind, id: this.ids.next('notification').id, uid, name, grants: new Map<Holder, string>() };
    this.notifications[kind].set(uid, resource);
    if (hasListsByDefault(kind, this.catalog)) this.grantDefaults(resource);
    return resource;
  }

  /** The empty uid asks for a generated one. */
  addDataSource(wantedUid: string, name: string, type: string, creator?: Account): DataSource {
    const { id, uid: generated } = this.ids.next('data source');
    const uid = wantedUid || generated;
    refuseUid(uid, 'data source', this.dataSources);
    if (this.dataSourcesByName.has(name)) {
      throw new Refusal(409, `A data source named ${quote(name)} already exists. Choose another name.`);
    }
    const dataSource: DataSource = { kind: 'data source', id, uid, name, type, grants: new Map() };
    this.dataSources.set(uid, dataSource);
    this.dataSourcesByName.set(name, dataSource);
    if (this.catalog.target.edition === 'enterprise') {
      this.grantDefaults(dataSource);
      grantCreator(dataSource, creator);
    }
    return dataSource;
  }

  private grantDefaults(resource: Folder | Dashboard | DataSource | NotificationResource): void {
    for (const [role, level] of Object.entries(RESOURCE_KINDS[resource.kind].defaultLevels)) {
      const holder = this.directory.find(`basic:${role}`);
      if (holder) setLevel(resource, holder, level);
    }
  }
}

export function grantCreator(resource: Resource, creator: Account | undefined): void {
  if (creator?.kind === 'user') setLevel(resource, creator, 'Admin');
}

export function refuseBadGrant({ kind }: Resource, holder: Holder, level: string): void {
  if (!levelsOf(kind).includes(level)) {
    throw new Refusal(400, `${quote(level)} is not a level of a ${kind}. Use ${listOf(levelsOf(kind), 9, 'or')}.`);
  }
  if (kind === 'service account' && holder.kind === 'basic') {
    throw new Refusal(400, 'A basic role cannot be given a level on a service account.');
  }
}
