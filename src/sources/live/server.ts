import type { Edition } from '../../catalog/catalog';
import { Version } from '../../catalog/version';
import { InputError } from '../../support/errors';
import { CALLER, ORGANIZATION, ROLES, SETTINGS } from './answers';
import { unlessRefused, type Client } from './http/client';
import { isCloudHost, type AuthKind } from './http/connection';
import { Refused } from './http/failures';

/** Which Grafana this is, and who the credentials are to it. */
export interface Server {
  readonly url: string;
  /** `cloud` for Grafana Cloud. */
  readonly version: string;
  readonly edition: Edition;
  readonly auth: AuthKind;
  /** Where a request goes that names no organization. */
  readonly orgId: number;
  readonly login?: string;
  readonly isGrafanaAdmin: boolean;
}

/** The provider sends basic auth there, whichever organization the user last chose. */
const BASIC_AUTH_ORG_ID = 1;

export async function readServer(client: Client): Promise<Server> {
  const { url, auth } = client.connection;
  const { buildInfo, namespace } = await client.get('/frontend/settings', SETTINGS);
  const isCloud =
    buildInfo.edition.startsWith('Cloud') || /^stacks?-/.test(namespace) || isCloudHost(new URL(url).hostname);
  const version = isCloud ? 'cloud' : checkedVersion(url, buildInfo.version);
  // Anonymous access has no user, and older servers have none for a service account.
  const caller = auth === 'anonymous' ? undefined : await unlessRefused([400, 404], client.get('/user', CALLER));
  const orgId = auth === 'basic' ? BASIC_AUTH_ORG_ID : (caller?.orgId ?? (await client.get('/org', ORGANIZATION)).id);
  const edition = buildInfo.edition !== 'Open Source' && (await hasRoleRoutes(client)) ? 'enterprise' : 'oss';
  return { url, version, edition, auth, orgId, login: caller?.login, isGrafanaAdmin: caller?.isGrafanaAdmin ?? false };
}

function checkedVersion(url: string, version: string): string {
  if (!/^\d{1,3}\.\d{1,3}\.\d{1,3}([-+][\w.+-]{1,40})?$/.test(version)) {
    throw new InputError(`${url} does not tell its version. Put a service account token in GRAFANA_AUTH.`);
  }
  Version.parse(version);
  return version;
}

/** An Enterprise build without a licence calls itself Enterprise, yet serves only what open source does. */
async function hasRoleRoutes(client: Client): Promise<boolean> {
  try {
    await client.get('/access-control/roles', ROLES);
    return true;
  } catch (error) {
    if (error instanceof Refused && [403, 404].includes(error.status)) return error.status === 403;
    throw error;
  }
}
