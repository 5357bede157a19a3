import { BASIC_ROLES, findBasicRole, type BasicRoleName } from '../catalog/names';
import { SERVICE_ACCOUNT_SCOPE, TEAM_SCOPE, USER_SCOPE } from '../catalog/scope';
import { InputError } from '../support/errors';
import { unknownValue } from '../support/unknown';
import { listOf, quote } from '../support/words';

/**
 * `group` is a group of the identity provider, and `sign-in` is everybody who signs in with the provider of that name.
 * `holders` stands for whoever holds the role of that name without the source showing it.
 */
export type PrincipalKind =
  'team' | 'user' | 'service-account' | 'basic' | 'group' | 'sign-in' | 'anonymous' | 'holders';
export type PrincipalKey = `${PrincipalKind}:${string}`;

/** Whoever uses Grafana without signing in. */
export const ANONYMOUS: PrincipalKey = 'anonymous:visitor';

export function principalKind(key: PrincipalKey): PrincipalKind {
  return key.slice(0, key.indexOf(':')) as PrincipalKind;
}

export function principalName(key: PrincipalKey): string {
  return key.slice(key.indexOf(':') + 1);
}

export function basicRoleOf(key: PrincipalKey): BasicRoleName | undefined {
  return key.startsWith('basic:') ? findBasicRole(key) : undefined;
}

/** Reads a principal as people write it. */
export function parsePrincipal(text: string): PrincipalKey {
  if (/^(team|user|service-account|group|sign-in):./s.test(text) || text === ANONYMOUS) return text as PrincipalKey;
  if (/^anonymous\b/i.test(text)) {
    throw new InputError(
      `${quote(text)} is not a principal. Write ${ANONYMOUS}. If the server has anonymous access on, give the instance "anonymousRole".`,
    );
  }
  const role = findBasicRole(text);
  if (role) return `basic:${role}`;
  if (!text.startsWith('basic:')) {
    throw new InputError(
      `${quote(text)} is not a principal. Write team:NAME, user:EMAIL, service-account:NAME or a basic role such as Viewer.`,
    );
  }
  throw new InputError(
    `${quote(text)} is not a basic role. Write ${listOf(
      BASIC_ROLES.map((r) => `basic:${r}`),
      9,
      'or',
    )}.`,
  );
}

const NOUNS: Readonly<Record<PrincipalKind, string>> = {
  team: 'team',
  user: 'user',
  'service-account': 'service account',
  basic: 'basic role',
  group: 'identity-provider group',
  'sign-in': 'everybody who signs in with',
  anonymous: 'anonymous',
  holders: 'any unlisted holder of',
};

export function principalNoun(key: PrincipalKey): string {
  return NOUNS[principalKind(key)];
}

/** `team payments`, `basic role Viewer`. */
export function describePrincipal(key: PrincipalKey): string {
  return `${principalNoun(key)} ${principalName(key)}`;
}

export function formerKeys({
  key,
  formerNames = [],
}: {
  key: PrincipalKey;
  formerNames?: readonly string[];
}): PrincipalKey[] {
  return formerNames.map((name): PrincipalKey => `${principalKind(key)}:${name}`);
}

/** The provider leaves this user out of every team's lists. */
export const BUILT_IN_ADMIN: PrincipalKey = 'user:admin@localhost';

/** Users and service accounts share one range of ids. */
export type IdRange = 'team' | 'user';

export function idRangeOfKind(kind: PrincipalKind): IdRange {
  return kind === 'team' ? 'team' : 'user';
}

export function idRangeOf(key: PrincipalKey): IdRange {
  return idRangeOfKind(principalKind(key));
}

/** What comes before the id in the scope of a team, user or service account. */
function principalScopePrefix(key: PrincipalKey): string {
  const kind = principalKind(key);
  return kind === 'team' ? TEAM_SCOPE : kind === 'user' ? USER_SCOPE : SERVICE_ACCOUNT_SCOPE;
}

export function principalScope({ key, id }: { readonly key: PrincipalKey; readonly id?: string }): string {
  return principalScopePrefix(key) + (id ?? unknownValue(key));
}

/** A team's members, admins and identity-provider groups, as far as they are known. */
export function peopleIn(
  team: { members?: PrincipalKey[]; admins?: PrincipalKey[]; externalGroups?: string[] } = {},
): PrincipalKey[] {
  const { members = [], admins = [], externalGroups = [] } = team;
  return [...members, ...admins, ...externalGroups.map((group): PrincipalKey => `group:${group}`)];
}
