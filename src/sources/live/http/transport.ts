import { createSecureContext } from 'node:tls';
import { EnvHttpProxyAgent, type Dispatcher } from 'undici';
import { isRecord } from '../../../support/collections';
import { InputError } from '../../../support/errors';
import { isCutShort } from '../../../support/json';
import { CONCURRENT_REQUESTS, LARGEST_RESPONSE, LONGEST_WAIT_SECONDS } from '../limits';
import type { Connection } from './connection';

export interface Request {
  /** From the server's origin, with its query. */
  readonly path: string;
  readonly headers: ReadonlyMap<string, string>;
  /** With one it is a POST, which is never sent twice. */
  readonly body?: string;
}

export interface Answer {
  readonly status: number;
  readonly text: string;
  readonly location?: string;
  readonly retryAfter?: string;
}

export const RETRIED_STATUSES = [429, 500, 502, 503, 504];
/** A refused connection or an unknown host is a mistake in the URL more often than a passing failure. */
const RETRIED_CODES = ['ECONNRESET', 'EPIPE', 'EAI_AGAIN', 'UND_ERR_SOCKET', 'UND_ERR_RES_CONTENT_LENGTH_MISMATCH'];
const FIRST_WAIT_SECONDS = 0.5;

/**
 * Sends requests to one server, and follows no redirect. It retries by itself: undici's retries can only resume an answer
 * that was cut midway, and Grafana serves no ranges.
 */
export class Transport {
  private readonly dispatcher: Dispatcher;
  private readonly waits = new Set<NodeJS.Timeout>();

  private constructor(private readonly connection: Connection) {
    this.dispatcher = createDispatcher(connection);
  }

  /** Closes every connection once `use` is done. */
  static async lend<T>(connection: Connection, use: (transport: Transport) => Promise<T>): Promise<T> {
    const transport = new Transport(connection);
    try {
      return await use(transport);
    } finally {
      await transport.dispatcher.destroy();
      // After one request has failed, the others' waits would keep the process alive.
      transport.waits.forEach(clearTimeout);
    }
  }

  /** The first answer that is not a passing failure, or else the last. */
  async send(request: Request): Promise<Answer> {
    const retries = request.body === undefined ? this.connection.retries : 0;
    for (let attempt = 0; attempt < retries; attempt++) {
      const answer = await this.sendOnce(request).catch((error: unknown) => {
        if (isRecord(error) && RETRIED_CODES.includes(String(error.code))) return undefined;
        throw error;
      });
      if (answer && !isPassingFailure(answer)) return answer;
      await this.wait(
        secondsAskedFor(answer) ?? (this.connection.retryWaitSeconds || FIRST_WAIT_SECONDS * 2 ** attempt),
      );
    }
    return this.sendOnce(request);
  }

  private async sendOnce({ path, headers: sent, body: json }: Request): Promise<Answer> {
    const { url, timeoutSeconds } = this.connection;
    // The dispatcher's time-outs do not end an answer that trickles for ever.
    const deadline = new AbortController();
    const timer = setTimeout(() => deadline.abort(new DOMException('', 'TimeoutError')), 4 * timeoutSeconds * 1000);
    try {
      const { statusCode, headers, body } = await this.dispatcher.request({
        method: json === undefined ? 'GET' : 'POST',
        body: json,
        origin: new URL(url).origin,
        path,
        headers: Object.fromEntries(sent),
        signal: deadline.signal,
      });
      const [location, retryAfter] = [headers.location?.toString(), headers['retry-after']?.toString()];
      return { status: statusCode, text: await body.text(), location, retryAfter };
    } finally {
      clearTimeout(timer);
    }
  }

  private wait(seconds: number): Promise<void> {
    return new Promise((resolve) =>
      this.waits.add(setTimeout(resolve, Math.min(seconds, LONGEST_WAIT_SECONDS) * 1000)),
    );
  }
}

/** A proxy may end an answer in good order although its own connection broke. */
export function isCutAnswer({ status, text }: Answer): boolean {
  return status === 200 && (text.trim() === '' || isCutShort(text));
}

function isPassingFailure(answer: Answer): boolean {
  return RETRIED_STATUSES.includes(answer.status) || isCutAnswer(answer);
}

/** `Retry-After` holds seconds or a date. */
function secondsAskedFor({ retryAfter = '' }: Partial<Answer> = {}): number | undefined {
  const seconds = /^\d+$/.test(retryAfter) ? Number(retryAfter) : (Date.parse(retryAfter) - Date.now()) / 1000;
  return seconds > 0 ? seconds : undefined;
}

function createDispatcher({ tls, proxy = '', noProxy, timeoutSeconds }: Connection): Dispatcher {
  const timeout = timeoutSeconds * 1000;
  refuseUnusableKeys(tls);
  return new EnvHttpProxyAgent({
    httpProxy: proxy,
    httpsProxy: proxy,
    noProxy,
    proxyTunnel: false,
    connect: { ...tls, timeout },
    connections: CONCURRENT_REQUESTS,
    headersTimeout: timeout,
    bodyTimeout: timeout,
    maxResponseSize: LARGEST_RESPONSE,
  });
}

function refuseUnusableKeys({ cert, key }: Connection['tls']): void {
  if (cert === undefined) return;
  try {
    createSecureContext({ cert, key });
  } catch {
    throw new InputError(
      'GRAFANA_TLS_CERT and GRAFANA_TLS_KEY are not a pair. Give a certificate and its unencrypted key, both as PEM.',
    );
  }
}
