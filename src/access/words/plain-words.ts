import { isPluginAction } from '../../catalog/names';
import { normalizePermissions, type Permission } from '../../catalog/permission';
import { kindOf } from '../../catalog/scope';
import { groupBy, sortedBy } from '../../support/collections';
import { hasUnknown } from '../../support/unknown';
import { listOf } from '../../support/words';
import type { Directory } from '../engine/directory';
import { describeFixedScope, PHRASES, PLUGIN_NOUNS, PLUGIN_PHRASES, SUBJECTS, VERBS } from './action-words';

/** One thing that somebody can do, to follow "can": `delete alert rules in folder Cards`. */
export interface Statement {
  readonly text: string;
  readonly permissions: readonly Permission[];
}

/** `read and edit`, `alert rules`, `in folder Cards`. */
interface Clause {
  readonly verbs: string;
  readonly noun?: string;
  readonly rest?: string;
}

/** The permissions in words. Things in one place that take the same verbs share a statement. */
export function plainWords(permissions: readonly Permission[], directory: Directory): Statement[] {
  const subjects = groupBy(normalizePermissions(permissions), (permission) => {
    const [subject, verb] = split(permission.action);
    const isRegular =
      VERBS.has(verb) && !phraseFor(permission) && (SUBJECTS.has(subject) || isPluginAction(permission.action));
    return `${permission.scope}\0${isRegular ? subject : permission.action}`;
  });
  const clauses = sortedBy(subjects, ([key]) => key).map(([, same]) => ({ ...clauseOf(same, directory), same }));
  const shared = groupBy(
    clauses,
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

function phraseFor({ action, scope }: Permission): string | undefined {
  return PHRASES.get(`${action} ${scope}`) ?? PHRASES.get(action);
}

function clauseOf(same: readonly [Permission, ...Permission[]], directory: Directory): Clause {
  const [first] = same;
  const { action, scope } = first;
  const fixedPlace = describeFixedScope(scope);
  const place = fixedPlace ?? (scope === '' ? '' : directory.describeScope(scope));
  const onPlace = place && ` on ${place}`;
  if (hasUnknown(action)) return { verbs: `do whatever ${action} allows${onPlace}, which is not known here` };
  const phrase = phraseFor(first);
  if (phrase)
    return {
      verbs:
        place === '' ? phrase.replace(/( in| of)? %$/, '').replace('%', 'anything') : phrase.replace('%', () => place),
    };

  const held = new Set(same.map((permission) => split(permission.action)[1]));
  const verbs = listOf([...new Set([...VERBS].filter(([verb]) => held.has(verb)).map(([, word]) => word))]);
  const [subject] = split(action);
  const [noun, tie] = SUBJECTS.get(subject) ?? [];
  const ofPlugin = noun === undefined && isPluginAction(action) ? pluginClause(action, verbs, scope, place) : undefined;
  if (ofPlugin || noun === undefined || verbs === '')
    return ofPlugin ?? { verbs: `use the action ${action}${onPlace}` };
  if (place === '') return { verbs, noun: subject === 'alert.instances' ? `all ${noun}` : noun };
  if (scope === '*')
    return {
      verbs,
      noun: tie === 'of' ? `${noun} of everything` : noun,
      rest: tie === 'of' ? undefined : 'everywhere',
    };
  if (subject === 'dashboards.permissions' && kindOf(scope) === 'dashboards')
    return { verbs, noun: 'the permissions', rest: `of ${place}` };
  const isTheSubject = tie === undefined || fixedPlace !== undefined || (tie === 'in' && kindOf(scope) === subject);
  if (isTheSubject && verbs === 'create' && !fixedPlace && scope.endsWith('*')) return { verbs, noun };
  return isTheSubject ? { verbs, rest: place } : { verbs, noun, rest: `${tie} ${place}` };
}

/** `grafana-irm-app.schedules:read` is to read schedules in the plugin. */
function pluginClause(action: string, verbs: string, scope: string, place: string): Clause | undefined {
  const [, plugin = '', own = ''] = /^(.*?-(?:app|datasource|panel))[.:](.*)$/s.exec(action) ?? [];
  const where = `plugin ${plugin}${scope === '' || kindOf(scope) === 'plugins' ? '' : `, on ${place}`}`;
  const phrase = PLUGIN_PHRASES.get(own);
  if (phrase || verbs === '') return phrase ? { verbs: phrase, rest: `in ${where}` } : undefined;
  const subject = own.includes(':') ? split(own)[0] : '';
  const noun = PLUGIN_NOUNS.get(subject) ?? subject.replace(/[.-]/g, ' ');
  return noun === '' ? { verbs, rest: where } : { verbs, noun, rest: `in ${where}` };
}
