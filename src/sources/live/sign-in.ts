import { UNREAD_ORGANIZATION, type AnonymousAccess } from '../../catalog/catalog';
import { findOrgRole } from '../../catalog/names';
import type { Permission } from '../../catalog/permission';
import { Version } from '../../catalog/version';
import type { SignIn } from '../../model/sign-in';
import { camelCase, listOf, quote } from '../../support/words';
import { inventedOrganizationId, readSignIn, ROLE_SETTINGS } from '../sign-in/read-sign-in';
import { ORGANIZATION_NAME, SERVER_SETTINGS, SIGN_INS } from './answers';
import type { Client } from './http/client';
import { unlessRefused } from './http/refusals';
import { lacking } from './own-permissions';
import type { Server } from './server';

export interface WaysIn {
  readonly signIns: SignIn[];
  readonly anonymous?: AnonymousAccess;
  readonly unseen: string[];
}

const PROVIDERS = ['azuread', 'generic_oauth', 'github', 'gitlab', 'google', 'ldap', 'okta', 'saml'];

/** Who gets a basic role without being given one. Grafana cuts both lists to what the caller may read, and says nothing. */
export async function readWaysIn(
  client: Client,
  server: Server,
  orgIds: readonly number[],
  held: readonly Permission[],
): Promise<WaysIn> {
  const mayRead = (section: string): boolean =>
    lacking(held, [{ action: 'settings:read', scope: `settings:${section}:*` }]).length === 0;
  const readIf = async <T extends object>(isWorthIt: boolean, read: () => Promise<T>): Promise<T | undefined> =>
    isWorthIt ? unlessRefused(['forbidden', 'not found'], read()) : undefined;
  const hasApi = Version.parse(server.version).has('sign-in settings API');
  const readable = PROVIDERS.filter((provider) => mayRead(`auth.${provider}`));
  const listed = await readIf(hasApi && readable.length > 0, () => client.get('/v1/sso-settings', SIGN_INS));
  const enabled = listed?.filter(({ settings }) => settings.enabled === true || settings.enabled === 'true') ?? [];
  const needsSettings =
    (server.hasAnonymousAccess && mayRead('auth.anonymous')) || (enabled.length > 0 && mayRead('users'));
  const settings = await readIf(needsSettings, () => client.get('/admin/settings', SERVER_SETTINGS));
  const needsNames = settings?.['auth.anonymous'] !== undefined || enabled.some((each) => each.settings.orgMapping);
  const ids = new Map<string | undefined, number>();
  for (const id of orgIds)
    ids.set((await readIf(needsNames, () => client.inOrganization(id).get('/org', ORGANIZATION_NAME)))?.name, id);

  const unseen: string[] = [];
  const fallback = findOrgRole(settings?.users?.auto_assign_org_role);
  const context = { fallback, organizationNamed: (name: string) => ids.get(name) ?? inventedOrganizationId(name) };
  const signIns = (listed ?? []).map(({ provider, settings: given }) =>
    readSignIn(provider, Object.fromEntries(ROLE_SETTINGS.map((name) => [name, given[camelCase(name)]])), context),
  );
  const unread = listed ? PROVIDERS.filter((provider) => !readable.includes(provider)) : undefined;
  if (unread?.length !== 0)
    unseen.push(
      `Who gets which basic role at sign-in${unread ? ` with ${listOf(unread, 8, 'or')}` : ''} is not read: that takes Grafana 11 and settings:read on settings:*.`,
    );
  for (const { provider, roles } of signIns) {
    if (roles === 'not understood')
      unseen.push(`Who gets which basic role at sign-in with ${quote(provider)} is not understood.`);
    else if (typeof roles === 'object' && roles.fallback && !roles.otherwise && !fallback)
      unseen.push("The server's auto_assign_org_role is not read, and is taken to be Viewer.");
  }
  if (!server.hasAnonymousAccess) return { signIns, unseen };

  const { org_role: given, org_name: name } = settings?.['auth.anonymous'] ?? {};
  const role = findOrgRole(given);
  const orgId = role && (ids.get(name) ?? (ids.has(undefined) ? undefined : UNREAD_ORGANIZATION));
  if (orgId === undefined)
    unseen.push(
      'Anonymous access is on. Reading its role and organization takes settings:read and orgs:read, so it is taken to be Viewer here.',
    );
  else if (orgId === UNREAD_ORGANIZATION)
    unseen.push(`Anonymous access is on in organization ${quote(name ?? '')}, which is not read.`);
  return { signIns, anonymous: { role: role ?? 'Viewer', orgId }, unseen };
}
