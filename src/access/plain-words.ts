import { normalizePermissions, type Permission } from '../catalog/permission';
import { DELEGATE_SCOPE } from '../catalog/scope';
import { groupBy, sortedBy } from '../support/collections';
import { hasUnknown } from '../support/unknown';
import { listOf } from '../support/words';
import type { Directory } from './directory';

/** One thing that somebody can do, to follow "can": `delete alert rules in folder Cards`. */
export interface Statement {
  readonly text: string;
  readonly permissions: readonly Permission[];
}

// prettier-ignore
const VERBS = new Map([
  ['read', 'read'], ['get', 'read'], ['list', 'list'], ['query', 'query'], ['create', 'create'], ['add', 'add'],
  ['write', 'edit'], ['update', 'edit'], ['send', 'send'], ['delete', 'delete'], ['remove', 'remove'],
]);

// What an action's subject is called, and the word that ties it to a scope. None: the scope is the object itself.
// prettier-ignore
const SUBJECTS = new Map<string, readonly [noun: string, tie?: string]>([
  ['alert.rules', ['alert rules', 'in']], ['alert.silences', ['silences', 'in']],
  ['alert.instances', ['all alerts and silences', 'in']], ['alert.notifications', ['all notification settings']],
  ['alert.notifications.receivers', ['contact points']], ['alert.notifications.routes', ['notification policies']],
  ['alert.notifications.templates', ['notification templates']], ['alert.notifications.time-intervals', ['mute timings']],
  ['alert.notifications.inhibition-rules', ['inhibition rules']], ['alert.notifications.receivers.secrets', ['the secrets', 'of']],
  ['alert.notifications.receivers.protected', ['the protected fields', 'of']],
  ['alert.rules.external', ['the alert rules kept', 'in']], ['alert.instances.external', ['the alerts and silences kept', 'in']],
  ['alert.notifications.external', ['the notification settings kept', 'in']],
  ['alert.provisioning', ['all alerting through the provisioning API']],
  ['alert.rules.provisioning', ['all alert rules through the provisioning API']],
  ['alert.notifications.provisioning', ['all notification settings through the provisioning API']],
  ['annotations', ['annotations', 'in']], ['dashboards', ['dashboards', 'in']], ['library.panels', ['library panels', 'in']],
  ['variables', ['variables', 'in']], ['folders', ['folders']], ['datasources', ['data sources']], ['teams', ['teams']],
  ['serviceaccounts', ['service accounts']], ['users', ['users']], ['org.users', ["the organization's users"]],
  ['orgs', ['the organization']], ['orgs.quotas', ["the organization's quotas"]], ['orgs.preferences', ["the organization's preferences"]],
  ['folders.permissions', ['the permissions', 'of']], ['datasources.permissions', ['the permissions', 'of']],
  ['receivers.permissions', ['the permissions', 'of']], ['serviceaccounts.permissions', ['the permissions', 'of']],
  ['dashboards.permissions', ['dashboard permissions', 'in']], ['teams.permissions', ['the members', 'of']],
  ['users.permissions', ['the permissions', 'of']], ['users.roles', ["users' roles", 'for']], ['teams.roles', ["teams' roles", 'for']],
  ['datasources.id', ['the id', 'of']], ['reports', ['reports']], ['reports.settings', ['report settings']], ['roles', ['roles']],
  ['settings', ['settings']],
]);

// `%` is the scope.
const PHRASES = new Map([
  ['datasources:explore', 'use Explore'],
  ['folders:create', 'create folders in %'],
  ['alert.provisioning.provenance:write', 'use the provisioning API for what it may edit'],
  ['alert.provisioning.secrets:read', 'export contact points with their secrets'],
  ['plugins.app:access', 'open %'],
  ['plugins:install', 'install plugins'],
  ['users.password:write', 'reset the password of %'],
  ['users.permissions:write', 'make % a Grafana Admin'],
  ['roles:write permissions:type:escalate', 'reset the basic roles'],
]);

/** The permissions in words. Things in one place that take the same verbs share a statement. */
export function plainWords(permissions: readonly Permission[], directory: Directory): Statement[] {
  const subjects = groupBy(normalizePermissions(permissions), ({ action, scope }) => {
    const [subject, verb] = split(action);
    return `${scope}\0${VERBS.has(verb) && !PHRASES.has(action) && !PHRASES.has(`${action} ${scope}`) ? subject : action}`;
  });
  const phrases = sortedBy(subjects, ([key]) => key).map(([, same]) => ({ ...phrase(same, directory), same }));
  const shared = groupBy(
    phrases,
    ({ verbs, noun, rest, same }) => `${same[0].scope}\0${verbs}\0${noun === undefined}\0${rest}`,
  );
  return [...shared.values()].map((group) => {
    const [{ verbs, rest }] = group;
    const nouns = listOf(group.flatMap(({ noun }) => noun ?? []));
    return { text: [verbs, nouns, rest].filter(Boolean).join(' '), permissions: group.flatMap(({ same }) => same) };
  });
}

function split(action: string): [subject: string, verb: string] {
  const colon = hasUnknown(action) ? -1 : action.lastIndexOf(':');
  return colon < 0 ? [action, ''] : [action.slice(0, colon), action.slice(colon + 1)];
}

/** `read and edit`, `alert rules`, `in folder Cards`. */
function phrase(
  same: readonly [Permission, ...Permission[]],
  directory: Directory,
): { verbs: string; noun?: string; rest?: string } {
  const [{ action, scope }] = same;
  const place = scope === '' ? '' : directory.describeScope(scope);
  const onPlace = place && ` on ${place}`;
  if (hasUnknown(action)) return { verbs: `do whatever ${action} allows${onPlace}, which is not known here` };
  const fixed = PHRASES.get(`${action} ${scope}`) ?? PHRASES.get(action);
  if (fixed)
    return {
      verbs: place === '' ? fixed.replace(/ (in|of) %/, '').replace('%', 'anything') : fixed.replace('%', () => place),
    };

  const held = new Set(same.map((permission) => split(permission.action)[1]));
  const verbs = listOf([...new Set([...VERBS].filter(([verb]) => held.has(verb)).map(([, word]) => word))]);
  if (verbs === '') return { verbs: `use ${action}${onPlace}` };
  const [subject] = split(action);
  const [noun, tie] = SUBJECTS.get(subject) ?? [subject.replace(/^.*\//, '').replaceAll('.', ' '), 'in'];
  // A scope that no word describes adds nothing when it is the whole kind.
  if (place === '' || (place === scope && scope.endsWith('*') && !/^(settings|annotations):/.test(scope)))
    return { verbs, noun };
  if (scope === DELEGATE_SCOPE) return { verbs, noun, rest: 'up to its own rights' };
  if (scope.startsWith('annotations:'))
    return { verbs, noun: `${scope.endsWith('*') ? 'all' : scope.split(':').at(-1)} annotations` };
  const isTheThing = scope.startsWith('dashboards:') && subject === 'dashboards';
  return tie === undefined || isTheThing ? { verbs, rest: place } : { verbs, noun, rest: `${tie} ${place}` };
}
