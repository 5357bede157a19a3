import { isRecord } from '../../../support/collections';
import { InputError } from '../../../support/errors';
import { readJsonFile } from '../../../support/json-file';
import { MEBIBYTE, placeOf } from '../../../support/text-file';
import type { Values } from './block';

/** For a plan, a state or a synthesized stack. */
export const LARGEST_TERRAFORM_FILE = 100 * MEBIBYTE;

const MOST_RESOURCES = 100_000;

export function limitResources(amount: number, place: string): void {
  if (amount <= MOST_RESOURCES) return;
  throw new InputError(`${place}: it has more than the limit of ${MOST_RESOURCES} resources. Split it into stacks.`);
}

export function readJsonObject(path: string, remedy: string): Values {
  const place = placeOf(path);
  const json = readJsonFile(path, LARGEST_TERRAFORM_FILE, remedy);
  if (!isRecord(json)) throw new InputError(`${place}: it does not hold a JSON object. ${remedy}`);
  return json;
}

/** OpenTofu wraps an encrypted state and an encrypted plan in the same JSON. */
export function isEncrypted(json: Values): boolean {
  return 'encryption_version' in json && 'encrypted_data' in json;
}
