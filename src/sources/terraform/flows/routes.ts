import { getOrAdd } from '../../../support/collections';
import { hasUnknown } from '../../../support/unknown';

// Which contact points get an alert, as Alertmanager decides it: the first route that matches takes it, unless it says
// to continue, and a route keeps what none inside it takes. A missing label is an empty one.

export interface Matcher {
  readonly label: string;
  /** `=`, `!=`, `=~` or `!~`. */
  readonly operator: string;
  readonly value: string;
}

export interface Route {
  /** Inherited where the route names none. */
  readonly contactPoint: string;
  readonly matchers: readonly Matcher[];
  readonly continues: boolean;
  /** It takes alerts, and never sends them. The routes inside it do not inherit that. */
  readonly isAlwaysMuted?: boolean;
  readonly routes: readonly Route[];
  readonly parent?: Route;
}

/** Some alerts and the tree that they go through. A label that is not fixed may have any value. */
export interface Routing {
  readonly root: Route;
  readonly labels?: ReadonlyMap<string, string>;
}

/** A route of one side that gives a contact point alerts which it does not get on the other. */
export interface Detour {
  readonly route: Route;
  /** The routes that take those alerts on the other side. */
  readonly others: Set<Route>;
  /** Those of their contact points that no longer get them. */
  readonly replaced: Set<string>;
}

const MOST_STEPS = 20_000_000;
/** Any value that no matcher spells out. */
const OTHER = Symbol('another value');

type Choice = string | boolean | typeof OTHER;

/** Something that must be chosen before a tree can be walked further. */
interface Question {
  readonly key: string;
  readonly choices: Iterable<Choice>;
}

/** Walks both trees for every kind of alert that they tell apart. Undefined where there are too many kinds. */
export function compareRoutings(before: Routing, after: Routing): { gained: Detour[]; lost: Detour[] } | undefined {
  const alerts = new Alerts([before.root, after.root]);
  const gained = new Map<Route, Detour>();
  const lost = new Map<Route, Detour>();
  const explore = (): void => {
    const was = alerts.walk(before.root, before.labels);
    const is = Array.isArray(was) ? alerts.walk(after.root, after.labels) : was;
    if (Array.isArray(is)) {
      const [earlier = [], later = []] = [was as Route[], is].map((all) => all.filter((each) => !each.isAlwaysMuted));
      record(gained, later, earlier);
      return record(lost, earlier, later);
    }
    for (const choice of is.choices) {
      if (alerts.steps > MOST_STEPS) break;
      alerts.chosen.set(is.key, choice);
      explore();
    }
    alerts.chosen.delete(is.key);
  };
  explore();
  return alerts.steps > MOST_STEPS ? undefined : { gained: [...gained.values()], lost: [...lost.values()] };
}

function record(detours: Map<Route, Detour>, routes: readonly Route[], others: readonly Route[]): void {
  const lacks = (all: readonly Route[], { contactPoint }: Route): boolean =>
    !all.some((each) => each.contactPoint === contactPoint);
  for (const route of routes.filter((each) => lacks(others, each))) {
    const detour = getOrAdd(detours, route, () => ({ route, others: new Set<Route>(), replaced: new Set<string>() }));
    for (const other of others) {
      detour.others.add(other);
      if (lacks(routes, other)) detour.replaced.add(other.contactPoint);
    }
  }
}

export function routesIn(root: Route): Route[] {
  return [root, ...root.routes.flatMap(routesIn)];
}

/** One kind of alert at a time, with labels that are chosen only as a matcher asks for them. */
class Alerts {
  readonly chosen = new Map<string, Choice>();
  steps = 0;
  private readonly values = new Map<string, Set<Choice>>();
  private readonly patterns = new Map<Matcher, Pattern>();

  constructor(roots: readonly Route[]) {
    for (const matcher of roots.flatMap(routesIn).flatMap(({ matchers }) => matchers)) {
      const pattern = patternOf(matcher);
      this.patterns.set(matcher, pattern);
      const values = getOrAdd(this.values, matcher.label, () => new Set<Choice>(['', OTHER]));
      for (const value of pattern.values) values.add(value);
    }
  }

  /** The routes that take the alert. */
  walk(route: Route, labels: Routing['labels']): Route[] | Question {
    const takers: Route[] = [];
    for (const inner of route.routes) {
      this.steps++;
      let verdict: boolean | Question = true;
      for (const matcher of inner.matchers) if (verdict === true) verdict = this.test(matcher, labels);
      if (verdict === false) continue;
      const found = verdict === true ? this.walk(inner, labels) : verdict;
      if (!Array.isArray(found)) return found;
      takers.push(...found);
      if (!inner.continues) break;
    }
    return takers.length > 0 ? takers : [route];
  }

  private test(matcher: Matcher, labels: Routing['labels']): boolean | Question {
    const { label, operator, value: written } = matcher;
    const fixed = labels?.get(label);
    // A template gives the same value on both sides only if it is the same template.
    const isOpen = fixed === undefined || hasUnknown(fixed) || fixed.includes('{{');
    const key = fixed === undefined ? label : `${label}\0${fixed}`;
    const value = isOpen ? this.chosen.get(key) : fixed;
    if (value === undefined) return { key, choices: this.values.get(label) ?? [] };
    const pattern = this.patterns.get(matcher);
    let verdict: Choice | undefined = typeof value === 'string' ? pattern?.test?.(value) : pattern?.takesOthers;
    if (verdict === undefined) {
      const open = `${key}\0${String(value)}\0${operator.endsWith('~')}\0${written}`;
      verdict = this.chosen.get(open);
      if (verdict === undefined) return { key: open, choices: [true, false] };
    }
    return verdict !== operator.startsWith('!');
  }
}

/** What a matcher's value accepts. What is left out may go either way. */
interface Pattern {
  readonly values: readonly string[];
  readonly test?: (value: string) => boolean;
  readonly takesOthers?: boolean;
}

function patternOf({ label, operator, value }: Matcher): Pattern {
  if (hasUnknown(label + operator + value)) return { values: [] };
  if (!operator.endsWith('~')) return { values: [value], test: (each) => each === value, takesOthers: false };
  const alternatives = value.replace(/^\^?\((?:\?:)?([^()]*)\)\$?$/, '$1').split('|');
  // Only what JavaScript surely reads as Go does, and quickly.
  if (!alternatives.every((each) => /^\^?(\.[*+])?[\w/: -]*(\.[*+][\w/: -]*)?\$?$/.test(each))) return { values: [] };
  const bare = alternatives.map((each) => each.replace(/^\^|\$$/g, ''));
  const values = bare.filter((each) => !each.includes('.'));
  const expression = new RegExp(`^(?:${bare.join('|')})$`);
  const takesAll = bare.some((each) => /^\.[*+]$/.test(each));
  const takesOthers = takesAll || (values.length === bare.length ? false : undefined);
  return { values, test: (each) => expression.test(each), takesOthers };
}
