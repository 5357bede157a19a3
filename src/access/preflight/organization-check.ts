import { Catalog } from '../../catalog/catalog';
import type { Permission } from '../../catalog/permission';
import { resourceScope } from '../../catalog/resource-kinds';
import type { ProblemLevel } from '../../model/checks/problem';
import { FolderTree } from '../../model/folder-tree';
import { emptyOrganization, type AccessModel, type Organization } from '../../model/model';
import { indexBy } from '../../support/collections';
import { expressionOf, hasUnknown, replaceUnknown } from '../../support/unknown';
import { quote } from '../../support/words';
import { Directory } from '../engine/directory';
import { Counterparts } from '../server/counterparts';
import { Credentials } from './credentials';
import type { Caller, PreflightInput } from './input';
import type { VerdictBuilder } from './verdict';

/** What it takes to list one kind of object. */
export interface Listing {
  readonly noun: string;
  readonly action: string;
  /** The prefix of its scopes. */
  readonly prefix: string;
}

/** One organization of the code, beside the one on the server that it is deployed to. */
export class OrganizationCheck {
  readonly code: Organization;
  readonly live: Organization;
  readonly deployed: Organization;
  readonly dropped: Organization;
  readonly counterparts: Counterparts;
  readonly credentials: Credentials;
  /** The server's. */
  readonly catalog: Catalog;
  readonly codeTree: FolderTree;
  private readonly values = new Map<string | undefined, string>();
  private readonly skippedIds: readonly string[];

  /** `isOwn`: it is the credentials' own organization, from which global roles are managed. */
  constructor(
    readonly input: PreflightInput,
    readonly verdict: VerdictBuilder,
    readonly caller: Caller,
    ids: { readonly code: number; readonly live: number },
    readonly isOwn: boolean,
  ) {
    const organizationOf = ({ organizations }: AccessModel, id: number): Organization =>
      organizations.find((organization) => organization.id === id) ?? emptyOrganization(id);
    const inState = (model: AccessModel): Organization => {
      // The state gives the credentials' own organization as its real id, or as none.
      const parts = [...new Set([ids.code, ids.live])].map((id) => organizationOf(model, id));
      return {
        id: ids.code,
        principals: parts.flatMap(({ principals }) => principals),
        holderLists: parts.flatMap(({ holderLists }) => holderLists),
        resources: parts.flatMap(({ resources }) => resources),
      };
    };
    this.code = organizationOf(input.code, ids.code);
    this.live = organizationOf(input.live.model, ids.live);
    this.deployed = inState(input.deployed.all);
    this.dropped = inState(input.deployed.dropped);
    this.counterparts = new Counterparts(this.live);
    this.catalog = Catalog.of(input.live.model.target);
    this.codeTree = new FolderTree(this.code);

    // A folder stays where it is until the deploy moves it, so the server's parent overrides the code's.
    const resources = indexBy([...this.code.resources, ...this.live.resources], resourceScope);
    const directory = new Directory({ ...this.live, resources: [...resources.values()] });
    this.credentials = new Credentials(caller.held, ids.live, (scope) => directory.resolve(scope), verdict);
    this.learnPlaceholders();
    this.skippedIds = [
      ...this.code.principals
        .filter((each) => each.optional && !this.counterparts.principal(each))
        .map(({ id = '' }) => id),
      ...this.code.resources.filter((each) => each.optional && !this.counterparts.resource(each)).map(({ uid }) => uid),
    ].filter(hasUnknown);
  }

  /** Puts in the ids and uids that Terraform would look up. A new object's id can be anything, so it becomes `*`. */
  fill(text: string): string {
    return replaceUnknown(text, (expression) => this.values.get(expression));
  }

  /** Leaves out those that the deploy skips with a missing optional reference. */
  fillScopes(permissions: readonly Permission[]): Permission[] {
    return permissions
      .filter(({ scope }) => !this.skippedIds.some((id) => scope.includes(id)))
      .map(({ action, scope }) => ({ action, scope: this.fill(scope) }));
  }

  /** `team "sre"`, with the organization where that is not the credentials' own. */
  describe(noun: string, name: string): string {
    return `${noun} ${quote(name)}${this.isOwn ? '' : ` in organization ${this.live.id}`}`;
  }

  /**
   * The level for a missing right that the admin of a team or account would have. It is only a warning where Grafana makes
   * the creator the admin, which it does for a person unless a setting turns that off.
   */
  levelForAdminOf(isNew: boolean): ProblemLevel {
    return isNew && this.input.live.server.auth === 'basic' ? 'warning' : 'error';
  }

  seesAll({ action, prefix }: Listing): boolean {
    return this.credentials.hold(action, `${prefix}*`);
  }

  private learnPlaceholders(): void {
    for (const principal of this.code.principals) {
      for (const id of [principal.id ?? '', ...(principal.otherIds ?? [])])
        this.values.set(expressionOf(id), this.counterparts.principal(principal)?.id ?? '*');
    }
    for (const resource of this.code.resources.filter(({ byName }) => byName)) {
      const uid = this.counterparts.resource(resource)?.uid;
      if (uid !== undefined) this.values.set(expressionOf(resource.uid), uid);
    }
  }
}
