import { contactPointName } from '../catalog/contact-point';
import { SCOPE_PREFIX } from '../catalog/levels';
import {
  DATA_SOURCE_SCOPE,
  FOLDER_SCOPE,
  GENERAL_FOLDER,
  idIn,
  kindOf,
  liesInSomeFolder,
  RECEIVER_SCOPE,
  SERVICE_ACCOUNT_SCOPE,
  TEAM_SCOPE,
  USER_SCOPE,
} from '../catalog/scope';
import { FolderTree } from '../model/folder-tree';
import type { Organization, Principal, Resource } from '../model/model';
import { describePrincipal, principalKind, type PrincipalKey } from '../model/principal';
import { groupBy, indexBy } from '../support/collections';
import { unknownValue } from '../support/unknown';

const PLURALS = new Map([
  ['folders', 'folder'],
  ['dashboards', 'dashboard'],
  ['datasources', 'data source'],
  ['receivers', 'contact point'],
  ['teams', 'team'],
  ['users', 'user of the organization'],
  ['global.users', 'user'],
  ['serviceaccounts', 'service account'],
  ['reports', 'report'],
  ['roles', 'role'],
  ['plugins', 'plugin'],
]);

export function resourceScope({ kind, uid }: Resource): string {
  return SCOPE_PREFIX[kind] + uid;
}

/** The scope that names a team or service account, or a user within the organization. */
export function principalScope({ key, id }: Principal): string {
  const prefix =
    principalKind(key) === 'team' ? TEAM_SCOPE : principalKind(key) === 'user' ? USER_SCOPE : SERVICE_ACCOUNT_SCOPE;
  return prefix + (id ?? unknownValue(key));
}

/** The things of one organization, found by their scopes and named for people. */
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
    this.principalsByScope = indexBy(organization.principals, principalScope);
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
    // No source reads where a dashboard is, but a wildcard on folders reaches it anywhere.
    if (liesInSomeFolder(named)) return [...scopes, FOLDER_SCOPE + unknownValue('its folder')];
    const folder = idIn(named, FOLDER_SCOPE);
    const ancestors = folder === undefined ? [] : this.folders.lineage(folder).slice(1);
    return [...scopes, ...ancestors.map((uid) => FOLDER_SCOPE + uid)];
  }

  private byUid(scope: string): string {
    if (scope === 'folders:id:0') return FOLDER_SCOPE + GENERAL_FOLDER;
    const [, kind, attribute, value] = /^(folders:|dashboards:|datasources:)(id|name):(.+)$/s.exec(scope) ?? [];
    if (kind === undefined || (attribute === 'name' && !DATA_SOURCE_SCOPE.startsWith(kind))) return scope;
    const found = this.organization.resources.find(
      (resource) =>
        SCOPE_PREFIX[resource.kind].startsWith(kind) && (attribute === 'id' ? resource.id : resource.title) === value,
    );
    return found ? resourceScope(found) : scope;
  }

  /** `folder Payments`. The uid is added where the title would not tell two apart. */
  describeResource({ kind, title, uid }: Resource): string {
    const name = `${kind} ${title ?? uid}`;
    return (this.namesakes.get(name)?.length ?? 0) > 1 ? `${name} (${uid})` : name;
  }

  /** `folder Payments`, `every data source`, or the scope itself. */
  describeScope(scope: string): string {
    const principal = this.principalAt(scope);
    if (principal) return describePrincipal(principal.key);
    const resource = this.resourceAt(scope);
    if (resource) return this.describeResource(resource);
    if (scope === '*') return 'everything';
    if (scope === FOLDER_SCOPE + GENERAL_FOLDER) return 'the General folder';
    const noun = PLURALS.get(kindOf(scope));
    const [, id] = /^[^:]+:(?:u?id:)?(\*)$/.exec(scope) ?? /^[^:]+:u?id:(.+)$/s.exec(scope) ?? [];
    if (noun === undefined || id === undefined) return scope;
    if (id === '*') return `every ${noun}`;
    return `${noun} ${(scope.startsWith(RECEIVER_SCOPE) && contactPointName(id)) || id}`;
  }
}
