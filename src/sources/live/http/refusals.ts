import { isRecord } from '../../../support/collections';
import { InputError } from '../../../support/errors';
import type { Answer } from './transport';

// The one rule for which failures a reading may go on after: Grafana's own "no", where the caller has a reason to expect
// it. Anything else ends the command, since a gateway's error says nothing about who has access.

export type Refusal = 'not signed in' | 'forbidden' | 'unlicensed' | 'not found' | 'bad request' | 'other schema';

const REFUSALS: Readonly<Record<number, Refusal>> = {
  400: 'bad request',
  401: 'not signed in',
  403: 'forbidden',
  404: 'not found',
  406: 'other schema',
};

/** Grafana understood the request, and did not carry it out. */
export class Refused extends InputError {
  constructor(
    readonly refusal: Refusal,
    message: string,
  ) {
    super(message);
  }
}

/** The APIs that a release, a proxy or a managed host may leave out. Here any 404 means "this server has no such API". */
const OPTIONAL_APIS = /^\/apis\/|^\/access-control\/roles$/;

/** Grafana refuses in JSON, with a message. */
export function refusalIn({ status, text }: Answer, path: string): Refusal | undefined {
  const refusal = REFUSALS[status];
  if (refusal === 'not found' && OPTIONAL_APIS.test(path)) return refusal;
  const message = messageIn(text);
  if (message === undefined) return undefined;
  return refusal === 'forbidden' && message.toLowerCase() === 'unlicensed' ? 'unlicensed' : refusal;
}

function messageIn(text: string): string | undefined {
  try {
    const body: unknown = JSON.parse(text);
    return isRecord(body) && typeof body.message === 'string' ? body.message : undefined;
  } catch {
    return undefined;
  }
}

/** What was read, or the refusal if it is an expected one. */
export async function orRefusal<T, R extends Refusal>(expected: readonly R[], reading: Promise<T>): Promise<T | R> {
  try {
    return await reading;
  } catch (error) {
    const refusal = error instanceof Refused && expected.find((each) => each === error.refusal);
    if (refusal) return refusal;
    throw error;
  }
}

/** What was read, or undefined after an expected refusal. */
export async function unlessRefused<T extends object | undefined>(
  expected: readonly Refusal[],
  reading: Promise<T>,
): Promise<T | undefined> {
  const result = await orRefusal(expected, reading);
  return typeof result === 'string' ? undefined : result;
}

/** Credentials that hold the permission have no reason to be forbidden. */
export function forbiddenUnless(isHeld: boolean): 'forbidden'[] {
  return isHeld ? [] : ['forbidden'];
}
