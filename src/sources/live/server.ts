import type { Edition } from '../../catalog/catalog';
import { Version } from '../../catalog/version';
import { InputError } from '../../support/errors';
import { CALLER, MEMBERSHIPS, ORGANIZATION, SETTINGS } from './answers';
import type { Client } from './http/client';
import { isCloudHost, type AuthKind } from './http/connection';
import { URL_REMEDY } from './http/failures';
import { orRefusal, unlessRefused, type Refusal } from './http/refusals';
import { readLicence, type Licence } from './licence';

/** Which Grafana this is, and who the credentials are to it. */
export interface Server {
  readonly url: string;
  /** `cloud` for Grafana Cloud. */
  readonly version: string;
  /** `oss` wherever access is decided as in open source, whatever the build calls itself. */
  readonly edition: Edition;
  /** Such a build never had a licence, so nothing made under one can be in force. */
  readonly isOpenSourceBuild: boolean;
  readonly licence: Licence;
  /** What the routes below `/apis` call a Cloud stack. */
  readonly cloudNamespace?: string;
  /** The ids of its app plugins. */
  readonly apps: readonly string[];
  readonly hasAnonymousAccess: boolean;
  readonly auth: AuthKind;
  /** Where a request goes that names no organization. */
  readonly orgId: number;
  /** The organizations of the user of basic auth, where the server tells. */
  readonly memberOf?: readonly number[];
  /** Absent where the server does not tell, as is `email`. */
  readonly login?: string;
  readonly email?: string;
  readonly isGrafanaAdmin: boolean;
}

/** The provider sends basic auth there, whichever organization the user last chose. */
const BASIC_AUTH_ORG_ID = 1;
const NOT_TOLD: readonly Refusal[] = ['bad request', 'forbidden', 'not found'];

export async function readServer(client: Client): Promise<Server> {
  const { url, auth } = client.connection;
  const settings = await orRefusal(['not found'], client.get('/frontend/settings', SETTINGS));
  if (settings === 'not found')
    throw new InputError(`${client.placeOf('/frontend/settings')}: not found (404). ${URL_REMEDY}`);
  const { buildInfo, namespace, licenseInfo, apps } = settings;
  const cloudNamespace = /^stacks?-/.test(namespace) ? namespace : undefined;
  const isCloud =
    buildInfo.edition.startsWith('Cloud') || cloudNamespace !== undefined || isCloudHost(new URL(url).hostname);
  const version = isCloud ? 'cloud' : checkedVersion(url, buildInfo.version);
  // Anonymous access has no user, and older servers have none for a service account.
  const caller = auth === 'anonymous' ? undefined : await unlessRefused(NOT_TOLD, client.get('/user', CALLER));
  const orgId = auth === 'basic' ? BASIC_AUTH_ORG_ID : (caller?.orgId ?? (await readOwnOrgId(client)));
  const memberships =
    auth === 'basic' ? await unlessRefused(NOT_TOLD, client.get('/user/orgs', MEMBERSHIPS)) : undefined;
  const isOpenSourceBuild = buildInfo.edition === 'Open Source';
  const licence: Licence = isOpenSourceBuild
    ? new Set()
    : await readLicence(client, licenseInfo?.enabledFeatures ?? undefined);
  return {
    url,
    version,
    edition: licence.has('role API') || licence.has('data source grants') ? 'enterprise' : 'oss',
    isOpenSourceBuild,
    licence,
    cloudNamespace,
    apps: Object.keys(apps ?? {}),
    hasAnonymousAccess: settings.anonymousEnabled,
    auth,
    orgId,
    memberOf: memberships?.map((each) => each.orgId),
    login: caller?.login || undefined,
    email: caller?.email || undefined,
    isGrafanaAdmin: caller?.isGrafanaAdmin ?? false,
  };
}

function checkedVersion(url: string, version: string): string {
  if (!/^\d{1,3}\.\d{1,3}\.\d{1,3}([-+][\w.+-]{1,40})?$/.test(version)) {
    throw new InputError(`${url} does not tell its version. Put a service account token in GRAFANA_AUTH.`);
  }
  Version.parse(version);
  return version;
}

async function readOwnOrgId(client: Client): Promise<number> {
  const organization = await unlessRefused(['forbidden'], client.get('/org', ORGANIZATION));
  if (organization) return organization.id;
  throw new InputError(
    `${client.placeOf('/org')}: the credentials may not read which organization they are in. Give them orgs:read.`,
  );
}
