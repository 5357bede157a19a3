import { hash } from 'node:crypto';
import { RECEIVER_SCOPE } from './scope';

const LONGEST_UID = 40;

/** Grafana derives a contact point's uid from its name, so a rename changes the scope. */
export function contactPointScope(name: string): string {
  const encoded = Buffer.from(name).toString('base64url');
  return RECEIVER_SCOPE + (encoded.length > LONGEST_UID ? hash('sha1', name) : encoded);
}

/** The name behind a uid, unless it was long enough to be hashed. */
export function contactPointName(uid: string): string | undefined {
  const name = Buffer.from(uid, 'base64url').toString();
  return name !== '' && contactPointScope(name) === RECEIVER_SCOPE + uid ? name : undefined;
}
