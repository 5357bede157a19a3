import { DEFAULT_POLICY_TREE } from '../../../catalog/scope';
import { isRecord } from '../../../support/collections';
import { unknownValue } from '../../../support/unknown';
import { isUnset } from '../attributes/leaves';
import { fields, items, single, text, texts, type Values } from '../syntax/block';
import type { Matcher, Route } from './routes';
import type { FlowSide, Stated } from './side';

export interface PolicyTree extends Stated {
  readonly name: string;
  readonly root: Route;
}

/** Gives a contact point the name that it has after the deploy. */
export type Renaming = (orgId: number, name: string) => string;

export function policyTreeId(orgId: number, name: string): string {
  return `${orgId} ${name}`;
}

/** A tree that sends everything to one contact point. */
export function straightTo(contactPoint: string): Route {
  return { contactPoint, matchers: [], continues: false, routes: [] };
}

export function policyTrees({ blocks }: FlowSide, renamed: Renaming): PolicyTree[] {
  const alwaysOn = blocks('mute_timing').filter(({ values }) => items(values.intervals)?.some(isEveryMoment));
  return blocks('notification_policy', 'apps_notifications_routingtree_v1beta1').map((stated) => {
    const { values, orgId } = stated;
    const spec = single(values.spec);
    const name = text(single(values.metadata).uid) ?? DEFAULT_POLICY_TREE;
    const top = values.spec === undefined ? values : { receiver: single(spec.defaults).receiver, routes: spec.routes };
    const given = typeof items(values.spec)?.[0] === 'string' ? items(values.spec)?.[0] : top;
    const names = {
      renamed: (each: string) => renamed(orgId, each),
      alwaysOn: alwaysOn.flatMap((each) => (each.orgId === orgId ? (text(each.values.name) ?? []) : [])),
    };
    return { ...stated, name, root: routeOf(given, undefined, names) };
  });
}

/** An interval that restricts nothing. */
function isEveryMoment(interval: unknown): boolean {
  const { times, days_of_month: days, months, weekdays, years } = fields(interval);
  const isAllDay =
    isUnset(times) || items(times)?.some((each) => fields(each).start === '00:00' && fields(each).end === '24:00');
  return isRecord(interval) && isAllDay === true && [days, months, weekdays, years].every(isUnset);
}

interface Names {
  readonly renamed: (contactPoint: string) => string;
  /** Of the mute timings that never end. */
  readonly alwaysOn: readonly string[];
}

function routeOf(given: unknown, parent: Route | undefined, names: Names): Route {
  // What is unknown as a whole may send any alert anywhere.
  if (!isRecord(given)) return { ...straightTo(text(given) ?? ''), matchers: [matcherOf(given)], parent };
  const named = text(given.contact_point ?? given.receiver);
  const routes: Route[] = [];
  const route = {
    contactPoint: named === undefined ? (parent?.contactPoint ?? '') : names.renamed(named),
    matchers: (items(given.matcher ?? given.matchers) ?? []).map(matcherOf),
    continues: Boolean(given.continue) && given.continue !== 'false',
    isAlwaysMuted: texts(given.mute_timings ?? given.mute_time_intervals)?.some((each) =>
      names.alwaysOn.includes(each),
    ),
    routes,
    parent,
  };
  for (const inner of items(given.policy ?? given.routes) ?? []) routes.push(routeOf(inner, route, names));
  return route;
}

function matcherOf(given: unknown): Matcher {
  const { label = given, match, type, value = '' }: Values = fields(given);
  return {
    label: text(label) ?? unknownValue('label'),
    operator: text(match ?? type) ?? '=',
    value: text(value) ?? '',
  };
}
