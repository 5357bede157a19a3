import { findOrgRole, ORG_ROLES, type OrgRole } from '../../../catalog/names';
import { SERVICE_ACCOUNT_SCOPE } from '../../../catalog/scope';
import { sortedBy } from '../../../support/collections';
import { quote } from '../../../support/words';
import { forbidden } from '../caller';
import { matchesQuery, pageOf, parseId } from '../http/query';
import { route, type Call } from '../http/router';
import { Refusal } from '../refusal';
import type { ServiceAccount } from '../store/entities';
import { grantCreator } from '../store/organization';

export const SERVICE_ACCOUNT_ROUTES = [
  route('GET /serviceaccounts/search', searchAccounts),
  route('POST /serviceaccounts', createAccount, 201),
  route('GET /serviceaccounts/:id', (call, id) => accountJson(call, accountOf(call, 'serviceaccounts:read', id))),
  route('PATCH /serviceaccounts/:id', updateAccount),
  route('DELETE /serviceaccounts/:id', deleteAccount),
  route('GET /serviceaccounts/:id/tokens', listTokens),
  route('POST /serviceaccounts/:id/tokens', createToken),
];

function accountOf({ caller, organization }: Call, action: string, id: string): ServiceAccount {
  const account = organization.directory.serviceAccounts.get(parseId(id));
  return caller.requireOn(action, account, SERVICE_ACCOUNT_SCOPE + id);
}

function accountJson({ organization }: Call, account: ServiceAccount): object {
  const { id, uid, name, login, role, disabled } = account;
  const tokens = account.tokens.length;
  return { id, uid, orgId: organization.id, name, login, role, isDisabled: disabled, isExternal: false, tokens };
}

function searchAccounts(call: Call): object {
  const { caller, organization, query } = call;
  caller.require('serviceaccounts:read');
  const accounts = [...organization.directory.serviceAccounts.values()].filter(
    (account) => matchesQuery(query, account.name, account.login) && caller.canSee(account),
  );
  const sorted = sortedBy(accounts, ({ name }) => name);
  const { items, ...paging } = pageOf(sorted, query, 'perpage');
  return { ...paging, serviceAccounts: items.map((account) => accountJson(call, account)) };
}

function createAccount(call: Call): object {
  const { caller, organization, body } = call;
  caller.require('serviceaccounts:create');
  const disabled = body.flag('isDisabled') ?? false;
  const role = requestedRole(call) ?? 'Viewer';
  const account = organization.directory.addServiceAccount(body.requiredText('name'), role, organization.id);
  account.disabled = disabled;
  grantCreator(account, caller.account);
  return accountJson(call, account);
}

function updateAccount(call: Call, id: string): object {
  const account = accountOf(call, 'serviceaccounts:write', id);
  const role = requestedRole(call) ?? account.role;
  const disabled = call.body.flag('isDisabled') ?? account.disabled;
  call.organization.directory.rename(account, call.body.text('name') || account.name);
  Object.assign(account, { role, disabled });
  const serviceaccount = accountJson(call, account);
  return { message: 'Service account updated', id: account.id, name: account.name, serviceaccount };
}

function deleteAccount(call: Call, id: string): object {
  call.organization.directory.delete(accountOf(call, 'serviceaccounts:delete', id));
  return { message: 'Service account deleted' };
}

function createToken(call: Call, id: string): object {
  const account = accountOf(call, 'serviceaccounts:write', id);
  const name = call.body.requiredText('name');
  const seconds = call.body.integer('secondsToLive');
  const expiration = seconds > 0 ? new Date(Date.now() + seconds * 1000) : undefined;
  const key = call.store.addServiceAccountToken(account, call.organization, { name, expiration });
  return { id: account.tokens.length, name, key };
}

function listTokens(call: Call, id: string): object[] {
  return accountOf(call, 'serviceaccounts:read', id).tokens.map(
    ({ name, created, expiration = null, lastUsedAt = null }, index) => {
      const hasExpired = expiration !== null && expiration < new Date();
      return { id: index + 1, name, created, expiration, lastUsedAt, hasExpired, isRevoked: false };
    },
  );
}

function requestedRole({ body, caller, store }: Call): OrgRole | undefined {
  const text = body.text('role');
  if (text === '') return undefined;
  const role = findOrgRole(text);
  if (!role || !store.basicRole(role)) throw new Refusal(400, `${quote(text)} is not an organization role.`);
  if (!caller.isGrafanaAdmin && ORG_ROLES.indexOf(role) > ORG_ROLES.indexOf(caller.account.role)) {
    throw forbidden('You cannot give a basic role higher than your own');
  }
  return role;
}
