import { mayReachWidely, wideReachesOf } from '../../catalog/alerting-reach';
import type { Catalog } from '../../catalog/catalog';
import { correctedContactPointScope } from '../../catalog/contact-point';
import { isPluginAction } from '../../catalog/names';
import { isBuiltInDataSourceScope } from '../../catalog/resource-kinds';
import { isAcceptedScope, kindOf, scopeMatches } from '../../catalog/scope';
import { whyNeverMatches } from '../../model/checks/permissions';
import type { Severity } from '../../model/model';
import { ANONYMOUS } from '../../model/principal';
import { hasUnknown } from '../../support/unknown';
import { ACTION_RULES, type ActionRule } from './action-rules';
import { LABEL_RULE_RISKS } from './label-rule-risks';
import type { BuiltInRule } from './risk-context';
import type { RiskGrant } from './rule';
import { actionsOf } from './sensitive-actions';

type Matcher = BuiltInRule['matches'];

/** Matches these actions, where the condition holds too. */
function rule(
  id: string,
  severity: Severity,
  reason: string,
  actions: readonly string[],
  condition?: Matcher,
): BuiltInRule {
  const wanted = new Set(actions);
  const concerns = (action: string): boolean => wanted.has(action);
  return { id, severity, reason, concerns, matches: (grant) => concerns(grant.action) && (condition?.(grant) ?? true) };
}

const QUERY = actionsOf('queryDataSources');
const PROTECTED_WRITE = 'alert.notifications.receivers.protected:write';

// A scope unknown until apply may turn out to be the worst one.
const reaches = ({ scope }: RiskGrant, wanted: string): boolean => hasUnknown(scope) || scopeMatches(scope, wanted);

const resetsBasicRoles: Matcher = (grant) => reaches(grant, 'permissions:type:escalate');

const rewiresSignIn: Matcher = (grant) => reaches(grant, 'settings:auth:key') || /^settings:auth[.:]/.test(grant.scope);

/** Until fields are protected, whoever edits a contact point can change its address. */
export function editingRedirects(catalog: Catalog): boolean {
  const protectedWrite = catalog.action(PROTECTED_WRITE);
  return protectedWrite === undefined || protectedWrite.uncertain !== undefined;
}

const redirectsNotifications: Matcher = ({ action, catalog }) =>
  action === PROTECTED_WRITE || editingRedirects(catalog);

const editsRulesBlind: Matcher = (grant) =>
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

function fromActions({ id, severity, reason, actions = [], onAll = [], orOn }: ActionRule): BuiltInRule {
  // A looked-up id names one object, but a name from a token may be that of `orOn`.
  const isWide = (grant: RiskGrant): boolean =>
    grant.scope.endsWith('*') || hasUnknown(kindOf(grant.scope)) || (orOn !== undefined && reaches(grant, orOn));
  return rule(id, severity, reason, [...actions, ...onAll], (grant) => actions.includes(grant.action) || isWide(grant));
}

const SENSITIVE: readonly BuiltInRule[] = [
  rule('make-server-admin', 'critical', 'Can make any user a Grafana Admin.', actionsOf('makeServerAdmin')),
  rule('reset-passwords', 'critical', "Can reset any password, an admin's too.", actionsOf('resetPasswords')),
  rule(
    'reset-basic-roles',
    'critical',
    'Can reset the basic roles, and gain by it.',
    ['roles:write'],
    resetsBasicRoles,
  ),
  rule(
    'change-sign-in',
    'critical',
    'Can change how people sign in and which role they get.',
    actionsOf('changeSettings'),
    rewiresSignIn,
  ),
  rule(
    'act-as-service-account',
    'critical',
    'Can make a token for a service account, and so act as it.',
    actionsOf('actAsServiceAccount'),
  ),
  rule(
    'control-service-account',
    'critical',
    'Can give itself the right to make tokens for a service account.',
    actionsOf('changeServiceAccountPermissions'),
  ),
  rule(
    'change-team-members',
    'high',
    'Can add anyone to a team, and so to all its roles.',
    actionsOf('changeTeamMembers'),
  ),
  rule(
    'change-resource-permissions',
    'high',
    'Can give anyone, itself too, Admin on the resource.',
    actionsOf('changeContentPermissions', 'changeDataSourcePermissions'),
  ),
  rule('delegate-roles', 'high', 'Can spread its own rights, or take them from others.', actionsOf('changeRoles')),
  rule(
    'hand-out-basic-roles',
    'high',
    'Can hand out basic roles up to its own.',
    actionsOf('changeOrganizationUsers', 'createServiceAccounts', 'createApiKeys'),
  ),
  rule(
    'change-users',
    'high',
    "Can add or enable accounts, or change a user's email and login.",
    actionsOf('changeUsers'),
  ),
  rule('read-contact-point-secrets', 'high', 'Can read the secrets of contact points.', actionsOf('readSecrets')),
  rule(
    'provision-all-rules',
    'high',
    'Can write alert rules in any folder, on any data source.',
    actionsOf('provisionAllRules'),
  ),
  rule('change-data-sources', 'high', 'Can point the server at any URL.', actionsOf('changeDataSources')),
  rule(
    'redirect-notifications',
    'high',
    'Can send notifications elsewhere.',
    [PROTECTED_WRITE, ...actionsOf('changeAllNotifications', 'changeContactPoints')],
    redirectsNotifications,
  ),
  rule('install-plugins', 'high', "Can run others' code on the server.", actionsOf('installPlugins')),
  rule('query-all-data-sources', 'medium', 'Can run any query on every data source.', QUERY, (grant) =>
    grant.scope.endsWith('*'),
  ),
  rule(
    'query-data-source',
    'medium',
    'Can run any query on the data source, not only those of dashboards and rules.',
    QUERY,
    (grant) => !grant.scope.endsWith('*') && !isBuiltInDataSourceScope(grant.scope),
  ),
  rule('read-all-rules', 'medium', 'Can read the alert rules of every folder.', actionsOf('readAllRules')),
  rule('see-all-alerts', 'medium', 'Sees alerts from folders that it cannot open.', actionsOf('seeAllAlerts')),
  rule(
    'mute-all-alerts',
    'medium',
    "Can mute or reroute all the organization's alerts.",
    actionsOf('silenceAllAlerts', 'changeAllNotifications'),
  ),
  rule('delete-folders', 'medium', 'Can delete a folder with everything in it.', ['folders:delete']),
  rule(
    'edit-rules-without-query',
    'medium',
    'Can pause or delete rules whose data it may not query.',
    ['alert.rules:write', 'alert.rules:delete'],
    editsRulesBlind,
  ),
  rule('reload-provisioning', 'medium', 'Can apply the role files on the server again.', ['provisioning:reload']),
  ...ACTION_RULES.map(fromActions),
  {
    id: 'any-scope',
    severity: 'medium',
    reason: 'The scope "*" covers every kind that the action takes, now or later.',
    matches: ({ scope }) => scope === '*',
  },
];

/** For what the table of reaches has, and no other rule speaks of. */
export const WIDE_REACH_RULE = 'reach-all-alerting';

const reachesAllAlerting: Matcher = (grant) =>
  wideReachesOf(grant, grant).length > 0 &&
  mayReachWidely(grant.action) &&
  !SENSITIVE.some((other) => other.matches(grant));

export const BUILT_IN_RULES: readonly BuiltInRule[] = [
  ...SENSITIVE,
  ...LABEL_RULE_RISKS,
  {
    id: WIDE_REACH_RULE,
    severity: 'medium',
    reason: "Reaches every folder's alerting, such as its history or its contact points.",
    concerns: mayReachWidely,
    matches: reachesAllAlerting,
  },
  {
    id: 'unknown-permissions',
    severity: 'high',
    reason: 'What this allows is not known or is hidden, so no rule could judge it.',
    concerns: hasUnknown,
    matches: ({ action }) => hasUnknown(action),
  },
  {
    id: 'sensitive-basic-role',
    severity: 'high',
    reason: 'A basic role reaches every organization, and Viewer may reach anonymous visitors.',
    matches: (grant) =>
      grant.inBasicRole &&
      grant.principal.startsWith('basic:') &&
      SENSITIVE.some((sensitive) => sensitive.matches(grant)),
  },
  {
    id: 'public-access',
    severity: 'medium',
    reason: 'This is public: anonymous visitors have this basic role.',
    matches: ({ holder, access }) => holder === `basic:${access.directory.principals.get(ANONYMOUS)?.basicRole}`,
  },
  {
    id: 'ineffective-permission',
    severity: 'low',
    reason: 'The action is unknown or the scope cannot match, so this may do nothing.',
    matches: doesNothing,
  },
];
