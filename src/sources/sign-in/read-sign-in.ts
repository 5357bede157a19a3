import type { OrgRole } from '../../catalog/names';
import { FIRST_ORGANIZATION, type SignIn } from '../../model/sign-in';
import { digest } from '../../support/digest';
import { hasUnknown } from '../../support/unknown';
import { readOrgMapping } from './org-mapping';
import { readClaim, readRolePath } from './role-path';

/** The settings that decide roles, by their names in grafana.ini and in the provider. */
export const ROLE_SETTINGS = [
  'allow_assign_grafana_admin',
  'enabled',
  'org_attribute_path',
  'org_mapping',
  'role_attribute_path',
  'role_attribute_strict',
  'skip_org_role_sync',
] as const;

export type RoleSettings = Partial<Record<(typeof ROLE_SETTINGS)[number], unknown>>;

export interface SignInContext {
  readonly organizationNamed: (name: string) => number;
  /** The server's `auto_assign_org_role`. */
  readonly fallback?: OrgRole;
}

/** Entra ignores the path, and SAML and LDAP have settings of their own. */
const WITH_ROLE_PATH = ['generic_oauth', 'github', 'gitlab', 'google', 'okta'];
const WITH_ORG_CLAIM = ['generic_oauth', 'okta'];

export function readSignIn(provider: string, settings: RoleSettings, context: SignInContext): SignIn {
  const texts = ROLE_SETTINGS.map((name) => textOf(settings[name]));
  const roles =
    texts.some(hasUnknown) && isOn(settings.enabled) ? 'not understood' : rolesOf(provider, settings, context);
  return { provider, roles, digest: digest(texts) };
}

/** An id of its own for an organization that is known only by name. Grafana's first is called "Main Org.". */
export function inventedOrganizationId(name: string): number {
  return name === 'Main Org.' ? FIRST_ORGANIZATION : -1_000_000 - parseInt(digest(name, 8), 16);
}

function rolesOf(provider: string, settings: RoleSettings, context: SignInContext): SignIn['roles'] {
  if (!isOn(settings.enabled)) return 'off';
  if (isOn(settings.skip_org_role_sync)) return 'left alone';
  const path = WITH_ROLE_PATH.includes(provider) ? readRolePath(textOf(settings.role_attribute_path)) : undefined;
  if (!path) return 'not understood';
  const isStrict = isOn(settings.role_attribute_strict);
  const memberships = readOrgMapping(textOf(settings.org_mapping), isStrict, context.organizationNamed);
  const takesClaim = WITH_ORG_CLAIM.includes(provider) && memberships.some(({ who }) => who);
  const claim = takesClaim ? readClaim(textOf(settings.org_attribute_path)) : undefined;
  if (takesClaim && claim === undefined) return 'not understood';
  const fallback = isStrict ? undefined : (context.fallback ?? 'Viewer');
  // The path fails on a token without its claim. Only "groups" does Grafana then supply by itself.
  const mayFail = path.otherwise === 'None' && path.claim !== undefined && path.claim !== 'groups';
  return {
    clauses: path.clauses,
    otherwise: mayFail && fallback ? undefined : path.otherwise,
    memberships,
    fallback,
    assignsGrafanaAdmin: isOn(settings.allow_assign_grafana_admin),
    claims: { path: path.claim, memberships: claim },
  };
}

function textOf(value: unknown): string {
  if (typeof value === 'string') return value === 'false' ? '' : value;
  return value ? JSON.stringify(value) : '';
}

function isOn(flag: unknown): boolean {
  return textOf(flag) !== '';
}
