import { unescape } from 'node:querystring';
import { isRecord } from '../../../support/collections';
import { InputError } from '../../../support/errors';
import { printable } from '../../../support/printable';
import { MEBIBYTE } from '../../../support/text-file';
import { LARGEST_RESPONSE } from '../limits';
import type { Connection } from './connection';
import { RETRIED_STATUSES } from './dispatcher';

// No message quotes an answer's body: a server or a proxy may echo the request's credentials there, in any encoding.

export interface Answer {
  readonly status: number;
  readonly text: string;
  readonly location?: string;
}

/** An answer with a status that the caller may expect. */
export class Refused extends InputError {
  constructor(
    readonly status: number,
    message: string,
  ) {
    super(message);
  }
}

/** A route that no credentials would open. */
export class Unlicensed extends Refused {
  constructor(place: string) {
    super(403, `${place}: the server's licence does not cover this (403). Check that it has not expired.`);
  }
}

const PROXY_REMEDY = 'If a proxy signs people in before Grafana, give its headers in GRAFANA_HTTP_HEADERS.';
const URL_REMEDY = "GRAFANA_URL must be Grafana's root URL, with its sub-path if it has one, and without /api.";
const UNTRUSTED = /SELF_SIGNED|UNABLE_TO_(VERIFY|GET_ISSUER)|CERT_UNTRUSTED|CERT_SIGNATURE|INVALID_CA/;

export function isWebPage({ text }: Answer): boolean {
  return /^\s*</.test(text);
}

/** Why an answer is not the JSON that was asked for. */
export function answerFailure(connection: Connection, place: string, answer: Answer): InputError {
  const { status } = answer;
  if (status >= 300 && status < 400) return redirectFailure(connection, place, answer);
  if (status === 404) return new Refused(404, `${place}: not found (404). ${URL_REMEDY}`);
  if (isWebPage(answer)) {
    return new InputError(
      `${place}: the answer (${status}) is a web page, such as a login page, and not JSON. ${URL_REMEDY} ${PROXY_REMEDY}`,
    );
  }
  if (status === 401) return new Refused(401, `${place}: ${unauthorized(connection)}`);
  if (status === 403 && /"message"\s*:\s*"unlicensed"/i.test(answer.text)) return new Unlicensed(place);
  if (status === 403) {
    return new Refused(403, `${place}: forbidden (403). Give GRAFANA_AUTH credentials that may do this.`);
  }
  if (status === 407) return new InputError(`${place}: the proxy wants credentials (407). Put them in its URL.`);
  return new Refused(status, `${place}: the server answered ${status}. Its log says why.`);
}

function unauthorized({ auth }: Connection): string {
  return {
    bearer: 'the token was not accepted (401). It is wrong, expired or revoked: put a valid one in GRAFANA_AUTH.',
    basic: 'the user and password were not accepted (401). Check GRAFANA_AUTH, and that basic auth is enabled.',
    anonymous: 'anonymous access is not allowed (401). Put a service account token in GRAFANA_AUTH.',
  }[auth];
}

function redirectFailure({ url, secrets }: Connection, place: string, { status, location }: Answer): InputError {
  const target = location !== undefined && URL.canParse(location, url) ? new URL(location, url) : undefined;
  const shown = target ? target.origin + target.pathname : '';
  const plain = unescape(location ?? '').toLowerCase();
  const isSafe = target && shown.length < 200 && !secrets.some((secret) => plain.includes(secret.toLowerCase()));
  return new InputError(
    `${place}: redirected (${status})${isSafe ? ` to ${printable(shown)}` : ''}, and credentials never follow a ` +
      `redirect. Set GRAFANA_URL to the address that Grafana is served from. ${PROXY_REMEDY}`,
  );
}

/** Why there was no answer. */
export function transportFailure(connection: Connection, place: string, error: unknown): InputError {
  return new InputError(`${place}: ${describeTransportError(connection, isRecord(error) ? error : {})}`);
}

function describeTransportError(connection: Connection, error: Record<string, unknown>): string {
  const { statusCode, name } = error;
  const code = typeof error.code === 'string' ? error.code : name === 'TimeoutError' ? 'TIMEOUT' : 'unknown error';
  const check = connection.proxy === undefined ? 'Check GRAFANA_URL.' : 'Check GRAFANA_URL and the proxy variables.';
  if (typeof statusCode === 'number' && RETRIED_STATUSES.includes(statusCode)) {
    const state = statusCode === 429 ? 'is limiting requests' : 'is failing';
    return `the server ${state} (${statusCode}). Try later, or raise GRAFANA_RETRIES from ${connection.retries}.`;
  }
  if (code === 'UND_ERR_RES_EXCEEDED_MAX_SIZE') {
    return `the answer is larger than the limit of ${LARGEST_RESPONSE / MEBIBYTE} MiB. ${check}`;
  }
  if (/TIMEOUT|TIMEDOUT/.test(code)) return `no answer within ${connection.timeoutSeconds} seconds. ${check}`;
  if (code === 'ENOTFOUND' || code === 'EAI_AGAIN') return `the host name was not found. ${check}`;
  if (/ECONNREFUSED|UNREACH/.test(code)) return `the host cannot be reached (${code}). ${check}`;
  if (UNTRUSTED.test(code)) {
    return `the server's certificate is not trusted (${code}). Put the certificate of its CA in GRAFANA_CA_CERT.`;
  }
  if (/CERTIFICATE_REQUIRED|ALERT_(BAD_CERTIFICATE|UNKNOWN_CA)/.test(code)) {
    return 'the server wants a client certificate that it trusts. Set GRAFANA_TLS_CERT and GRAFANA_TLS_KEY.';
  }
  if (code.includes('CERT')) return `the server's certificate is expired or for another name (${code}). ${check}`;
  if (/ERR_SSL|EPROTO/.test(code)) return `no TLS connection came about (${code}). Check the scheme of GRAFANA_URL.`;
  // Under TLS 1.3 a server that wants a client certificate may just hang up.
  const mayWantCertificate = connection.url.startsWith('https:') && connection.tls.cert === undefined;
  const hint = ' If the server wants a client certificate, set GRAFANA_TLS_CERT and GRAFANA_TLS_KEY.';
  return `the connection broke off (${code}). ${check}${mayWantCertificate ? hint : ''}`;
}
