import { ORG_ROLES, type OrgRole } from '../catalog/names';
import { getOrAdd, sortedUnique } from '../support/collections';
import type { PrincipalKey } from './principal';

/** `GrafanaAdmin` is Admin, and with `assignsGrafanaAdmin` a server admin too. */
export type SignInRole = OrgRole | 'GrafanaAdmin';

/** One way to sign in, such as `okta`. */
export interface SignIn {
  readonly provider: string;
  /** Of its Terraform block. */
  readonly address?: string;
  /** `left alone`: a sign-in changes nobody's role. */
  readonly roles: RoleMapping | 'off' | 'left alone' | 'not understood';
  /** Differs when any setting that decides roles does. */
  readonly digest: string;
}

/** Who gets which basic role at a sign-in. */
export interface RoleMapping {
  /** From `role_attribute_path`: groups and users, of which the first that fits wins. */
  readonly clauses: readonly { readonly who: PrincipalKey; readonly role: SignInRole }[];
  readonly otherwise?: SignInRole;
  /** From `org_mapping`. Without a `who` it is for everybody, and without an `orgId` in every organization. */
  readonly memberships: readonly { readonly who?: PrincipalKey; readonly orgId?: number; readonly role: OrgRole }[];
  /** The server's role for whoever gets none. Absent where they are refused. */
  readonly fallback?: OrgRole;
  readonly assignsGrafanaAdmin: boolean;
  /** The claims in which the path and `org_mapping` look for groups. */
  readonly claims: { readonly path?: string; readonly memberships?: string };
  /** Whom only the other side of a comparison names. */
  readonly alsoNamed?: readonly PrincipalKey[];
}

export interface SignedIn {
  /** Absent where they are not let into the organization. */
  readonly basicRole?: OrgRole;
  readonly grafanaAdmin?: boolean;
}

/** Where Grafana puts those whom `org_mapping` puts nowhere, unless `auto_assign_org_id` is set. */
export const FIRST_ORGANIZATION = 1;

export function mappingOf({ roles }: Pick<SignIn, 'roles'>): RoleMapping | undefined {
  return typeof roles === 'string' ? undefined : roles;
}

export function everybodyOf({ provider }: SignIn): PrincipalKey {
  return `sign-in:${provider}`;
}

export function namedIn({ clauses, memberships, alsoNamed = [] }: RoleMapping): PrincipalKey[] {
  return sortedUnique([...[...clauses, ...memberships].flatMap(({ who }) => who ?? []), ...alsoNamed]);
}

/** Orders what people get, with a server admin above all. */
export function rankOfSignedIn({ basicRole, grafanaAdmin }: SignedIn = {}): number {
  return grafanaAdmin ? ORG_ROLES.length : basicRole ? ORG_ROLES.indexOf(basicRole) : -1;
}

function highest(roles: readonly (OrgRole | undefined)[]): OrgRole | undefined {
  return ORG_ROLES.findLast((role) => roles.includes(role));
}

interface Index {
  readonly firstClause: Map<PrincipalKey, number>;
  readonly memberships: Map<PrincipalKey | undefined, RoleMapping['memberships'][number][]>;
}

const indexes = new WeakMap<RoleMapping, Index>();

function indexOf({ clauses, memberships }: RoleMapping): Index {
  const index: Index = { firstClause: new Map(), memberships: new Map() };
  clauses.forEach(({ who }, position) => getOrAdd(index.firstClause, who, () => position));
  for (const each of memberships) getOrAdd(index.memberships, each.who, () => []).push(each);
  return index;
}

/** What somebody gets in one organization who is all of `people`, and in no other group. */
export function signedIn(mapping: RoleMapping, people: readonly PrincipalKey[], orgId: number): SignedIn {
  const { firstClause, memberships } = getOrAdd(indexes, mapping, () => indexOf(mapping));
  const position = Math.min(...people.map((who) => firstClause.get(who) ?? Infinity));
  const given = mapping.clauses[position]?.role ?? mapping.otherwise;
  const fromPath = given === 'GrafanaAdmin' ? 'Admin' : given;
  const matched = [undefined, ...people].flatMap((who) => memberships.get(who) ?? []);
  const here = matched.filter((each) => (each.orgId ?? orgId) === orgId).map(({ role }) => role);
  const basicRole =
    matched.length === 0
      ? orgId === FIRST_ORGANIZATION
        ? (fromPath ?? mapping.fallback)
        : undefined
      : here.length > 0
        ? highest([...here, fromPath])
        : undefined;
  const isServerAdmin = given === 'GrafanaAdmin' && mapping.assignsGrafanaAdmin && basicRole !== undefined;
  return { basicRole, ...(isServerAdmin && { grafanaAdmin: true }) };
}

/** The addresses of those whose roles are not understood. */
export function unreadSignIns({ signIns }: { readonly signIns: readonly SignIn[] }): string[] {
  return signIns.flatMap(({ roles, address }) => (roles === 'not understood' ? (address ?? []) : []));
}
