import type { Dispatcher } from 'undici';
import type { ZodMiniType } from 'zod/mini';
import { InputError } from '../../../support/errors';
import { parseJson } from '../../../support/json';
import { printable } from '../../../support/printable';
import { LONGEST_WAIT_SECONDS } from '../limits';
import type { Connection } from './connection';
import { withDispatcher } from './dispatcher';
import { answerFailure, isWebPage, Refused, transportFailure, type Answer } from './failures';

export type Query = Readonly<Record<string, string | number | boolean>>;
/** Told what is being read, and how many of them are done. */
export type Progress = (what: string, done: number, total: number) => void;

const NOT_GRAFANA = 'Check that GRAFANA_URL is the root URL of Grafana 9 or later.';

/** Reads Grafana's HTTP API. It sends nothing but GET, and to no other server. */
export class Client {
  protected constructor(
    readonly connection: Connection,
    readonly progress: Progress,
    protected readonly dispatcher: Dispatcher,
    protected readonly orgId?: number,
  ) {}

  /** Closes every connection once `use` is done. */
  static async with<T>(connection: Connection, progress: Progress, use: (client: Client) => Promise<T>): Promise<T> {
    return withDispatcher(connection, (dispatcher) => use(new Client(connection, progress, dispatcher)));
  }

  /** Only basic auth can choose: anything else stays in its own organization. */
  inOrganization(orgId: number): Client {
    return this.connection.auth === 'basic' ? new Client(this.connection, this.progress, this.dispatcher, orgId) : this;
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
    if (answer.status !== 200 || isWebPage(answer)) throw answerFailure(this.connection, place, answer);
    const parsed = schema.safeParse(parseJson(answer.text, place, NOT_GRAFANA));
    if (parsed.success) return parsed.data;
    const field = parsed.error.issues[0]?.path.join('.') || 'the top';
    throw new InputError(`${place}: the answer is not in Grafana's format, at ${field}. ${NOT_GRAFANA}`);
  }

  placeOf(path: string): string {
    const organization = this.orgId === undefined ? '' : ` (organization ${this.orgId})`;
    return printable(`${this.connection.url}${fromRoot(path)}${organization}`);
  }

  private async send(path: string, query: Query, json?: object): Promise<Answer> {
    const { url, retries, timeoutSeconds } = this.connection;
    const { origin } = new URL(url);
    const sent = new Map(this.connection.headers);
    if (this.orgId !== undefined) sent.set('x-grafana-org-id', String(this.orgId));
    if (json) sent.set('content-type', 'application/json');
    // The dispatcher's time-outs do not end an answer that trickles for ever.
    const deadlineSeconds = 2 * timeoutSeconds + retries * (timeoutSeconds + LONGEST_WAIT_SECONDS);
    const deadline = new AbortController();
    const timer = setTimeout(() => deadline.abort(new DOMException('', 'TimeoutError')), deadlineSeconds * 1000);
    try {
      const { statusCode, headers, body } = await this.dispatcher.request({
        method: json ? 'POST' : 'GET',
        body: json && JSON.stringify(json),
        origin,
        path: `${url.slice(origin.length)}${fromRoot(path)}${queryString(query)}`,
        headers: Object.fromEntries(sent),
        signal: deadline.signal,
      });
      return { status: statusCode, text: await body.text(), location: headers.location?.toString() };
    } finally {
      clearTimeout(timer);
    }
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

/** Undefined where the server answers with one of the statuses. */
export async function unlessRefused<T>(statuses: readonly number[], reading: Promise<T>): Promise<T | undefined> {
  try {
    return await reading;
  } catch (error) {
    if (error instanceof Refused && statuses.includes(error.status)) return undefined;
    throw error;
  }
}
