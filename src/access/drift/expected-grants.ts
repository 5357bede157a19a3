import type { Version } from '../../catalog/version';
import { hasGrantList, isDefaultGrant } from '../../model/grants';
import type { AccessModel, Grant, Resource } from '../../model/model';
import { describePrincipal, principalKind, type PrincipalKey } from '../../model/principal';
import { listOf } from '../../support/words';
import { groupBy } from '../../support/collections';
import type { OrganizationFacts } from './server-facts';

const MOST_NAMED = 10;

/** The uids of the folders that a deploy makes, and on which it leaves the grant that Grafana gives their creator. */
export function foldersWithCreatorGrants({ organizations }: AccessModel): Set<string> {
  const resources = organizations.flatMap((organization) => organization.resources);
  return new Set(resources.filter(keepsCreatorGrant).map(({ uid }) => uid));
}

function keepsCreatorGrant({ kind, owned, exclusive }: Resource): boolean {
  return kind === 'folder' && owned === true && !exclusive;
}

/** The grants in one organization that are no drift, although the code does not make them. */
export class ExpectedGrants {
  private readonly explained: { readonly folder: string; readonly why: string }[] = [];

  constructor(
    private readonly facts: OrganizationFacts,
    private readonly version: Version,
  ) {}

  on(stated: Resource, actual: Resource): Grant[] {
    if (stated.exclusive) return [];
    const named = new Set(stated.grants.map(({ holder }) => holder));
    const others = actual.grants.filter(({ holder }) => !named.has(holder));
    const defaults = others.filter((grant) => isDefaultGrant(actual.kind, grant));
    // A data source that the code does not make private may keep Grafana's defaults, or not.
    if (actual.kind !== 'folder') return defaults;

    const manager = this.facts.folderManagers?.get(actual.uid);
    if (manager?.isPlugin && !hasGrantList(stated))
      return this.explain(actual, others, `The grants of ${manager.name} on its folders are not compared`);
    if (manager)
      return this.explain(actual, defaults, `Grafana's default grants are expected on the folders of ${manager.name}`);
    const creator = keepsCreatorGrant(stated) ? this.deployerOf(actual) : undefined;
    if (!creator) return [];
    const grants = others.filter(({ holder, level }) => holder === creator && level === 'Admin');
    return this.explain(
      actual,
      grants,
      `Grafana made ${describePrincipal(creator)} Admin of the folders that it created`,
    );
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

  /** A person who made a folder by hand is not taken for the one who deploys. */
  private deployerOf({ uid }: Resource): PrincipalKey | undefined {
    const { callerKey, folderCreators } = this.facts;
    const creator = folderCreators?.get(uid) ?? callerKey;
    if (creator && principalKind(creator) === 'service-account') {
      return this.version.has('service accounts administer the folders that they create') ? creator : undefined;
    }
    return creator === callerKey ? creator : undefined;
  }

  private explain({ title, uid }: Resource, grants: Grant[], why: string): Grant[] {
    if (grants.length > 0) this.explained.push({ folder: title ?? uid, why });
    return grants;
  }
}
