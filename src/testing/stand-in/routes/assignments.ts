import { DELEGATE_SCOPE, TEAM_SCOPE } from '../../../catalog/scope';
import { userScope } from '../caller';
import { isOn, parseId } from '../http/query';
import { route, type Call } from '../http/router';
import { found } from '../refusal';
import type { Assignee, Role } from '../store/entities';
import type { Directory } from '../store/directory';
import { refuseUnassignable } from './role-rules';
import { roleOf, summaries } from './roles';

/** How the roles of one kind of holder are read. Service accounts count as users. */
interface HolderKind {
  readonly action: string;
  readonly idsField: string;
  scope(id: number): string;
  find(directory: Directory, id: number): Assignee | undefined;
}

const USERS: HolderKind = {
  action: 'users.roles:read',
  idsField: 'userIds',
  scope: userScope,
  find: (directory, id) => directory.account(id),
};
const TEAMS: HolderKind = {
  action: 'teams.roles:read',
  idsField: 'teamIds',
  scope: (id) => TEAM_SCOPE + id,
  find: (directory, id) => directory.teams.get(id),
};

export const ASSIGNMENT_ROUTES = [
  route('GET /access-control/roles/:uid/assignments', getAssignments),
  route('PUT /access-control/roles/:uid/assignments', setAssignments),
];

export const HELD_ROLE_ROUTES = [
  route('GET /access-control/users/:id/roles', (call, id) => rolesOf(call, USERS, parseId(id))),
  route('GET /access-control/teams/:id/roles', (call, id) => rolesOf(call, TEAMS, parseId(id))),
  route('POST /access-control/users/roles/search', (call) => searchRoles(call, USERS)),
  route('POST /access-control/teams/roles/search', (call) => searchRoles(call, TEAMS)),
];

function getAssignments(call: Call, uid: string): object {
  call.caller.require(USERS.action, userScope('*'));
  call.caller.require(TEAMS.action, `${TEAM_SCOPE}*`);
  return assignmentsJson(call, roleOf(call, uid));
}

function setAssignments(call: Call, uid: string): object {
  const { caller, organization, body } = call;
  const { directory } = organization;
  for (const action of ['users.roles:add', 'users.roles:remove', 'teams.roles:add', 'teams.roles:remove']) {
    caller.require(action, DELEGATE_SCOPE);
  }
  const role = roleOf(call, uid);
  refuseUnassignable(role);
  caller.requireAll(role.permissions);
  directory.setHolders(role, [
    ...body.integers('users').map((id) => found(directory.users.get(id), `User ${id}`)),
    ...body.integers('teams').map((id) => found(directory.teams.get(id), `Team ${id}`)),
    ...body.integers('service_accounts').map((id) => found(directory.serviceAccounts.get(id), `Service account ${id}`)),
  ]);
  return assignmentsJson(call, role);
}

function assignmentsJson({ organization }: Call, role: Role): object {
  const holders = organization.directory.holdersOf(role).sort((a, b) => a.id - b.id);
  const idsOf = (kind: Assignee['kind']): number[] => holders.filter((each) => each.kind === kind).map(({ id }) => id);
  return { role_uid: role.uid, users: idsOf('user'), teams: idsOf('team'), service_accounts: idsOf('service account') };
}

function rolesOf({ caller, organization, query }: Call, kind: HolderKind, id: number): object[] {
  caller.require(kind.action, kind.scope(id));
  return summaries(kind.find(organization.directory, id)?.roles ?? [], isOn(query, 'includeHidden'));
}

function searchRoles({ caller, organization, body }: Call, kind: HolderKind): object {
  caller.require(kind.action);
  const includeHidden = body.flag('includeHidden') ?? false;
  const entries = body
    .integers(kind.idsField)
    .filter((id) => caller.can(kind.action, kind.scope(id)))
    .map((id) => [id, summaries(kind.find(organization.directory, id)?.roles ?? [], includeHidden)] as const);
  return Object.fromEntries(entries.filter(([, roles]) => roles.length > 0));
}
