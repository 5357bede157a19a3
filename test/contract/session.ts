import { randomBytes } from 'node:crypto';
import type { Feature } from '../../src/catalog/features';
import { Version } from '../../src/catalog/version';
import { Client } from '../../src/sources/live/http/client';
import { readConnection } from '../../src/sources/live/http/connection';
import type { LicensedFeature } from '../../src/sources/live/licence';
import { readServer, type Server } from '../../src/sources/live/server';
import { hasProvider } from '../e2e/tools';
import type { Target } from './target';

export interface Reply {
  readonly status: number;
  readonly body: any;
}

/** Takes a method and a path below `/api`, such as `GET /teams/search`, or one from `/apis`. */
export type Api = (request: string, body?: unknown) => Promise<Reply>;

/** What a test cannot run without. */
export interface Needs {
  readonly licence?: LicensedFeature;
  readonly feature?: Feature;
  readonly auth?: 'basic';
  readonly basicRoles?: true;
  /** The test deploys, with this release of the provider or a later one. */
  readonly provider?: string;
}

export const ROLES = '/access-control/roles';
const PREFIX = `contract-${randomBytes(4).toString('hex')}`;
const TIMEOUT_MILLISECONDS = 30_000;
let lastNumber = 0;

export async function describeServer({ url, auth, expectsLicence }: Target): Promise<Server> {
  const server = await Client.with(readConnection({ GRAFANA_URL: url, GRAFANA_AUTH: auth }), () => {}, readServer);
  if (expectsLicence && !server.licence.has('role API'))
    throw new Error(`${url} has no role API. Check that its licence is valid, and is for its root_url.`);
  return server;
}

export function reasonToSkip(
  target: Target,
  server: Server,
  { licence, feature, auth, basicRoles, provider }: Needs,
): string | undefined {
  if (licence && !server.licence.has(licence)) return `the server has no ${licence}`;
  if (feature && !Version.parse(server.version).has(feature)) return `Grafana ${server.version} lacks: ${feature}`;
  if (auth && server.auth !== auth) return 'it takes user:password';
  if (basicRoles && !target.mayEditBasicRoles)
    return 'it edits a basic role, which takes CONTRACT_EDIT_BASIC_ROLES=yes';
  if (provider && process.env.SKIP_E2E === '1') return 'it deploys, and SKIP_E2E is 1';
  if (provider && !hasProvider(provider)) return `it needs provider ${provider}`;
  return undefined;
}

/** One test's access to the server. Whatever is created through it is deleted by `cleanUp`, also by a request that should have failed. */
export class Session {
  readonly api: Api;
  private readonly undos: { readonly request: string; readonly body?: unknown }[] = [];

  constructor(
    readonly target: Target,
    readonly server: Server,
  ) {
    this.api = this.as(target.auth);
  }

  has(feature: Feature): boolean {
    return Version.parse(this.server.version).has(feature);
  }

  /** A name or uid that nothing else has. */
  name(): string {
    return `${PREFIX}-${++lastNumber}`;
  }

  as(auth: string): Api {
    return async (request, body) => {
      const reply = await this.send(auth, request, body);
      const deletion = reply.status < 300 ? deletionOf(request, reply.body) : undefined;
      if (deletion) this.undoWith(`DELETE ${deletion}`);
      return reply;
    };
  }

  /** The body of a request that a test only prepares with. */
  async must(request: string, body?: unknown): Promise<any> {
    const reply = await this.api(request, body);
    if (reply.status >= 300)
      throw new Error(`${request} was answered with ${reply.status}. May the credentials do that?`);
    return reply.body;
  }

  folder(fields: object = {}): Promise<any> {
    return this.must('POST /folders', { uid: this.name(), title: this.name(), ...fields });
  }

  dashboard(folderUid?: string): Promise<any> {
    return this.must('POST /dashboards/db', { dashboard: { uid: this.name(), title: this.name() }, folderUid });
  }

  /** The path that lists `receivers` or `routingtrees`. */
  notifications(plural: string): string {
    const { cloudNamespace, orgId } = this.server;
    const version = this.has('policy tree permissions') ? 'v1beta1' : 'v0alpha1';
    const namespace = cloudNamespace ?? (orgId === 1 ? 'default' : `org-${orgId}`);
    return `/apis/notifications.alerting.grafana.app/${version}/namespaces/${namespace}/${plural}`;
  }

  async team(): Promise<number> {
    return (await this.must('POST /teams', { name: this.name() })).teamId;
  }

  role(fields: object = {}): Promise<any> {
    return this.must(`POST ${ROLES}`, { uid: this.name(), name: this.name(), version: 1, ...fields });
  }

  /** A new service account, and a client with its token. The token goes with the account, and expires by itself. */
  async account(role: string, permissions?: object[]): Promise<{ id: number; token: string; api: Api }> {
    const { id } = await this.must('POST /serviceaccounts', { name: this.name(), role });
    if (permissions) await this.assign((await this.role({ permissions })).uid, { service_accounts: [id] });
    const token = await this.token(id);
    return { id, token, api: this.as(token) };
  }

  async token(accountId: number): Promise<string> {
    return (await this.must(`POST /serviceaccounts/${accountId}/tokens`, { name: this.name(), secondsToLive: 900 }))
      .key;
  }

  assign(uid: string, holders: object): Promise<any> {
    return this.must(`PUT ${ROLES}/${uid}/assignments`, { users: [], teams: [], service_accounts: [], ...holders });
  }

  /** The levels set on a resource itself, by basic role, `team:ID` or `user:ID`. */
  async grants(resource: string): Promise<Record<string, string>> {
    const rows: any[] = await this.must(`GET /access-control/${resource}`);
    const holderOf = (row: any) => row.builtInRole || (row.teamId ? `team:${row.teamId}` : `user:${row.userId}`);
    return Object.fromEntries(
      rows.filter((row) => row.isManaged && !row.isInherited).map((row) => [holderOf(row), row.permission]),
    );
  }

  undoWith(request: string, body?: unknown): void {
    this.undos.push({ request, body });
  }

  /** Tries everything, newest first, and then names what is left. */
  async cleanUp(): Promise<void> {
    const failed: string[] = [];
    await this.findDeployed().catch(() => failed.push(`delete the teams and service accounts named ${PREFIX}-…`));
    for (const { request, body } of this.undos.splice(0).reverse()) {
      const status = await this.send(this.target.auth, request, body).then(
        (reply) => reply.status,
        () => 'no answer',
      );
      if (status !== 200 && status !== 404) failed.push(`${request} (${status})`);
    }
    if (failed.length > 0) throw new Error(`Could not clean up. Do these by hand: ${failed.join(', ')}.`);
  }

  /** Terraform makes teams and accounts too, and a test that fails does not destroy them. */
  private async findDeployed(): Promise<void> {
    for (const [path, field] of [
      ['teams', 'teams'],
      ['serviceaccounts', 'serviceAccounts'],
    ] as const) {
      const found: any[] = (await this.must(`GET /${path}/search?query=${PREFIX}`))[field] ?? [];
      for (const { id } of found.filter(({ name }) => name.startsWith(`${PREFIX}-`))) {
        const request = `DELETE /${path}/${id}`;
        if (!this.undos.some((undo) => undo.request === request)) this.undoWith(request);
      }
    }
  }

  private async send(auth: string, request: string, body: unknown): Promise<Reply> {
    const [method, path] = request.split(' ');
    const isBasic = auth.includes(':');
    const response = await fetch(this.target.url + (path!.startsWith('/apis/') ? path : `/api${path}`), {
      method,
      headers: {
        authorization: isBasic ? `Basic ${Buffer.from(auth).toString('base64')}` : `Bearer ${auth}`,
        'content-type': 'application/json',
        ...(isBasic && { 'x-grafana-org-id': String(this.server.orgId) }),
      },
      body: JSON.stringify(body),
      redirect: 'error',
      signal: AbortSignal.timeout(TIMEOUT_MILLISECONDS),
    });
    return { status: response.status, body: await response.json().catch(() => undefined) };
  }
}

function deletionOf(request: string, created: any): string | undefined {
  if (request.startsWith('POST /apis/')) return `${request.slice('POST '.length)}/${created?.metadata?.name}`;
  return {
    'POST /folders': `/folders/${created?.uid}`,
    'POST /dashboards/db': `/dashboards/uid/${created?.uid}`,
    'POST /teams': `/teams/${created?.teamId}`,
    'POST /serviceaccounts': `/serviceaccounts/${created?.id}`,
    'POST /datasources': `/datasources/uid/${created?.datasource?.uid}`,
    [`POST ${ROLES}`]: `${ROLES}/${created?.uid}?force=true&global=${created?.global === true}`,
  }[request];
}
