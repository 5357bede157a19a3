import { hash } from 'node:crypto';

/** The leading hex digits of a SHA-256. Addresses and uids are built on this, so it must never change. */
export function digest(value: unknown, length = 12): string {
  return hash('sha256', JSON.stringify(value)).slice(0, length);
}
