import { hash } from 'node:crypto';
import { hasUnknown } from '../support/unknown';
import { idIn, RECEIVER_SCOPE, UNSAVED_CONTACT_POINT } from './scope';

const LONGEST_UID = 40;

/** The uid is the name in base64url, so a rename changes the scope. A long uid, not the name, is hashed to fit. */
export function contactPointUid(name: string): string {
  const encoded = Buffer.from(name).toString('base64url');
  return encoded.length > LONGEST_UID ? hash('sha1', encoded) : encoded;
}

export function contactPointScope(name: string): string {
  return RECEIVER_SCOPE + contactPointUid(name);
}

/** The scope that was meant, where what follows `receivers:uid:` is a name, or a uid too long to stand there. */
export function correctedContactPointScope(scope: string): string | undefined {
  const id = idIn(scope, RECEIVER_SCOPE);
  if (!id || id === UNSAVED_CONTACT_POINT || hasUnknown(id) || /^[0-9a-f]{40}$/.test(id)) return undefined;
  const decoded = Buffer.from(id, 'base64url').toString();
  const isUid = Buffer.from(decoded).toString('base64url') === id && !/\p{Cc}/u.test(decoded);
  const meant = contactPointScope(isUid ? decoded : id);
  return meant === scope ? undefined : meant;
}

/** The name behind a uid, unless it was long enough to be hashed. */
export function contactPointName(uid: string): string | undefined {
  const name = Buffer.from(uid, 'base64url').toString();
  return name !== '' && contactPointUid(name) === uid ? name : undefined;
}
