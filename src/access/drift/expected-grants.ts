import { Catalog } from '../../catalog/catalog';
import { hidesCreatingAccount, makesCreatorAdmin } from '../../catalog/creator-grant';
import { RESOURCE_KINDS } from '../../catalog/resource-kinds';
import { FOLDER_SCOPE, GENERAL_FOLDER } from '../../catalog/scope';
import type { Version } from '../../catalog/version';
import { accountFinder, type AccountFinder } from '../../model/accounts';
import { hasGrantList, isDefaultGrant } from '../../model/grants';
import { resourceKey } from '../../model/merge';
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
  private readonly version: Version;
  private built: OrgAccess | undefined;

  constructor(
    private readonly live: AccessModel,
    code: Organization,
    private readonly facts: OrganizationFacts,
  ) {
    this.orgId = code.id;
    this.version = Catalog.of(live.target).version;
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
    const told = this.deployerOf(actual, others);
    // On a private folder, a guess would excuse the very grant that it is meant to keep out.
    const creator = told ?? (exclusive ? undefined : this.untoldAccountOf('folder', actual, others));
    const grants = others.filter(({ holder, level }) => holder === creator && level === 'Admin');
    if (!creator || grants.length === 0 || (exclusive && this.seesOwnGrants(creator))) return [];
    return this.explain(
      actual,
      grants,
      told
        ? `Grafana made ${describePrincipal(creator)} Admin of the folders that it created`
        : `As their only Admin, ${describePrincipal(creator)} is taken for the creator of these folders`,
    );
  }

  /** Grafana makes whoever creates a dashboard, account, contact point or policy tree its Admin. */
  private ofLikelyCreator(actual: Resource, others: readonly Grant[]): Grant[] {
    const creator = this.likelyCreatorOf(actual, others);
    const grants = others.filter(({ holder, level }) => holder === creator && level === 'Admin');
    if (!creator || grants.length === 0) return [];
    const name = `${describePrincipal(creator)} on ${actual.kind} ${actual.title ?? actual.uid}`;
    this.explained.push({ name, why: "Taken for the Admin grant that Grafana gives a resource's creator" });
    return grants;
  }

  /** Where Grafana does not tell, it is the one person or account that has Admin, if that one may make such a thing. */
  private likelyCreatorOf(actual: Resource, others: readonly Grant[]): PrincipalKey | undefined {
    const { kind, grants } = actual;
    const told = this.facts.creators?.get(resourceKey(actual));
    if (told === 'untold') return this.untoldAccountOf('dashboard', actual, others);
    if (told) return adminsIn(others).find((key) => told.includes(key));
    const admins = adminsIn(grants).filter((key) => kind !== 'service account' || !isServiceAccount(key));
    if (isCreated(this.accountOf(actual))) return admins.find((key) => key === this.facts.callerKey);
    return this.onlyCreatorAmong(admins, actual);
  }

  /** The service account behind an "Anonymous", on a release that both hides it and makes it Admin. */
  private untoldAccountOf(
    kind: 'folder' | 'dashboard',
    actual: Resource,
    others: readonly Grant[],
  ): PrincipalKey | undefined {
    const isPossible =
      this.facts.creators?.get(resourceKey(actual)) === 'untold' &&
      hidesCreatingAccount(this.version, kind) &&
      makesCreatorAdmin(this.version, { kind, creator: 'service account', isNested: Boolean(actual.parent) });
    const only = isPossible ? this.onlyCreatorAmong(adminsIn(others), actual) : undefined;
    return only && isServiceAccount(only) ? only : undefined;
  }

  private onlyCreatorAmong(admins: readonly PrincipalKey[], { kind, parent }: Resource): PrincipalKey | undefined {
    const [only, ...more] = admins;
    // Admin on a folder itself allows creating folders inside it, which says nothing of who made it.
    const isScoped = kind === 'folder' && this.version.has('folders:create takes a scope');
    const where = isScoped ? FOLDER_SCOPE + (parent ?? GENERAL_FOLDER) : '';
    return only && more.length === 0 && this.access.allows(only, RESOURCE_KINDS[kind].createAction, where)
      ? only
      : undefined;
  }

  /** A whole list removes only the grants that Grafana shows to whoever deploys it. */
  private seesOwnGrants(key: PrincipalKey): boolean {
    if (this.live.target.edition === 'oss') return true;
    const action = principalKind(key) === 'user' ? 'org.users:read' : 'serviceaccounts:read';
    return this.access.allows(key, action, principalScope(this.access.directory.principals.get(key) ?? { key }));
  }

  /** A person who made a folder by hand is not taken for the one who deploys. */
  private deployerOf(actual: Resource, others: readonly Grant[]): PrincipalKey | undefined {
    const { callerKey, creators } = this.facts;
    const told = creators?.get(resourceKey(actual)) ?? 'untold';
    // At the top level, since a nested folder may have got its grant under an earlier release.
    const countsAccounts = makesCreatorAdmin(this.version, {
      kind: 'folder',
      creator: 'service account',
      isNested: false,
    });
    return adminsIn(others)
      .filter((key) => (told === 'untold' ? key === callerKey : told.includes(key)))
      .find((key) => (isServiceAccount(key) ? countsAccounts : key === callerKey));
  }

  private explain({ title, uid }: Resource, grants: Grant[], why: string): Grant[] {
    if (grants.length > 0) this.explained.push({ name: title ?? uid, why });
    return grants;
  }
}

/** The people and service accounts that have Admin. */
function adminsIn(grants: readonly Grant[]): PrincipalKey[] {
  return grants
    .filter(({ holder, level }) => level === 'Admin' && (principalKind(holder) === 'user' || isServiceAccount(holder)))
    .map(({ holder }) => holder);
}

function isServiceAccount(key: PrincipalKey): boolean {
  return principalKind(key) === 'service-account';
}
