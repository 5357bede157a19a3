import { groupBy, sortedBy } from '../../../support/collections';
import { forbidden } from '../caller';
import { matchesQuery, pageOf, parseId, positive } from '../http/query';
import { route, type Call } from '../http/router';
import { found } from '../refusal';
import { loginOf, type User } from '../store/entities';
import { uidOf } from '../store/ids';

export const USER_ROUTES = [
  route('GET /user', currentUser),
  route('GET /user/orgs', ownOrganizations),
  route('GET /access-control/user/permissions', ownPermissions),
  route('GET /org/users', listMembers),
  route('GET /users', listUsers),
  route('GET /users/lookup', lookUpUser),
  route('GET /users/:id', getUser),
];

function currentUser({ caller: { account }, organization, store }: Call): object {
  if (account.kind === 'user') return { ...userJson(account.user), orgId: organization.id };
  if (!store.catalog.version.has('service accounts read their own profile')) throw forbidden('It is only for users');
  const { id, uid, name, login } = account;
  return { id, uid, name, login, email: login, isGrafanaAdmin: false, isDisabled: false, orgId: organization.id };
}

function ownOrganizations({ caller: { account }, store }: Call): object[] {
  if (account.kind !== 'user') throw forbidden('It is only for users');
  return [...store.organizations.values()].flatMap(({ id, name, directory }) => {
    const role = directory.users.get(account.id)?.role;
    return role ? [{ orgId: id, name, role }] : [];
  });
}

function ownPermissions({ caller }: Call): object {
  const byAction = groupBy(caller.permissions(), ({ action }) => action);
  return Object.fromEntries([...byAction].map(([action, held]) => [action, held.map(({ scope }) => scope)]));
}

function listMembers({ caller, organization, query }: Call): object[] {
  caller.require('org.users:read');
  const members = [...organization.directory.users.values()].filter(
    (member) =>
      matchesQuery(query, member.user.email, member.user.login) && caller.canSee(member) && !caller.isHidden(member),
  );
  return sortedBy(members, loginOf)
    .slice(0, positive(query.get('limit')))
    .map(({ id, uid, role, user: { email, login, lastSeenAt } }) => ({
      orgId: organization.id,
      userId: id,
      uid,
      email,
      login,
      name: login,
      role,
      lastSeenAt,
      isDisabled: false,
    }));
}

function listUsers(call: Call): object[] {
  requireInstanceWide(call);
  const users = sortedBy(call.store.usersByEmail.values(), ({ login }) => login);
  return pageOf(users, call.query, 'perpage').items.map((user) => ({ ...userJson(user), isAdmin: user.grafanaAdmin }));
}

function lookUpUser(call: Call): object {
  requireInstanceWide(call);
  const wanted = call.query.get('loginOrEmail') ?? '';
  return userJson(found(call.store.usersByLogin.get(wanted) ?? call.store.usersByEmail.get(wanted), 'User'));
}

function getUser(call: Call, idText: string): object {
  requireInstanceWide(call);
  const id = parseId(idText);
  const user = [...call.store.usersByEmail.values()].find((candidate) => candidate.id === id);
  return userJson(found(user, 'User'));
}

function requireInstanceWide({ caller }: Call): void {
  if (caller.account.kind !== 'user') throw forbidden('A token cannot read the users of the whole instance');
  caller.require('users:read');
}

function userJson({ id, email, login, grafanaAdmin }: User): object {
  return { id, uid: uidOf('account', id), email, login, name: login, isGrafanaAdmin: grafanaAdmin, isDisabled: false };
}
