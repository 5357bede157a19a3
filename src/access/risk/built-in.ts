import type { Catalog } from '../../catalog/catalog';
import { correctedContactPointScope } from '../../catalog/contact-point';
import { isPluginAction } from '../../catalog/names';
import { isBuiltInDataSourceScope } from '../../catalog/resource-kinds';
import { isAcceptedScope, kindOf, scopeMatches } from '../../catalog/scope';
import { whyNeverMatches } from '../../model/checks/permissions';
import type { Severity } from '../../model/model';
import { hasUnknown } from '../../support/unknown';
import { actionsOf, type SensitivePower } from '../sensitive-actions';
import { ACTION_RULES, type ActionRule } from './action-rules';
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
const isAction =
  (wanted: string): Matcher =>
  ({ action }) =>
    action === wanted;
function gives(...powers: SensitivePower[]): Matcher {
  const actions = new Set(actionsOf(...powers));
  return ({ action }) => actions.has(action);
}

const [changesSettings, queries] = [gives('changeSettings'), gives('queryDataSources')];
const changesContactPoints = gives('changeAllNotifications', 'changeContactPoints');

// A scope unknown until apply may turn out to be the worst one.
const reaches = ({ scope }: RiskGrant, wanted: string): boolean => hasUnknown(scope) || scopeMatches(scope, wanted);

const resetsBasicRoles: Matcher = (grant) =>
  grant.action === 'roles:write' && reaches(grant, 'permissions:type:escalate');

const rewiresSignIn: Matcher = (grant) =>
  changesSettings(grant) && (reaches(grant, 'settings:auth:key') || /^settings:auth[.:]/.test(grant.scope));

const redirectsNotifications: Matcher = (grant) => {
  const { action, catalog } = grant;
  const protectedWrite = 'alert.notifications.receivers.protected:write';
  const isProtected = catalog.action(protectedWrite) !== undefined && !catalog.action(protectedWrite)?.uncertain;
  return action === protectedWrite || (!isProtected && changesContactPoints(grant));
};

const editsRulesBlind: Matcher = (grant) =>
  /^alert\.rules:(write|delete)$/.test(grant.action) &&
  grant.catalog.version.has('rule edits without query rights') &&
  // The open-source edition has no data source permissions to withhold.
  grant.catalog.target.edition !== 'oss' &&
  !grant.can('datasources:query');

const doesNothing: Matcher = ({ action, scope, catalog }) => {
  if (hasUnknown(action) || hasUnknown(scope)) return false;
  const known = catalog.action(action);
  if (!known) return !isPluginAction(action);
  if (known.scopesIncomplete) return false;
  if (correctedContactPointScope(scope)) return true;
  return !isAcceptedScope(scope, known.scopes) || (scope !== '' && whyNeverMatches(scope, known.scopes) !== undefined);
};

function fromActions({ id, severity, reason, actions, onAll, orOn }: ActionRule): BuiltInRule {
  const [anywhere, wide] = [new Set(actions), new Set(onAll)];
  // A looked-up id names one object, but a name from a token may be that of `orOn`.
  const isWide = (grant: RiskGrant): boolean =>
    grant.scope.endsWith('*') || hasUnknown(kindOf(grant.scope)) || (orOn !== undefined && reaches(grant, orOn));
  return rule(id, severity, reason, (grant) => anywhere.has(grant.action) || (wide.has(grant.action) && isWide(grant)));
}

const SENSITIVE: readonly BuiltInRule[] = [
  rule('make-server-admin', 'critical', 'Can make any user a Grafana Admin.', gives('makeServerAdmin')),
  rule('reset-passwords', 'critical', "Can reset any password, an admin's too.", gives('resetPasswords')),
  rule('reset-basic-roles', 'critical', 'Can reset the basic roles, and gain by it.', resetsBasicRoles),
  rule('change-sign-in', 'critical', 'Can change how people sign in and which role they get.', rewiresSignIn),
  rule(
    'act-as-service-account',
    'critical',
    'Can make a token for a service account, and so act as it.',
    gives('actAsServiceAccount'),
  ),
  rule(
    'control-service-account',
    'critical',
    'Can give itself the right to make tokens for a service account.',
    gives('changeServiceAccountPermissions'),
  ),
  rule('change-team-members', 'high', 'Can add anyone to a team, and so to all its roles.', gives('changeTeamMembers')),
  rule(
    'change-resource-permissions',
    'high',
    'Can give anyone, itself too, Admin on the resource.',
    gives('changeContentPermissions', 'changeDataSourcePermissions'),
  ),
  rule('delegate-roles', 'high', 'Can spread its own rights, or take them from others.', gives('changeRoles')),
  rule(
    'hand-out-basic-roles',
    'high',
    'Can hand out basic roles up to its own.',
    gives('changeOrganizationUsers', 'createServiceAccounts', 'createApiKeys'),
  ),
  rule('change-users', 'high', "Can add or enable accounts, or change a user's email and login.", gives('changeUsers')),
  rule('read-contact-point-secrets', 'high', 'Can read the secrets of contact points.', gives('readSecrets')),
  rule(
    'provision-all-rules',
    'high',
    'Can write alert rules in any folder, on any data source.',
    gives('provisionAllRules'),
  ),
  rule('change-data-sources', 'high', 'Can point the server at any URL.', gives('changeDataSources')),
  rule('redirect-notifications', 'high', 'Can send notifications elsewhere.', redirectsNotifications),
  rule('install-plugins', 'high', "Can run others' code on the server.", gives('installPlugins')),
  rule(
    'query-all-data-sources',
    'medium',
    'Can run any query on every data source.',
    (grant) => queries(grant) && grant.scope.endsWith('*'),
  ),
  rule(
    'query-data-source',
    'medium',
    'Can run any query on the data source, not only those of dashboards and rules.',
    (grant) => queries(grant) && !grant.scope.endsWith('*') && !isBuiltInDataSourceScope(grant.scope),
  ),
  rule('read-all-rules', 'medium', 'Can read the alert rules of every folder.', gives('readAllRules')),
  rule('see-all-alerts', 'medium', 'Sees alerts from folders that it cannot open.', gives('seeAllAlerts')),
  rule(
    'mute-all-alerts',
    'medium',
    "Can mute or reroute all the organization's alerts.",
    gives('silenceAllAlerts', 'changeAllNotifications'),
  ),
  rule('delete-folders', 'medium', 'Can delete a folder with everything in it.', isAction('folders:delete')),
  rule('edit-rules-without-query', 'medium', 'Can pause or delete rules whose data it may not query.', editsRulesBlind),
  rule(
    'reload-provisioning',
    'medium',
    'Can apply the role files on the server again.',
    isAction('provisioning:reload'),
  ),
  ...ACTION_RULES.map(fromActions),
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
