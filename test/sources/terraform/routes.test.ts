import fc from 'fast-check';
import { expect, test } from 'vitest';
import { compareRoutings, type Matcher, type Route } from '../../../src/sources/terraform/flows/routes';

// Held to a plain walk of Alertmanager's rule, over every alert that the labels below can make.

const LABELS = ['team', 'env'];
const VALUES = ['', 'a', 'b', 'ab', 'other'];
const PATTERNS = ['a|b', '(a|ab)', '.+', '.*', 'a.*', '[ab]', 'a?b'];

function takers(route: Route, alert: Record<string, string>): string[] {
  const holds = ({ label, operator, value }: Matcher) =>
    (operator.endsWith('~') ? new RegExp(`^(?:${value})$`).test(alert[label]!) : alert[label] === value) !==
    operator.startsWith('!');
  const found: string[] = [];
  for (const inner of route.routes.filter(({ matchers }) => matchers.every(holds))) {
    found.push(...takers(inner, alert));
    if (!inner.continues) break;
  }
  return found.length > 0 ? found : [route.contactPoint];
}

test.each([
  ['misses no contact point that gains', PATTERNS, false],
  ['and invents none where the patterns are plain', PATTERNS.slice(0, 4), true],
])('on random trees it %s', (_, patterns, isExact) => {
  const [numbers] = fc.sample(fc.infiniteStream(fc.noBias(fc.nat(839))), { seed: 7, numRuns: 1 });
  const pick = <T>(all: readonly T[]) => all[numbers!.next().value % all.length]!;
  const matcher = (): Matcher => {
    const operator = pick(['=', '=', '!=', '=~', '!~']);
    return { label: pick(LABELS), operator, value: pick(operator.endsWith('~') ? patterns : VALUES.slice(0, 4)) };
  };
  const tree = (depth: number): Route => ({
    contactPoint: pick(['p', 'q', 'r', 's']),
    matchers: Array.from({ length: pick([0, 1, 1, 2]) }, matcher),
    continues: pick([true, false, false]),
    routes: Array.from({ length: depth > 0 ? pick([0, 1, 2, 3]) : 0 }, () => tree(depth - 1)),
  });
  const alerts = VALUES.flatMap((team) => VALUES.map((env) => ({ team, env })));
  const amounts = new Set<number>();
  for (let run = 0; run < 500; run++) {
    const before = tree(2);
    const after = {
      ...before,
      routes: pick([before.routes.toReversed(), [tree(1), ...before.routes], before.routes.slice(1)]),
    };
    const gaining = new Set(
      alerts.flatMap((alert) => takers(after, alert).filter((each) => !takers(before, alert).includes(each))),
    );
    const { gained } = compareRoutings({ root: before }, { root: after })!;
    const found = new Set(gained.map(({ route }) => route.contactPoint));
    expect([...gaining].filter((each) => !found.has(each))).toEqual([]);
    if (isExact) expect(found).toEqual(gaining);
    amounts.add(gaining.size);
  }
  expect([...amounts]).toEqual(expect.arrayContaining([0, 1, 2]));
});

test('a tree with too many kinds of alert gives no answer, and one of 1,000 teams does', { tags: 'slow' }, () => {
  const tree = (size: number, labelOf: (index: number) => string, continues: boolean): Route => ({
    contactPoint: 'root',
    matchers: [],
    continues: false,
    routes: Array.from({ length: size }, (_, index) => ({
      contactPoint: `c${index}`,
      matchers: [{ label: labelOf(index), operator: '=', value: `v${index}` }],
      continues,
      routes: [],
    })),
  });
  const teams = (size: number) => ({ root: tree(size, () => 'team', false) });
  expect(compareRoutings(teams(1000), teams(1001))!.gained).toMatchObject([{ route: { contactPoint: 'c1000' } }]);
  const wide = (size: number) => ({ root: tree(size, (index) => `l${index}`, true) });
  expect(compareRoutings(wide(40), wide(41))).toBeUndefined();
});
