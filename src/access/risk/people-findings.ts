import type { Principal, Severity } from '../../model/model';
import { ANONYMOUS, principalKind, type PrincipalKey } from '../../model/principal';
import { count, someOf } from '../../support/words';
import type { OrgAccess } from '../engine/org-access';
import { rankOf, type Finding } from './findings';

// What an auditor asks about who gets in. These are about how things stand, so they neither warn nor gate a review.

const LONGEST_IDLE_DAYS = 90;

export const PEOPLE_RULES = [
  'admin-by-sign-in',
  'anonymous-access',
  'public-dashboard',
  'token-never-expires',
  'unused-privileged-account',
] as const;

/** `granted` are the findings in roles and grants, whose holders count as privileged where they are grave. */
export function peopleFindings(access: OrgAccess, granted: readonly Finding[]): Finding[] {
  const grave = new Set(
    granted.filter(({ severity }) => rankOf(severity) >= rankOf('high')).map(({ holder }) => holder),
  );
  const ofDashboards = (access.organization.publicDashboards ?? []).map(({ uid, title }) => ({
    ...finding(
      'public-dashboard',
      'medium',
      ANONYMOUS,
      `dashboard ${title}`,
      'Anybody with its link sees its data, without sign-in.',
    ),
    about: [{ kind: 'dashboard', uid }],
  }));
  return [...access.organization.principals.flatMap((each) => findingsOf(access, each, grave)), ...ofDashboards];
}

function findingsOf(access: OrgAccess, principal: Principal, grave: ReadonlySet<PrincipalKey>): Finding[] {
  const { key, basicRole, grafanaAdmin, disabled, idleDays = 0, lastingTokens = [] } = principal;
  if (disabled) return [];
  const role = grafanaAdmin ? 'Grafana Admin' : basicRole;
  const isAdmin = grafanaAdmin === true || basicRole === 'Admin';
  const isPrivileged = (): boolean =>
    isAdmin || access.holdersFor(key).some((holder) => principalKind(holder) !== 'basic' && grave.has(holder));
  const signIn = access.signInOf(key);
  const found: Finding[] = [];
  if (signIn && isAdmin) {
    const severity = principalKind(key) === 'sign-in' ? 'critical' : grafanaAdmin ? 'high' : 'medium';
    const reason = `Gets ${role} at sign-in, so the identity provider decides who has that.`;
    found.push(finding('admin-by-sign-in', severity, key, `sign-in with ${signIn.provider}`, reason));
  }
  if (key === ANONYMOUS) {
    const severity = isAdmin ? 'critical' : basicRole === 'Editor' ? 'high' : 'medium';
    const reason = `Whoever reaches Grafana has all that a ${role} has, without sign-in.`;
    found.push(finding('anonymous-access', severity, key, `basic role ${role}`, reason));
  }
  if (lastingTokens.length > 0) {
    const source = `${lastingTokens.length > 1 ? 'tokens' : 'token'} ${someOf(lastingTokens)}`;
    const reason = 'It works until somebody revokes it.';
    found.push(finding('token-never-expires', isPrivileged() ? 'high' : 'medium', key, source, reason));
  }
  if (idleDays >= LONGEST_IDLE_DAYS && isPrivileged()) {
    const source = isAdmin ? `basic role ${role}` : 'its roles and grants';
    const reason = `It has not been used for ${count(idleDays, 'day')}.`;
    found.push(finding('unused-privileged-account', 'medium', key, source, reason));
  }
  return found;
}

function finding(
  rule: (typeof PEOPLE_RULES)[number],
  severity: Severity,
  holder: PrincipalKey,
  source: string,
  reason: string,
): Finding {
  return { rule, severity, reason, holder, via: source, source, permissions: [] };
}
