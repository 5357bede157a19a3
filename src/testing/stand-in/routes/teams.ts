import { TEAM_SCOPE } from '../../../catalog/scope';
import { sortedBy } from '../../../support/collections';
import { matchesQuery, pageOf, parseId } from '../http/query';
import { route, type Call } from '../http/router';
import { found, Refusal } from '../refusal';
import { setLevel, type Holder, type Team } from '../store/entities';
import { grantCreator } from '../store/organization';

const MEMBER_PERMISSION = 0;
const ADMIN_PERMISSION = 4;
/** Grafana labels a synced member with the way that it signs in. */
const SYNC_LABEL = 'Generic OAuth';
const PREFERENCES = ['theme', 'timezone', 'weekStart', 'homeDashboardUID'];

export const TEAM_ROUTES = [
  route('GET /teams/search', searchTeams),
  route('POST /teams', createTeam),
  route('GET /teams/:id', (call, id) => teamJson(call, teamOf(call, 'teams:read', id))),
  route('PUT /teams/:id', updateTeam),
  route('DELETE /teams/:id', deleteTeam),
  route('GET /teams/:id/preferences', (call, id) => teamOf(call, 'teams:read', id).preferences),
  route('PUT /teams/:id/preferences', setPreferences),
  route('GET /teams/:id/members', listMembers),
  route('POST /teams/:id/members', addMember),
  route('PUT /teams/:id/members/:userId', updateMember),
  route('DELETE /teams/:id/members/:userId', removeMember),
];

export const TEAM_SYNC_ROUTES = [
  route('GET /teams/:id/groups', listGroups),
  route('POST /teams/:id/groups', addGroup),
  route('DELETE /teams/:id/groups', removeGroup),
];

function teamOf({ caller, organization }: Call, action: string, id: string): Team {
  return caller.requireOn(action, organization.directory.teams.get(parseId(id)), TEAM_SCOPE + id);
}

function uidJson({ store }: Call, { uid }: Team): object {
  return store.catalog.version.has('team uids') ? { uid } : {};
}

function teamJson(call: Call, team: Team): object {
  const { organization } = call;
  const { id, name, email, grants } = team;
  return {
    id,
    ...uidJson(call, team),
    orgId: organization.id,
    name,
    email,
    memberCount: [...grants.keys()].filter((member) => !call.caller.isHidden(member)).length,
    isProvisioned: false,
  };
}

function searchTeams(call: Call): object {
  const { caller, query } = call;
  const { directory } = call.organization;
  caller.require('teams:read');
  const name = query.get('name');
  const candidates = name ? [directory.find(`team:${name}`)] : [...directory.teams.values()];
  const teams = candidates
    .filter((holder) => holder?.kind === 'team')
    .filter((team) => matchesQuery(query, team.name) && caller.canSee(team));
  const sorted = sortedBy(teams, (team) => team.name);
  const { items, ...paging } = pageOf(sorted, query, 'perpage');
  return { ...paging, teams: items.map((team) => teamJson(call, team)) };
}

function createTeam(call: Call): object {
  const { caller, organization, body } = call;
  caller.require('teams:create');
  const team = organization.directory.addTeam(body.requiredText('name'), body.text('email'));
  grantCreator(team, caller.account);
  return { message: 'Team created', teamId: team.id, ...uidJson(call, team) };
}

function updateTeam(call: Call, id: string): object {
  const team = teamOf(call, 'teams:write', id);
  const email = call.body.text('email');
  call.organization.directory.rename(team, call.body.requiredText('name'));
  team.email = email;
  return { message: 'Team updated' };
}

function deleteTeam(call: Call, id: string): object {
  call.organization.directory.delete(teamOf(call, 'teams:delete', id));
  return { message: 'Team deleted' };
}

function setPreferences(call: Call, id: string): object {
  const team = teamOf(call, 'teams:write', id);
  const given = PREFERENCES.map((name) => [name, call.body.text(name)] as const);
  team.preferences = Object.fromEntries(given.filter(([, value]) => value !== ''));
  return { message: 'Preferences updated' };
}

function listMembers(call: Call, id: string): object[] {
  const team = teamOf(call, 'teams.permissions:read', id);
  const members = [...team.grants.keys()].filter((holder) => holder.kind === 'user');
  return sortedBy(members, ({ user }) => user.login)
    .filter((member) => call.caller.canSee(member) && !call.caller.isHidden(member))
    .map((member) => ({
      orgId: call.organization.id,
      teamId: team.id,
      userId: member.id,
      email: member.user.email,
      login: member.user.login,
      labels: team.synced.has(member) ? [SYNC_LABEL] : [],
      permission: team.grants.get(member) === 'Admin' ? ADMIN_PERMISSION : MEMBER_PERMISSION,
    }));
}

function addMember(call: Call, id: string): object {
  const team = teamOf(call, 'teams.permissions:write', id);
  const member = found(call.organization.directory.users.get(call.body.integer('userId')), 'User');
  if (team.grants.has(member)) throw new Refusal(400, 'The user is already in this team.');
  setLevel(team, member, 'Member');
  return { message: 'Member added' };
}

function updateMember(call: Call, id: string, userId: string): object {
  const team = teamOf(call, 'teams.permissions:write', id);
  const level = call.body.integer('permission') === ADMIN_PERMISSION ? 'Admin' : 'Member';
  setLevel(team, memberOf(call, team, userId), level);
  return { message: 'Member updated' };
}

function removeMember(call: Call, id: string, userId: string): object {
  const team = teamOf(call, 'teams.permissions:write', id);
  setLevel(team, memberOf(call, team, userId), '');
  return { message: 'Member removed' };
}

function memberOf({ organization }: Call, team: Team, userId: string): Holder {
  const user = organization.directory.users.get(parseId(userId));
  return found(user && team.grants.has(user) ? user : undefined, 'Team member');
}

function listGroups(call: Call, id: string): object[] {
  const team = teamOf(call, 'teams.permissions:read', id);
  return [...team.externalGroups].map((groupId) => ({ orgId: call.organization.id, teamId: team.id, groupId }));
}

function addGroup(call: Call, id: string): object {
  const { externalGroups } = teamOf(call, 'teams.permissions:write', id);
  const group = call.body.requiredText('groupId');
  if (externalGroups.has(group)) throw new Refusal(400, 'The group is already synced to this team.');
  externalGroups.add(group);
  return { message: 'Group added' };
}

function removeGroup(call: Call, id: string): object {
  const { externalGroups } = teamOf(call, 'teams.permissions:write', id);
  if (!externalGroups.delete(call.query.get('groupId') ?? '')) throw new Refusal(404, 'Group not found');
  return { message: 'Group removed' };
}
