import { unescape } from 'node:querystring';
import { isRecord } from '../../../support/collections';
import { InputError } from '../../../support/errors';
import { printable } from '../../../support/printable';
import { MEBIBYTE } from '../../../support/text-file';
import { LARGEST_RESPONSE } from '../limits';
import type { Connection } from './connection';
import { refusalIn, Refused } from './refusals';
import { isCutAnswer, RETRIED_STATUSES, type Answer } from './transport';

// No message quotes an answer's body: a server or a proxy may echo the request's credentials there, in any encoding.

const PROXY_REMEDY = 'If a proxy signs people in before Grafana, give its headers in GRAFANA_HTTP_HEADERS.';
export const URL_REMEDY = "GRAFANA_URL must be Grafana's root URL, with its sub-path if it has one, and without /api.";
const UNTRUSTED = /SELF_SIGNED|UNABLE_TO_(VERIFY|GET_ISSUER)|CERT_UNTRUSTED|CERT_SIGNATURE|INVALID_CA/;

export function isWebPage({ text }: Answer): boolean {
  return /^\s*</.test(text);
}

/** Why an answer is not the JSON that was asked for. */
export function answerFailure(connection: Connection, place: string, path: string, answer: Answer): InputError {
  const refusal = refusalIn(answer, path);
  if (refusal === 'unlicensed')
    return new Refused(
      refusal,
      `${place}: the server's licence does not cover this (403). Check that it has not expired.`,
    );
  const message = `${place}: ${describeAnswer(connection, answer, refusal !== undefined)}`;
  return refusal ? new Refused(refusal, message) : new InputError(message);
}

function describeAnswer(connection: Connection, answer: Answer, isFromGrafana: boolean): string {
  const { status } = answer;
  const tryLater = `Try later, or raise GRAFANA_RETRIES from ${connection.retries}.`;
  if (RETRIED_STATUSES.includes(status))
    return `the server ${status === 429 ? 'is limiting requests' : 'is failing'} (${status}). ${tryLater}`;
  if (isCutAnswer(answer)) return `the answer was cut short. ${tryLater}`;
  if (status >= 300 && status < 400) return describeRedirect(connection, answer);
  if (status === 404)
    return isFromGrafana ? 'not found (404).' : `not found (404). ${URL_REMEDY} A proxy must pass this route on.`;
  if (isWebPage(answer))
    return `the answer (${status}) is a web page, such as a login page, and not JSON. ${URL_REMEDY} ${PROXY_REMEDY}`;
  if (status === 401) return unauthorized(connection);
  if (status === 403)
    return 'forbidden (403). Give GRAFANA_AUTH credentials that may do this, and let any proxy pass this route on.';
  if (status === 407) return 'the proxy wants credentials (407). Put them in its URL.';
  return `the server answered ${status}. Its log says why.`;
}

function unauthorized({ auth }: Connection): string {
  return {
    bearer: 'the token was not accepted (401). It is wrong, expired or revoked: put a valid one in GRAFANA_AUTH.',
    basic: 'the user and password were not accepted (401). Check GRAFANA_AUTH, and that basic auth is enabled.',
    anonymous: 'anonymous access is not allowed (401). Put a service account token in GRAFANA_AUTH.',
  }[auth];
}

function describeRedirect({ url, secrets }: Connection, { status, location }: Answer): string {
  const target = location !== undefined && URL.canParse(location, url) ? new URL(location, url) : undefined;
  const shown = target ? target.origin + target.pathname : '';
  const plain = unescape(location ?? '').toLowerCase();
  const isSafe = target && shown.length < 200 && !secrets.some((secret) => plain.includes(secret.toLowerCase()));
  return (
    `redirected (${status})${isSafe ? ` to ${printable(shown)}` : ''}, and credentials never follow a ` +
    `redirect. Set GRAFANA_URL to the address that Grafana is served from. ${PROXY_REMEDY}`
  );
}

/** Why there was no answer. */
export function transportFailure(connection: Connection, place: string, error: unknown): InputError {
  return new InputError(`${place}: ${describeTransportError(connection, isRecord(error) ? error : {})}`);
}

function describeTransportError(connection: Connection, error: Record<string, unknown>): string {
  const code =
    typeof error.code === 'string' ? error.code : error.name === 'TimeoutError' ? 'TIMEOUT' : 'unknown error';
  const check = connection.proxy === undefined ? 'Check GRAFANA_URL.' : 'Check GRAFANA_URL and the proxy variables.';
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
  return `the connection broke off (${code}). Try later, or raise GRAFANA_RETRIES from ${connection.retries}.${mayWantCertificate ? hint : ''}`;
}
