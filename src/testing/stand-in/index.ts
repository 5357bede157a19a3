import { Catalog } from '../../catalog/catalog';
import { InputError } from '../../support/errors';
import { choiceOf, quote } from '../../support/words';
import { Api } from './http/api';
import { Listener } from './http/listener';
import { refuseUnknownFeatures } from './licence';
import type {
  StandInAlertRuleProps,
  StandInDashboardProps,
  StandInDataSourceProps,
  StandInFault,
  StandInFolderProps,
  StandInGrafanaProps,
  StandInHoldersProps,
  StandInLabelRulesProps,
  StandInLeaverProps,
  StandInNotificationProps,
  StandInRequest,
  StandInResource,
  StandInRoleProps,
  StandInServiceAccountProps,
  StandInSignInProps,
  StandInTeamProps,
  StandInUserProps,
} from './props';
import { Refusal } from './refusal';
import { OAUTH_PROVIDERS } from './routes/sign-in';
import { organizationOf, requireOrgRole, requireText, Seeder } from './seeder';
import { grantsOf, stateOf, type StandInState } from './state';
import type { User } from './store/entities';
import { ServerStore, MAIN_ORG_ID } from './store/server-store';

/**
 * A test double for the access routes of Grafana's HTTP API, in memory and on loopback. It follows Grafana's
 * documentation, so a deploy that passes here is a rehearsal and no proof.
 *
 * The `add`, `put` and `set` methods change it directly, as somebody else would behind Terraform's back.
 */
export class StandInGrafana {
  /** A service account token of organization 1 that holds every action, and may manage global and basic roles. */
  readonly token: string;
  /** `user:password` of the user `admin`, a Grafana Admin who is Admin of every organization. */
  readonly basicAuth: string;
  /** How long each request waits before it is handled. */
  latencyMs = 0;
  /** Called once a request has taken effect, before its answer is sent. `stop` rethrows what it throws. */
  onRequest?: ((request: StandInRequest) => void) | undefined;

  private readonly api: Api;
  private readonly listener: Listener;
  private readonly hookErrors: unknown[] = [];
  private answered: StandInRequest[] = [];
  private origin = '';

  private constructor(
    private readonly store: ServerStore,
    private readonly basePath: string,
  ) {
    this.token = store.deployerToken;
    this.basicAuth = basicAuthOf(store.admin);
    this.api = new Api(store, basePath);
    this.listener = new Listener({
      latencyMs: () => this.latencyMs,
      exchange: (request, body) => {
        const exchange = this.api.exchange(request, body);
        this.note(exchange.record);
        return exchange;
      },
    });
  }

  /** Listens on a free port of 127.0.0.1, until `stop`. */
  static async start(props: StandInGrafanaProps = {}): Promise<StandInGrafana> {
    const { version = '13.0', edition = 'enterprise', basePath = '', latencyMs = 0 } = props;
    if (edition !== 'enterprise' && edition !== 'oss') {
      throw new InputError(`${quote(edition)} is not an edition. Write "enterprise" or "oss".`);
    }
    if (!/^(\/[\w~-][\w.~-]*)*\/?$/.test(basePath)) {
      throw new InputError(`${quote(basePath)} is not a base path. Write one like "/grafana".`);
    }
    if (!Number.isFinite(latencyMs) || latencyMs < 0) throw new InputError('Give "latencyMs" of 0 or more.');

    const {
      adminEmail = 'stand-in-admin@example.com',
      postReplacesGrants = false,
      unlicensed = [],
      anonymousRole,
    } = props;
    requireText({ adminEmail });
    refuseUnknownFeatures(unlicensed);
    if (anonymousRole !== undefined) requireOrgRole(anonymousRole);

    const store = new ServerStore(Catalog.of({ version, edition }), {
      adminEmail,
      postReplacesGrants,
      unlicensed,
      anonymousRole,
    });
    const standIn = new StandInGrafana(store, basePath.replace(/\/$/, ''));
    standIn.latencyMs = latencyMs;
    standIn.origin = await standIn.listener.start();
    return standIn;
  }

  /** With the base path, and no slash at the end. */
  get url(): string {
    return this.origin + this.basePath;
  }

  /** The requests answered so far, oldest first. */
  get requests(): readonly StandInRequest[] {
    return [...this.answered];
  }

  /** Drops open connections. `state` and `requests` can still be read. */
  async stop(): Promise<void> {
    await this.listener.stop();
    if (this.hookErrors.length > 0) throw this.hookErrors.splice(0)[0];
  }

  /** Returns its id. */
  addOrganization(name: string): number {
    return asInput('addOrganization', () => {
      requireText({ name });
      return this.store.addOrganization(name).id;
    });
  }

  /** Returns the user's id. */
  addUser(props: StandInUserProps): number {
    return asInput('addUser', () => this.seeder(props).addUser(props));
  }

  /** `user:password` of a user, to ask the stand-in what that user may do. */
  basicAuthOf(props: StandInLeaverProps): string {
    return asInput('basicAuthOf', () => basicAuthOf(this.seeder(props).user(props.email).user));
  }

  /** Takes a user out of the organization, with its memberships, roles and grants. */
  removeUser(props: StandInLeaverProps): void {
    asInput('removeUser', () => this.seeder(props).removeUser(props));
  }

  /**
   * Runs team sync for one user, which Grafana does only at sign-in. The user joins each team that one of its groups is
   * mapped to, and leaves the others that team sync had put it in.
   */
  signIn(props: StandInSignInProps): void {
    asInput('signIn', () => this.seeder(props).signIn(props));
  }

  /** Returns its id. */
  addTeam(props: StandInTeamProps): number {
    return asInput('addTeam', () => this.seeder(props).addTeam(props));
  }

  /** Returns its id, and a service account token that may do only what the account may. */
  addServiceAccount(props: StandInServiceAccountProps): { id: number; token: string } {
    return asInput('addServiceAccount', () => this.seeder(props).addServiceAccount(props));
  }

  /** A top-level folder gets the default grants. */
  addFolder(props: StandInFolderProps): void {
    asInput('addFolder', () => this.seeder(props).addFolder(props));
  }

  /** Makes its folder count as not empty. One in no folder gets the default grants. */
  addDashboard(props: StandInDashboardProps): void {
    asInput('addDashboard', () => this.seeder(props).addDashboard(props));
  }

  /** Its folder can then be deleted only by force. */
  addAlertRule(props: StandInAlertRuleProps): void {
    asInput('addAlertRule', () => this.seeder(props).addAlertRule(props));
  }

  /** It gets the default grants. */
  addDataSource(props: StandInDataSourceProps): void {
    asInput('addDataSource', () => this.seeder(props).addDataSource(props));
  }

  /** From Grafana 11.5 it is listed, and gets the default grants. */
  addContactPoint(props: StandInNotificationProps): void {
    asInput('addContactPoint', () => this.seeder(props).addNotification('contact point', props));
  }

  /** It gets the default grants. It takes Grafana 13, where each organization starts with the tree `user-defined`. */
  addPolicyTree(props: StandInNotificationProps): void {
    asInput('addPolicyTree', () => this.seeder(props).addNotification('policy tree', props));
  }

  /**
   * Creates or changes the role of that name without validating it. The actions of a fixed, plugin or basic role become
   * valid ones, as when a plugin is installed.
   */
  putRole(props: StandInRoleProps): void {
    asInput('putRole', () => this.seeder(props).putRole(props));
  }

  /** Replaces a role's holders. */
  setHolders(props: StandInHoldersProps): void {
    asInput('setHolders', () => this.seeder(props).setHolders(props));
  }

  /** Replaces the grants on a resource, as in `{ 'team:sre': 'Edit', 'basic:Viewer': 'View' }`. */
  setGrants(resource: StandInResource, grants: Readonly<Record<string, string>>): void {
    asInput('setGrants', () => this.seeder(resource).setGrants(resource, grants));
  }

  /**
   * Replaces a data source's label rules. The stand-in keeps them, and has no data to filter.
   * @experimental
   */
  setLabelRules(props: StandInLabelRulesProps): void {
    asInput('setLabelRules', () => this.seeder(props).setLabelRules(props));
  }

  /**
   * Switches an OAuth provider on, with settings as Grafana's API names them, such as `{ roleAttributePath: "'Editor'" }`.
   * The stand-in keeps them, and `signIn` changes no basic role.
   * @experimental
   */
  setSignInSettings(provider: string, settings: Readonly<Record<string, unknown>>): void {
    if (!OAUTH_PROVIDERS.includes(provider))
      throw new InputError(
        `setSignInSettings: ${quote(provider)} is not an OAuth provider. Write ${choiceOf(OAUTH_PROVIDERS)}.`,
      );
    this.store.signIns.set(provider, { enabled: true, ...settings });
  }

  /** The grants that are set on the resource itself, in the form that `setGrants` takes. */
  grantsOn(resource: StandInResource): Record<string, string> {
    return asInput('grantsOn', () => grantsOf(this.seeder(resource).resource(resource)));
  }

  /** A copy of what one organization holds now: organization 1, unless another is named. */
  state(orgId: number = MAIN_ORG_ID): StandInState {
    return asInput('state', () => stateOf(this.store, organizationOf(this.store, orgId)));
  }

  /** Empties `requests`. */
  clearRequests(): void {
    this.answered = [];
  }

  /** Answers the next matching requests with an error. Of several faults that match, the oldest comes first. */
  failNext(fault: StandInFault): void {
    this.api.faults.add(fault);
  }

  private seeder({ orgId }: { readonly orgId?: number }): Seeder {
    return new Seeder(this.store, orgId);
  }

  private note(request: StandInRequest): void {
    this.answered.push(request);
    try {
      this.onRequest?.(request);
    } catch (error) {
      this.hookErrors.push(error);
    }
  }
}

function basicAuthOf({ login, password }: User): string {
  return `${login}:${password}`;
}

/** What the routes would refuse is, from a test's own call, a mistake in its input. */
function asInput<T>(method: string, run: () => T): T {
  try {
    return run();
  } catch (error) {
    if (error instanceof Refusal || error instanceof InputError) throw new InputError(`${method}: ${error.message}`);
    throw error;
  }
}
