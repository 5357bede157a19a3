import { Catalog } from '../../catalog/catalog';
import { RESOURCE_KINDS } from '../../catalog/resource-kinds';
import { accountFinder, type AccountFinder } from '../../model/accounts';
import { hasGrantList, isDefaultGrant } from '../../model/grants';
import { isCreated, type AccessModel, type Grant, type Organization, type Resource } from '../../model/model';
import { describePrincipal, principalKind, principalScope, type PrincipalKey } from '../../model/principal';
import { groupBy } from '../../support/collections';
import { listOf } from '../../support/words';
import { OrgAccess } from '../engine/org-access';
import type { OrganizationFacts } from '../server/facts';

const MOST_NAMED = 10;

/** The uids of the folders that a deploy may have created. */
export function ownedFolders({ organizations }: AccessModel): Set<string> {
  const resources = organizations.flatMap((organization) => organization.resources);
  return new Set(resources.filter(({ kind, owned }) => kind === 'folder' && owned).map(({ uid }) => uid));
}

/** The grants in one organization that are no drift, although the code does not make them. */
export class ExpectedGrants {
  private readonly explained: { readonly name: string; readonly why: string }[] = [];
  private readonly orgId: number;
  private readonly accountOf: AccountFinder;
  private built: OrgAccess | undefined;

  constructor(
    private readonly live: AccessModel,
    code: Organization,
    private readonly facts: OrganizationFacts,
  ) {
    this.orgId = code.id;
    this.accountOf = accountFinder(code);
  }

  private get access(): OrgAccess {
    return (this.built ??= new OrgAccess(this.live, this.orgId));
  }

  on(stated: Resource, actual: Resource): Grant[] {
    const named = new Set(stated.grants.map(({ holder }) => holder));
    const others = actual.grants.filter(({ holder }) => !named.has(holder));
    if (actual.kind === 'folder' && stated.owned) return this.ofCreator(stated, actual, others);
    if (stated.exclusive) return [];
    const defaults = others.filter((grant) => isDefaultGrant(actual.kind, grant));
    // A data source that the code does not make private may keep Grafana's defaults, or not.
    if (actual.kind === 'data source') return defaults;
    if (actual.kind !== 'folder') {
      // A dashboard gets the defaults only at the top. In a folder they open what that folder keeps closed.
      const mayHaveDefaults = !actual.parent && stated.defaultGrants !== 'removed';
      return [...(mayHaveDefaults ? defaults : []), ...this.ofLikelyCreator(actual, others)];
    }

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
          same.map(({ name }) => name),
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

  /** Grafana makes whoever creates a dashboard, account, contact point or policy tree its Admin. */
  private ofLikelyCreator(actual: Resource, others: readonly Grant[]): Grant[] {
    const creator = this.likelyCreatorOf(actual);
    const grants = others.filter(({ holder, level }) => holder === creator && level === 'Admin');
    if (!creator || grants.length === 0) return [];
    const name = `${describePrincipal(creator)} on ${actual.kind} ${actual.title ?? actual.uid}`;
    this.explained.push({ name, why: "Taken for the Admin grant that Grafana gives a resource's creator" });
    return grants;
  }

  /** Where Grafana does not tell, it is the one person or account that has Admin, if that one may make such a thing. */
  private likelyCreatorOf(actual: Resource): PrincipalKey | undefined {
    const { kind, uid, grants } = actual;
    const { callerKey, dashboardCreators } = this.facts;
    if (kind === 'dashboard' && dashboardCreators?.has(uid)) return dashboardCreators.get(uid) ?? undefined;
    const kinds = kind === 'service account' ? ['user'] : ['user', 'service-account'];
    const admins = grants
      .filter(({ holder, level }) => level === 'Admin' && kinds.includes(principalKind(holder)))
      .map(({ holder }) => holder);
    const account = this.accountOf(actual);
    if (isCreated(account)) return admins.find((key) => key === callerKey);
    const [only, ...more] = admins;
    return only && more.length === 0 && this.access.allows(only, RESOURCE_KINDS[kind].createAction) ? only : undefined;
  }

  /** A whole list removes only the grants that Grafana shows to whoever deploys it. */
  private seesOwnGrants(key: PrincipalKey): boolean {
    if (this.live.target.edition === 'oss') return true;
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
    if (grants.length > 0) this.explained.push({ name: title ?? uid, why });
    return grants;
  }
}
