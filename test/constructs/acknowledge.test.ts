import { FixedRole, Team, type AcknowledgeOptions } from 'cdktf-grafana-rbac';
import { expect, test } from 'vitest';
import { OPEN_ALERTING_RULE } from '../../src/access/risk/audit-findings';
import { BUILT_IN_RULES } from '../../src/access/risk/built-in';
import { BUILT_IN_RULE_IDS } from '../../src/access/risk/rule-ids';
import { synth } from '../helpers';

/** Teams a and b hold a risky role, and c does not. */
function acknowledging(holdersOf: (a: Team, b: Team, c: Team) => AcknowledgeOptions['holder'][]) {
  return synth((grafana) => {
    const [a, b, c] = ['a', 'b', 'c'].map((name) => Team.fromName(grafana, name));
    const role = FixedRole.fromName(grafana, 'fixed:roles:writer').assignTo(a, b);
    for (const holder of holdersOf(a, b, c))
      role.acknowledge({ rule: 'delegate-roles', holder, reason: 'They run access.' });
  });
}

test('the ids that an editor completes are those of the rules', () => {
  expect(BUILT_IN_RULE_IDS).toEqual([...BUILT_IN_RULES.map(({ id }) => id), OPEN_ALERTING_RULE].sort());
});

test('a list of holders is the same as one call for each', () => {
  const listed = acknowledging((a, b) => [[a, b, a]]);
  expect(listed).toEqual(acknowledging((a, b) => [a, b]));
  expect(listed.warnings).toEqual([]);
});

test('a holder who is not listed still warns, and so does one without the finding', () => {
  expect(acknowledging((a, _, c) => [[a, c]]).warnings).toEqual([
    expect.stringMatching(/team b.*delegate-roles|delegate-roles.*team b/is),
    expect.stringContaining('acknowledged for team c, but there is no such finding'),
  ]);
});

test('an empty list, and one with something that is no principal, are refused', () => {
  expect(() => acknowledging(() => [[]])).toThrow(/needs the "holder"/);
  expect(() => acknowledging((a) => [[a, 'b' as never]])).toThrow(/"b" is not a principal/);
});
