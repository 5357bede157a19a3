import { existsSync } from 'node:fs';
import { validateHeaderName, validateHeaderValue } from 'node:http';
import { isRecord } from '../../../support/collections';
import { InputError } from '../../../support/errors';
import { parseJson } from '../../../support/json';
import { MEBIBYTE, readBytes } from '../../../support/text-file';
import { MOST_RETRIES, TIMEOUT_SECONDS } from '../limits';

export type Environment = Readonly<Record<string, string | undefined>>;
export type AuthKind = 'bearer' | 'basic' | 'anonymous';

/** How to reach one Grafana, from the variables that the Terraform provider reads. */
export interface Connection {
  /** Without credentials, and without a slash at the end. */
  readonly url: string;
  readonly auth: AuthKind;
  readonly headers: ReadonlyMap<string, string>;
  /** What must never be printed. */
  readonly secrets: readonly string[];
  readonly tls: { ca?: string; cert?: string; key?: string; rejectUnauthorized: boolean };
  readonly proxy?: string;
  readonly noProxy: string;
  readonly retries: number;
  /** Zero: the wait doubles each time. */
  readonly retryWaitSeconds: number;
  readonly timeoutSeconds: number;
}

const DEFAULT_RETRIES = 3;
const LOOPBACK = /^(localhost|127(\.\d+){3}|\[::1\])$/;

export function readConnection(env: Environment): Connection {
  const url = readUrl(env);
  const { auth, authorization, secrets } = readAuth(env);
  const extraHeaders = readHeaders(env);
  const headers = new Map([['accept', 'application/json'], ['user-agent', 'grafana-rbac'], ...extraHeaders]);
  if (authorization !== undefined) headers.set('authorization', authorization);
  return {
    url,
    auth,
    headers,
    secrets: [...secrets, ...extraHeaders.values()].filter((secret) => secret !== ''),
    tls: readTls(env),
    proxy: readProxy(env, new URL(url)),
    noProxy: env.NO_PROXY || env.no_proxy || '',
    retries: Math.min(readCount(env, 'GRAFANA_RETRIES') ?? DEFAULT_RETRIES, MOST_RETRIES),
    retryWaitSeconds: readCount(env, 'GRAFANA_RETRY_WAIT') ?? 0,
    timeoutSeconds: TIMEOUT_SECONDS,
  };
}

// No message quotes a variable's value: a secret pasted into the wrong one would reach the log.
export function readUrl(env: Environment): string {
  const text = env.GRAFANA_URL?.trim() ?? '';
  const remedy = 'Set it to the root URL of your Grafana, such as https://grafana.example.com.';
  if (text === '') throw new InputError(`GRAFANA_URL is not set. ${remedy}`);
  if (!/^https?:\/\//i.test(text) || !URL.canParse(text)) {
    throw new InputError(`GRAFANA_URL is not an http:// or https:// URL. ${remedy}`);
  }
  const { origin, pathname, protocol, hostname } = new URL(text);
  if (protocol === 'http:' && isCloudHost(hostname)) {
    throw new InputError('GRAFANA_URL names Grafana Cloud, which takes no plain HTTP. Start it with https://.');
  }
  return origin + pathname.replace(/\/+$/, '');
}

export function isCloudHost(hostname: string): boolean {
  return hostname.endsWith('.grafana.net');
}

function readAuth(env: Environment): { auth: AuthKind; authorization?: string; secrets: string[] } {
  const text = env.GRAFANA_AUTH?.trim() ?? '';
  if (text === '') {
    throw new InputError('GRAFANA_AUTH is not set. Set it to a service account token, or to user:password.');
  }
  if (text === 'anonymous') return { auth: 'anonymous', secrets: [] };
  const colon = text.indexOf(':');
  if (colon >= 0) {
    const password = text.slice(colon + 1).trim();
    const encoded = Buffer.from(`${text.slice(0, colon).trim()}:${password}`).toString('base64');
    return { auth: 'basic', authorization: `Basic ${encoded}`, secrets: [password, encoded] };
  }
  if (/[^!-~]/.test(text)) {
    throw new InputError('GRAFANA_AUTH holds a space or another character that no token has. Give the token alone.');
  }
  return { auth: 'bearer', authorization: `Bearer ${text}`, secrets: [text] };
}

function readHeaders(env: Environment): Map<string, string> {
  if (!env.GRAFANA_HTTP_HEADERS) return new Map();
  const remedy = 'Write a JSON object of strings, such as {"X-Name": "value"}.';
  const given = parseJson(env.GRAFANA_HTTP_HEADERS, 'GRAFANA_HTTP_HEADERS', remedy);
  if (!isRecord(given)) throw new InputError(`GRAFANA_HTTP_HEADERS: it is not an object. ${remedy}`);
  return new Map(
    Object.entries(given).map(([name, value], index) => {
      if (typeof value === 'string' && isHeader(name, value)) return [name.toLowerCase(), value];
      throw new InputError(`GRAFANA_HTTP_HEADERS: entry ${index + 1} is not a valid HTTP header. ${remedy}`);
    }),
  );
}

function isHeader(name: string, value: string): boolean {
  try {
    validateHeaderName(name);
    validateHeaderValue(name, value);
    return true;
  } catch {
    return false;
  }
}

function readTls(env: Environment): Connection['tls'] {
  const cert = readPem(env, 'GRAFANA_TLS_CERT');
  const key = readPem(env, 'GRAFANA_TLS_KEY');
  if ((cert === undefined) !== (key === undefined)) {
    throw new InputError('Only one of GRAFANA_TLS_CERT and GRAFANA_TLS_KEY is set. Set both, or neither.');
  }
  const skip = env.GRAFANA_INSECURE_SKIP_VERIFY || 'false';
  if (!/^(1|t|true|0|f|false)$/i.test(skip)) {
    throw new InputError('GRAFANA_INSECURE_SKIP_VERIFY is neither true nor false. Set it to one of them.');
  }
  return { ca: readPem(env, 'GRAFANA_CA_CERT'), cert, key, rejectUnauthorized: /^[0f]/i.test(skip) };
}

function readPem(env: Environment, variable: string): string | undefined {
  const value = env[variable];
  if (!value) return undefined;
  const text = existsSync(value) ? readBytes(value, 4 * MEBIBYTE).toString() : value;
  if (text.includes('-----BEGIN ')) return text;
  throw new InputError(`${variable} is neither PEM text nor the path of a PEM file. Set it to one of them.`);
}

/** As in Go, which the provider is written in: one variable for each scheme, and never a proxy for loopback. */
function readProxy(env: Environment, { protocol, hostname }: URL): string | undefined {
  const variable = protocol === 'https:' ? 'HTTPS_PROXY' : 'HTTP_PROXY';
  const value = env[variable] || env[variable.toLowerCase()];
  if (!value || LOOPBACK.test(hostname)) return undefined;
  const proxy = value.includes('://') ? value : `http://${value}`;
  if (URL.canParse(proxy)) return proxy;
  throw new InputError(`${variable} is not a URL. Write one like http://proxy.example.com:3128.`);
}

function readCount(env: Environment, variable: string): number | undefined {
  const text = env[variable];
  if (!text) return undefined;
  if (/^\d{1,9}$/.test(text)) return Number(text);
  throw new InputError(`${variable} is not a whole number. Set it to 0 or more.`);
}
