import type { IncomingHttpHeaders } from 'node:http';
import { Caller } from '../caller';
import { Refusal } from '../refusal';
import { Ids } from '../store/ids';
import { Organization } from '../store/organization';
import { MAIN_ORG_ID, type ServerStore } from '../store/server-store';
import { positive } from './query';

const NO_ORG_ID = -1;

/** The organization that a request asks for. Zero means none in particular. */
export function requestedOrgId(headers: IncomingHttpHeaders, query: URLSearchParams): number | undefined {
  return positive(query.get('targetOrgId')) ?? positive(String(headers['x-grafana-org-id']));
}

export function authenticate(store: ServerStore, authorization: string | undefined, orgId: number | undefined): Caller {
  const [scheme, credential = ''] = (authorization ?? '').split(' ');
  if (scheme === 'Bearer') return byServiceAccountToken(store, credential, orgId);
  if (scheme === 'Basic') return byPassword(store, Buffer.from(credential, 'base64').toString(), orgId);
  throw unauthorized('Unauthorized', 'auth.unauthorized');
}

function byServiceAccountToken(store: ServerStore, serviceAccountToken: string, orgId: number | undefined): Caller {
  const { account, organization } = store.serviceAccountTokens.get(serviceAccountToken) ?? {};
  if (!account || !organization?.directory.serviceAccounts.has(account.id) || account.disabled) {
    throw unauthorized('Invalid API key', 'api-key.invalid');
  }
  if (orgId !== undefined && orgId !== organization.id) {
    throw unauthorized('The token belongs to another organization', 'api-key.organization-mismatch');
  }
  return new Caller(store, organization, account);
}

function byPassword(store: ServerStore, credential: string, orgId = MAIN_ORG_ID): Caller {
  const name = credential.slice(0, credential.lastIndexOf(':'));
  const password = credential.split(':').at(-1);
  const user = store.usersByLogin.get(name) ?? store.usersByEmail.get(name);
  if (!user || user.password !== password) throw unauthorized('Invalid username or password', 'password-auth.failed');
  const organization = store.organizations.get(orgId);
  const account = organization?.directory.users.get(user.id);
  if (organization && account) return new Caller(store, organization, account);
  // Grafana signs a user in all the same, to an organization that holds nothing.
  const nowhere = new Organization('', new Ids(), store.catalog, NO_ORG_ID);
  return new Caller(store, nowhere, nowhere.directory.addUser(user, 'None'));
}

function unauthorized(message: string, messageId: string): Refusal {
  return new Refusal(401, message, { messageId, statusCode: 401, extra: null });
}
