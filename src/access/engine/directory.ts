import { contactPointName } from '../../catalog/contact-point';
import { RESOURCE_KINDS, resourceNamedBy, resourceScope, type ResourceName } from '../../catalog/resource-kinds';
import {
  DATA_SOURCE_SCOPE,
  FOLDER_SCOPE,
  GENERAL_FOLDER,
  idIn,
  kindOf,
  LIBRARY_PANEL_SCOPE,
  RECEIVER_SCOPE,
} from '../../catalog/scope';
import { FolderTree } from '../../model/folder-tree';
import type { Organization, Principal, Resource } from '../../model/model';
import { describePrincipal, principalName, principalScope, type PrincipalKey } from '../../model/principal';
import { groupBy, indexBy } from '../../support/collections';
import { unknownValue } from '../../support/unknown';
import { SCOPE_NOUNS } from '../words/action-words';

/** The principals and resources of one organization, found by their scopes and named for people. */
export class Directory {
  readonly folders: FolderTree;
  readonly principals: ReadonlyMap<PrincipalKey, Principal>;
  private readonly resourcesByScope: ReadonlyMap<string, Resource>;
  private readonly principalsByScope: ReadonlyMap<string, Principal>;
  private readonly namesakes: ReadonlyMap<string, Resource[]>;

  constructor(private readonly organization: Organization) {
    this.folders = new FolderTree(organization);
    this.principals = indexBy(organization.principals, ({ key }) => key);
    this.resourcesByScope = indexBy(organization.resources, resourceScope);
    this.principalsByScope = new Map(
      organization.principals.flatMap((each) =>
        [each.id, ...(each.otherIds ?? [])].map((id) => [principalScope({ key: each.key, id }), each] as const),
      ),
    );
    this.namesakes = groupBy(organization.resources, ({ kind, title, uid }) => `${kind} ${title ?? uid}`);
  }

  resourceAt(scope: string): Resource | undefined {
    return this.resourcesByScope.get(scope);
  }

  principalAt(scope: string): Principal | undefined {
    return this.principalsByScope.get(scope);
  }

  /** The scope as asked, then what Grafana resolves it to. Only a requested scope is resolved, never a held one. */
  resolve(scope: string): string[] {
    if (scope === '') return [];
    const named = this.byUid(scope);
    const scopes = named === scope ? [scope] : [scope, named];
    return [...scopes, ...this.foldersAbove(named).map((uid) => FOLDER_SCOPE + uid)];
  }

  /** The folders whose grants reach what a scope names, from the nearest. */
  private foldersAbove(scope: string): readonly string[] {
    const folder = idIn(scope, FOLDER_SCOPE);
    if (folder !== undefined) return this.folders.lineage(folder).slice(1);
    // A wildcard on folders reaches it wherever it is.
    if (this.isInUnknownFolder(scope)) return [unknownValue('its folder')];
    const resource = this.resourceAt(scope);
    if (!resource || !RESOURCE_KINDS[resource.kind].livesInFolder) return [];
    return resource.parent === null ? [GENERAL_FOLDER] : this.folders.ancestorsOf(resource);
  }

  /** Whether the scope names something inside a folder, other than a folder, and that folder is not known. */
  isInUnknownFolder(scope: string): boolean {
    const named = resourceNamedBy(scope);
    if (!named) return idIn(scope, LIBRARY_PANEL_SCOPE) !== undefined;
    const isInside = named.kind !== 'folder' && RESOURCE_KINDS[named.kind].livesInFolder;
    return isInside && this.resourceAt(scope)?.parent === undefined;
  }

  private byUid(scope: string): string {
    const principal = this.principalAt(scope);
    if (principal) return principalScope(principal);
    if (scope === 'folders:id:0') return FOLDER_SCOPE + GENERAL_FOLDER;
    const [, kind, attribute, value] = /^(folders:|dashboards:|datasources:)(id|name):(.+)$/s.exec(scope) ?? [];
    if (kind === undefined || (attribute === 'name' && !DATA_SOURCE_SCOPE.startsWith(kind))) return scope;
    const found = this.organization.resources.find(
      (resource) =>
        resourceScope(resource).startsWith(kind) && (attribute === 'id' ? resource.id : resource.title) === value,
    );
    return found ? resourceScope(found) : scope;
  }

  /** `Payments`. The uid is added where the title would not tell two apart. */
  titleOf(name: ResourceName): string {
    const { kind, uid } = name;
    const account = this.principalAt(resourceScope(name));
    const title = account ? principalName(account.key) : (this.resourceAt(resourceScope(name))?.title ?? uid);
    return (this.namesakes.get(`${kind} ${title}`)?.length ?? 0) > 1 ? `${title} (${uid})` : title;
  }

  /** `folder Payments`. */
  describeResource(name: ResourceName): string {
    return `${name.kind} ${this.titleOf(name)}`;
  }

  /** `folder Payments`, `every data source`, or the scope itself. */
  describeScope(scope: string): string {
    const principal = this.principalAt(scope);
    if (principal) return describePrincipal(principal.key);
    const resource = this.resourceAt(scope);
    if (resource) return this.describeResource(resource);
    if (scope === '*') return 'everything';
    if (scope === FOLDER_SCOPE + GENERAL_FOLDER) return 'the General folder';
    const noun = SCOPE_NOUNS.get(kindOf(scope));
    const [, id] = /^[^:]+:(?:u?id:)?(\*)$/.exec(scope) ?? /^[^:]+:u?id:(.+)$/s.exec(scope) ?? [];
    if (noun === undefined || id === undefined) return scope;
    if (id === '*') return `every ${noun}`;
    return `${noun} ${(scope.startsWith(RECEIVER_SCOPE) && contactPointName(id)) || id}`;
  }
}
