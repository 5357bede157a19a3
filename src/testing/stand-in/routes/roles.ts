import { isReservedRoleName } from '../../../catalog/names';
import { DELEGATE_SCOPE, ROLE_SCOPE } from '../../../catalog/scope';
import { sortedBy } from '../../../support/collections';
import { quote } from '../../../support/words';
import type { Caller } from '../caller';
import type { Fields } from '../http/body';
import { isOn } from '../http/query';
import { route, type Call } from '../http/router';
import { found, Refusal } from '../refusal';
import type { Role } from '../store/entities';
import { blankRole } from '../store/server-store';
import { PermissionSet } from '../store/permission-set';
import { isVisibleIn } from '../store/role-store';
import { roleJson, roleSummary } from './role-json';
import {
  basicRoleBehind,
  nextVersion,
  refuseInvalidPermission,
  refuseOverlong,
  refuseReservedIdentity,
} from './role-rules';

export const ROLE_ROUTES = [
  route('GET /access-control/status', status),
  route('GET /access-control/roles', listRoles),
  route('POST /access-control/roles', createRole, 201),
  route('GET /access-control/roles/:uid', getRole),
  route('PUT /access-control/roles/:uid', updateRole),
  route('DELETE /access-control/roles/:uid', deleteRole),
];

export function roleOf({ store, organization }: Call, uid: string): Role {
  const role = store.roles.withUid(uid);
  return found(role && isVisibleIn(role, organization.id) ? role : undefined, 'Role');
}

export function summaries(roles: Iterable<Role>, includeHidden: boolean): object[] {
  const listed = [...roles].filter((role) => includeHidden || !role.hidden);
  return sortedBy(listed, ({ name }) => name).map(roleSummary);
}

function status({ caller }: Call): object {
  caller.require('status:accesscontrol', 'services:accesscontrol');
  return { enabled: true };
}

function listRoles({ caller, store, organization, query }: Call): object[] {
  caller.require('roles:read');
  const onlyDelegatable = isOn(query, 'delegatable');
  const roles = store.roles
    .visibleIn(organization.id)
    .filter((role) => caller.can('roles:read', ROLE_SCOPE + role.uid))
    .filter((role) => !onlyDelegatable || caller.lacking(role.permissions).length === 0);
  return summaries(roles, isOn(query, 'includeHidden'));
}

function getRole(call: Call, uid: string): object {
  call.caller.require('roles:read', ROLE_SCOPE + uid);
  return roleJson(roleOf(call, uid));
}

function createRole({ caller, store, organization, body }: Call): object {
  const isGlobal = body.flag('global') ?? false;
  const author = authorize(caller, 'roles:write', isGlobal);
  const role: Role = {
    ...blankRole('', body.text('uid') || store.ids.next('role').uid, isGlobal ? undefined : organization.id),
    ...contentOf(body),
    version: nextVersion(store.catalog.version, body.integer('version')),
  };
  refuseReservedIdentity(role);
  refuseOverlong(role);
  for (const permission of role.permissions) refuseInvalidPermission(store, permission, isGlobal);
  author.requireAll(role.permissions);
  return roleJson(store.roles.add(role));
}

function updateRole(call: Call, uid: string): object {
  const { caller, store, body } = call;
  const isGlobal = body.flag('global') ?? false;
  const author = authorize(caller, 'roles:write', isGlobal);
  const role = roleOf(call, uid);
  const changed = { ...role, ...contentOf(body) };
  const basic = basicRoleBehind(role);
  if (basic ? basic === 'None' : isReservedRoleName(role.name)) {
    throw new Refusal(400, `${quote(role.name)} cannot be changed.`);
  }
  if (isGlobal !== (role.orgId === undefined)) {
    throw new Refusal(400, 'A role cannot be switched between global and local to an organization.');
  }
  if (!basic) refuseReservedIdentity(changed);
  else if (changed.name !== role.name) throw new Refusal(400, 'A basic role cannot be renamed.');
  refuseOverlong(changed);

  // A basic role ships with pairs that a custom one may not have, such as one on the built-in data source.
  const exempt = new PermissionSet(basic ? [...role.permissions, ...store.catalog.basicPermissions(basic)] : []);
  for (const permission of changed.permissions) {
    if (!exempt.has(permission)) refuseInvalidPermission(store, permission, isGlobal);
  }
  author.requireAll(new PermissionSet([...role.permissions, ...changed.permissions]));
  const version = nextVersion(store.catalog.version, body.integer('version'), role.version);
  store.roles.update(role, { ...changed, version });
  return roleJson(role);
}

function deleteRole(call: Call, uid: string): object {
  const { caller, store, query } = call;
  caller.require('roles:delete', DELEGATE_SCOPE);
  const role = roleOf(call, uid);
  if (isReservedRoleName(role.name)) throw new Refusal(400, `${quote(role.name)} cannot be deleted.`);
  authorize(caller, 'roles:delete', role.orgId === undefined).requireAll(role.permissions);
  const assignedIn = [...store.organizations.values()].filter(({ directory }) => directory.assignments.has(role));
  if (assignedIn.length > 0 && !isOn(query, 'force')) {
    throw new Refusal(400, `${quote(role.name)} is still assigned, so it is deleted only with force.`);
  }
  for (const { directory } of assignedIn) directory.setHolders(role, []);
  store.roles.delete(role);
  return { message: 'Role deleted' };
}

function authorize(caller: Caller, action: string, isGlobal: boolean): Caller {
  const author = isGlobal ? caller.globally() : caller;
  author.require(action, DELEGATE_SCOPE);
  return author;
}

function contentOf(body: Fields): Omit<Role, 'uid' | 'orgId' | 'version'> {
  const permissions = body.objects('permissions');
  return {
    name: body.requiredText('name'),
    displayName: body.text('displayName'),
    description: body.text('description'),
    group: body.text('group'),
    hidden: body.flag('hidden') ?? false,
    permissions: new PermissionSet(
      permissions.map((item) => ({ action: item.text('action'), scope: item.text('scope') })),
    ),
  };
}
