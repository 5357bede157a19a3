import type { ZodMiniType } from 'zod/mini';
import { InputError } from '../../../support/errors';
import { parseJson } from '../../../support/json';
import { printable } from '../../../support/printable';
import type { Connection } from './connection';
import { answerFailure, isWebPage, transportFailure } from './failures';
import { isCutAnswer, Transport, type Answer } from './transport';

export type Query = Readonly<Record<string, string | number | boolean>>;
/** Told what is being read, and how many of them are done. */
export type Progress = (what: string, done: number, total: number) => void;

const NOT_GRAFANA = 'Check that GRAFANA_URL is the root URL of Grafana 9 or later.';

/** Reads Grafana's HTTP API. It sends nothing but GET, and to no other server. */
export class Client {
  protected constructor(
    readonly connection: Connection,
    readonly progress: Progress,
    protected readonly transport: Transport,
    protected readonly orgId?: number,
  ) {}

  /** Closes every connection once `use` is done. */
  static async with<T>(connection: Connection, progress: Progress, use: (client: Client) => Promise<T>): Promise<T> {
    return Transport.lend(connection, (transport) => use(new Client(connection, progress, transport)));
  }

  /** Only basic auth can choose: anything else stays in its own organization. */
  inOrganization(orgId: number): Client {
    return this.connection.auth === 'basic' ? new Client(this.connection, this.progress, this.transport, orgId) : this;
  }

  /** `path` follows `/api`, unless it starts with `/apis/`. */
  get<T>(path: string, schema: ZodMiniType<T>, query: Query = {}): Promise<T> {
    return this.request(path, schema, query);
  }

  /** With a `body`, it is a POST, which is never sent twice. */
  protected async request<T>(path: string, schema: ZodMiniType<T>, query: Query, body?: object): Promise<T> {
    const place = this.placeOf(path);
    const answer = await this.send(path, query, body).catch((error: unknown) => {
      throw transportFailure(this.connection, place, error);
    });
    if (answer.status !== 200 || isWebPage(answer) || isCutAnswer(answer))
      throw answerFailure(this.connection, place, path, answer);
    const parsed = schema.safeParse(parseJson(answer.text, place, NOT_GRAFANA));
    if (parsed.success) return parsed.data;
    const field = parsed.error.issues[0]?.path.join('.') || 'the top';
    throw new InputError(`${place}: the answer is not in Grafana's format, at ${field}. ${NOT_GRAFANA}`);
  }

  placeOf(path: string): string {
    const organization = this.orgId === undefined ? '' : ` (organization ${this.orgId})`;
    return printable(`${this.connection.url}${fromRoot(path)}${organization}`);
  }

  private send(path: string, query: Query, json?: object): Promise<Answer> {
    const { url } = this.connection;
    const headers = new Map(this.connection.headers);
    if (this.orgId !== undefined) headers.set('x-grafana-org-id', String(this.orgId));
    if (json) headers.set('content-type', 'application/json');
    return this.transport.send({
      path: `${url.slice(new URL(url).origin.length)}${fromRoot(path)}${queryString(query)}`,
      headers,
      body: json && JSON.stringify(json),
    });
  }
}

function fromRoot(path: string): string {
  return path.startsWith('/apis/') ? path : `/api${path}`;
}

function queryString(query: Query): string {
  const pairs = Object.entries(query).map(([name, value]) => `${name}=${segment(String(value))}`);
  return pairs.length > 0 ? `?${pairs.join('&')}` : '';
}

/** A name or uid as one part of a path. */
export function segment(text: string): string {
  return encodeURIComponent(Buffer.from(text).toString());
}
