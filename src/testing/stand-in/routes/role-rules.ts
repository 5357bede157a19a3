import { findBasicRole, isReservedRoleName, RESERVED_UID_PREFIXES } from '../../../catalog/names';
import type { BasicRoleName } from '../../../catalog/names';
import { permissionKey, type Permission } from '../../../catalog/permission';
import { DATA_SOURCE_SCOPE, idIn, isAcceptedScope } from '../../../catalog/scope';
import type { Version } from '../../../catalog/version';
import { quote } from '../../../support/words';
import { Refusal } from '../refusal';
import type { Role } from '../store/entities';
import type { ServerStore } from '../store/server-store';

const LONGEST_TEXT = 190;
const LONGEST_UID = 40;

export function basicRoleBehind({ name }: Role): BasicRoleName | undefined {
  return name.startsWith('basic:') ? findBasicRole(name) : undefined;
}

export function refuseUnassignable({ name }: Role): void {
  if (!/^(basic|managed|extsvc):/.test(name)) return;
  throw new Refusal(400, `${quote(name)} cannot be assigned. Set the organization role, or assign another role.`);
}

export function refuseReservedIdentity({ name, uid }: Role): void {
  if (isReservedRoleName(name)) throw new Refusal(400, `The name ${quote(name)} has a reserved prefix.`);
  if (RESERVED_UID_PREFIXES.some((prefix) => uid.startsWith(prefix))) {
    throw new Refusal(400, `The uid ${quote(uid)} has a reserved prefix.`);
  }
}

export function refuseOverlong({ name, uid, displayName, group }: Role): void {
  for (const [field, text] of Object.entries({ name, displayName, group })) refuseLonger(field, text, LONGEST_TEXT);
  refuseLonger('uid', uid, LONGEST_UID);
}

export function refuseInvalidPermission(store: ServerStore, permission: Permission, isGlobal: boolean): void {
  const { action, scope } = permission;
  const definition = store.action(action);
  if (!definition) throw invalid('action', `${quote(action)} is not an action of this server`);
  if (!definition.scopesIncomplete && !isAcceptedScope(scope, definition.scopes)) {
    throw invalid('scope', `${quote(scope)} is not a scope of ${quote(action)}`);
  }
  refuseLonger('scope', scope, LONGEST_TEXT);
  if (
    isGlobal &&
    store.catalog.version.has('no single data source in global roles') &&
    idIn(scope, DATA_SOURCE_SCOPE) !== undefined
  ) {
    throw invalid('scope', `a global role cannot name one data source, as ${quote(permissionKey(permission))} does`);
  }
}

/** The version to store. Zero is a version that was left out, and `stored` is absent for a new role. */
export function nextVersion(server: Version, sent: number, stored?: number): number {
  if (server.has('role versions counted by the server')) return (stored ?? 0) + 1;
  if (stored === undefined || sent > stored) return sent;
  if (sent === 0 && server.has('role updates without a version')) return stored + 1;
  throw new Refusal(400, `The role's version must be higher than the stored one, ${stored}.`);
}

function refuseLonger(field: string, text: string, longest: number): void {
  if ([...text].length > longest) throw new Refusal(400, `${quote(field)} is longer than ${longest} characters.`);
}

function invalid(part: 'action' | 'scope', validationError: string): Refusal {
  const details = { messageId: `accesscontrol.permission-invalid-${part}`, statusCode: 400 };
  return new Refusal(400, `A permission has an invalid ${part}`, { ...details, extra: { validationError } });
}
