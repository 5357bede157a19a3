import { Catalog } from '../../catalog/catalog';
import { hasGrantList, isDefaultGrant } from '../../model/grants';
import type { AccessModel, Grant, Resource } from '../../model/model';
import { describePrincipal, principalKind, principalScope, type PrincipalKey } from '../../model/principal';
import { groupBy } from '../../support/collections';
import { listOf } from '../../support/words';
import { OrgAccess } from '../org-access';
import type { OrganizationFacts } from './server-facts';

const MOST_NAMED = 10;

/** The uids of the folders that a deploy may have created. */
export function ownedFolders({ organizations }: AccessModel): Set<string> {
  const resources = organizations.flatMap((organization) => organization.resources);
  return new Set(resources.filter(({ kind, owned }) => kind === 'folder' && owned).map(({ uid }) => uid));
}

/** The grants in one organization that are no drift, although the code does not make them. */
export class ExpectedGrants {
  private readonly explained: { readonly folder: string; readonly why: string }[] = [];
  private access: OrgAccess | undefined;

  constructor(
    private readonly live: AccessModel,
    private readonly orgId: number,
    private readonly facts: OrganizationFacts,
  ) {}

  on(stated: Resource, actual: Resource): Grant[] {
    const named = new Set(stated.grants.map(({ holder }) => holder));
    const others = actual.grants.filter(({ holder }) => !named.has(holder));
    if (actual.kind === 'folder' && stated.owned) return this.ofCreator(stated, actual, others);
    if (stated.exclusive) return [];
    const defaults = others.filter((grant) => isDefaultGrant(actual.kind, grant));
    // A data source that the code does not make private may keep Grafana's defaults, or not.
    if (actual.kind !== 'folder') return defaults;

    const manager = this.facts.folderManagers?.get(actual.uid);
    if (!manager) return [];
    return manager.isPlugin && !hasGrantList(stated)
      ? this.explain(actual, others, `The grants of ${manager.name} on its folders are not compared`)
      : this.explain(actual, defaults, `Grafana's default grants are expected on the folders of ${manager.name}`);
  }

  notes(): string[] {
    return [...groupBy(this.explained, ({ why }) => why)].map(
      ([why, same]) =>
        `${why}: ${listOf(
          same.map(({ folder }) => folder),
          MOST_NAMED,
        )}.`,
    );
  }

  private ofCreator({ exclusive }: Resource, actual: Resource, others: readonly Grant[]): Grant[] {
    const creator = this.deployerOf(actual);
    const grants = others.filter(({ holder, level }) => holder === creator && level === 'Admin');
    if (!creator || grants.length === 0 || (exclusive && this.seesOwnGrants(creator))) return [];
    return this.explain(
      actual,
      grants,
      `Grafana made ${describePrincipal(creator)} Admin of the folders that it created`,
    );
  }

  /** A whole list removes only the grants that Grafana shows to whoever deploys it. */
  private seesOwnGrants(key: PrincipalKey): boolean {
    if (this.live.target.edition === 'oss') return true;
    this.access ??= new OrgAccess(this.live, this.orgId);
    const action = principalKind(key) === 'user' ? 'org.users:read' : 'serviceaccounts:read';
    return this.access.allows(key, action, principalScope(this.access.directory.principals.get(key) ?? { key }));
  }

  /** A person who made a folder by hand is not taken for the one who deploys. */
  private deployerOf({ uid }: Resource): PrincipalKey | undefined {
    const { callerKey, folderCreators } = this.facts;
    const creator = folderCreators?.get(uid) ?? callerKey;
    if (creator && principalKind(creator) === 'service-account') {
      return Catalog.of(this.live.target).version.has('service accounts administer the folders that they create')
        ? creator
        : undefined;
    }
    return creator === callerKey ? creator : undefined;
  }

  private explain({ title, uid }: Resource, grants: Grant[], why: string): Grant[] {
    if (grants.length > 0) this.explained.push({ folder: title ?? uid, why });
    return grants;
  }
}
