import { createSecureContext } from 'node:tls';
import { EnvHttpProxyAgent, RetryAgent, type Dispatcher } from 'undici';
import { InputError } from '../../../support/errors';
import { CONCURRENT_REQUESTS, LARGEST_RESPONSE, LONGEST_WAIT_SECONDS } from '../limits';
import type { Connection } from './connection';

const FIRST_WAIT_MILLISECONDS = 500;
export const RETRIED_STATUSES = [429, 500, 502, 503, 504];

/** Closes every connection once `use` is done. */
export async function withDispatcher<T>(
  connection: Connection,
  use: (dispatcher: Dispatcher) => Promise<T>,
): Promise<T> {
  const dispatcher = createDispatcher(connection);
  try {
    return await use(dispatcher);
  } finally {
    await dispatcher.destroy();
  }
}

/** Retries, and follows no redirect. */
function createDispatcher(connection: Connection): Dispatcher {
  const { tls, proxy = '', noProxy, retries, retryWaitSeconds } = connection;
  const timeout = connection.timeoutSeconds * 1000;
  refuseUnusableKeys(tls);
  const agent = new EnvHttpProxyAgent({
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
  return new RetryAgent(agent, {
    methods: ['GET'],
    statusCodes: RETRIED_STATUSES,
    // A refused connection or an unknown host is a mistake in the URL more often than a passing failure.
    errorCodes: ['ECONNRESET', 'EPIPE', 'EAI_AGAIN', 'UND_ERR_SOCKET'],
    maxRetries: retries,
    minTimeout: retryWaitSeconds * 1000 || FIRST_WAIT_MILLISECONDS,
    timeoutFactor: retryWaitSeconds > 0 ? 1 : 2,
    maxTimeout: LONGEST_WAIT_SECONDS * 1000,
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
