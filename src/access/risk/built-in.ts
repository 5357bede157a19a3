import type { Catalog } from '../../catalog/catalog';
import { isAcceptedScope, scopeMatches } from '../../catalog/scope';
import { whyNeverMatches } from '../../model/checks/permissions';
import type { Severity } from '../../model/model';
import { hasUnknown } from '../../support/unknown';
import type { RiskGrant, RiskRule } from './rule';

export interface RiskContext extends RiskGrant {
  readonly catalog: Catalog;
  /** The permission is part of a basic role, rather than granted to it on one resource. */
  readonly inBasicRole: boolean;
}

export interface BuiltInRule extends Omit<RiskRule, 'matches'> {
  matches(grant: RiskContext): boolean;
}

type Matcher = BuiltInRule['matches'];

const rule = (id: string, severity: Severity, reason: string, matches: Matcher): BuiltInRule => ({
  id,
  severity,
  reason,
  matches,
});
const anyOf =
  (...actions: string[]): Matcher =>
  ({ action }) =>
    actions.includes(action);

// A scope unknown until apply may turn out to be the worst one.
const reaches = ({ scope }: RiskGrant, wanted: string): boolean => hasUnknown(scope) || scopeMatches(scope, wanted);

const resetsBasicRoles: Matcher = (grant) =>
  grant.action === 'roles:write' && reaches(grant, 'permissions:type:escalate');

const rewiresSignIn: Matcher = (grant) =>
  grant.action === 'settings:write' && (reaches(grant, 'settings:auth:key') || /^settings:auth[.:]/.test(grant.scope));

const redirectsNotifications: Matcher = ({ action, catalog }) => {
  const protectedWrite = 'alert.notifications.receivers.protected:write';
  const isProtected = catalog.action(protectedWrite) !== undefined && !catalog.action(protectedWrite)?.uncertain;
  return action === protectedWrite || (!isProtected && /^alert\.notifications(\.receivers)?:write$/.test(action));
};

const editsRulesBlind: Matcher = (grant) =>
  /^alert\.rules:(write|delete)$/.test(grant.action) &&
  grant.catalog.version.atLeast('12.0') &&
  !grant.can('datasources:query');

const doesNothing: Matcher = ({ action, scope, catalog }) => {
  if (hasUnknown(action) || hasUnknown(scope)) return false;
  const known = catalog.action(action);
  if (!known) return !/-(app|datasource|panel)[.:]/.test(action);
  if (known.scopesIncomplete) return false;
  return !isAcceptedScope(scope, known.scopes) || (scope !== '' && whyNeverMatches(scope, known.scopes) !== undefined);
};

const SENSITIVE: readonly BuiltInRule[] = [
  rule('make-server-admin', 'critical', 'Can make any user a Grafana Admin.', anyOf('users.permissions:write')),
  rule('reset-passwords', 'critical', "Can reset any password, an admin's too.", anyOf('users.password:write')),
  rule('reset-basic-roles', 'critical', 'Can reset the basic roles, and gain by it.', resetsBasicRoles),
  rule('change-sign-in', 'critical', 'Can change how people sign in and which role they get.', rewiresSignIn),
  rule(
    'act-as-service-account',
    'critical',
    'Can make a token for a service account, and so act as it.',
    anyOf('serviceaccounts:write'),
  ),
  rule(
    'control-service-account',
    'critical',
    'Can give itself the right to make tokens for a service account.',
    anyOf('serviceaccounts.permissions:write'),
  ),
  rule(
    'change-team-members',
    'high',
    'Can add anyone to a team, and so to all its roles.',
    anyOf('teams.permissions:write'),
  ),
  rule(
    'change-resource-permissions',
    'high',
    'Can give anyone, itself too, Admin on the resource.',
    anyOf(
      'folders.permissions:write',
      'dashboards.permissions:write',
      'datasources.permissions:write',
      'receivers.permissions:write',
    ),
  ),
  rule(
    'delegate-roles',
    'high',
    'Can spread its own rights, or take them from others.',
    anyOf(
      'roles:write',
      'roles:delete',
      'users.roles:add',
      'users.roles:remove',
      'teams.roles:add',
      'teams.roles:remove',
    ),
  ),
  rule(
    'hand-out-basic-roles',
    'high',
    'Can hand out basic roles up to its own.',
    anyOf('org.users:write', 'org.users:add', 'serviceaccounts:create'),
  ),
  rule(
    'change-users',
    'high',
    "Can add accounts, or change a user's email and login.",
    anyOf('users:write', 'users:create'),
  ),
  rule(
    'read-contact-point-secrets',
    'high',
    'Can read the secrets of contact points.',
    anyOf('alert.provisioning.secrets:read', 'alert.notifications.receivers.secrets:read'),
  ),
  rule(
    'provision-all-rules',
    'high',
    'Can write alert rules in any folder, on any data source.',
    anyOf('alert.provisioning:write', 'alert.rules.provisioning:write'),
  ),
  rule(
    'change-data-sources',
    'high',
    'Can point the server at any URL.',
    anyOf('datasources:write', 'datasources:create'),
  ),
  rule('redirect-notifications', 'high', 'Can send notifications elsewhere.', redirectsNotifications),
  rule('install-plugins', 'high', "Can run others' code on the server.", anyOf('plugins:install')),
  rule(
    'query-all-data-sources',
    'medium',
    'Can run any query on every data source.',
    ({ action, scope }) => action === 'datasources:query' && scope.endsWith('*'),
  ),
  rule(
    'query-data-source',
    'medium',
    'Can run any query on the data source, not only those of dashboards and rules.',
    ({ action, scope }) =>
      action === 'datasources:query' && !scope.endsWith('*') && scope !== 'datasources:uid:grafana',
  ),
  rule(
    'read-all-rules',
    'medium',
    'Can read the alert rules of every folder.',
    anyOf('alert.provisioning:read', 'alert.rules.provisioning:read'),
  ),
  rule('see-all-alerts', 'medium', 'Sees alerts from folders that it cannot open.', anyOf('alert.instances:read')),
  rule(
    'mute-all-alerts',
    'medium',
    "Can mute or reroute all the organization's alerts.",
    anyOf('alert.instances:create', 'alert.instances:write', 'alert.notifications:write'),
  ),
  rule('delete-folders', 'medium', 'Can delete a folder with everything in it.', anyOf('folders:delete')),
  rule('edit-rules-without-query', 'medium', 'Can pause or delete rules whose data it may not query.', editsRulesBlind),
  rule('reload-provisioning', 'medium', 'Can apply the role files on the server again.', anyOf('provisioning:reload')),
  rule(
    'any-scope',
    'medium',
    'The scope "*" covers every kind that the action takes, now or later.',
    ({ scope }) => scope === '*',
  ),
];

export const BUILT_IN_RULES: readonly BuiltInRule[] = [
  ...SENSITIVE,
  rule(
    'unknown-permissions',
    'high',
    'What this allows is not known or is hidden, so no rule could judge it.',
    ({ action }) => hasUnknown(action),
  ),
  rule(
    'sensitive-basic-role',
    'high',
    'A basic role reaches every organization, and Viewer may reach anonymous visitors.',
    (grant) =>
      grant.inBasicRole &&
      grant.principal.startsWith('basic:') &&
      SENSITIVE.some((sensitive) => sensitive.matches(grant)),
  ),
  rule(
    'ineffective-permission',
    'low',
    'The action is unknown or the scope cannot match, so this may do nothing.',
    doesNothing,
  ),
];
