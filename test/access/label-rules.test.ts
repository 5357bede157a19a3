import { Access, BasicRole, DataSource, FixedRole, Folder, Organization, Team, User } from 'cdktf-grafana-rbac';
import { describe, expect, test } from 'vitest';
import { cli, linesOf, newInstance, reviewOf, scratchFile, synth, synthesized } from '../helpers';
import { KNOWN, plan, resource } from '../sources/terraform/plans';
import { raw } from './review/raw';

// How rules combine is from Grafana's pages on LBAC.

const RED = '{ team = "red" }';
const loki = (grafana: any, options: object = { private: true }) => DataSource.fromUid(grafana, 'loki', options);
const team = (grafana: any, name: string, ...members: string[]) =>
  new Team(grafana, name, { name, admins: [], members: members.map((each) => `${each}@example.com`) });

describe('synthesis', () => {
  // prettier-ignore
  test.each<[string, (grafana: any) => unknown, object?]>([
    ['Write private: true', (g) => loki(g, {}).grantFilteredQuery(team(g, 'red'), { anyOf: [RED] })],
    ['"anyOf" is empty', (g) => loki(g).grantFilteredQuery(team(g, 'red'), { anyOf: [] })],
    ['"anyOf" must be a list', (g) => loki(g).grantFilteredQuery(team(g, 'red'), { anyOf: RED as any })],
    ['takes a team and { anyOf }', (g) => (loki(g) as any).grantFilteredQuery(team(g, 'red'))],
    ['both a label rule and a plain grant', (g) => { const red = team(g, 'red'); loki(g).grant('Query', red).grantFilteredQuery(red, { anyOf: [RED] }); }],
    ['both a label rule and a plain grant', (g) => { const red = team(g, 'red'); loki(g).grant('Edit', red).grantFilteredQuery(red, { anyOf: [RED], withoutQuery: true }); }],
    ['two label rules', (g) => { const red = team(g, 'red'); loki(g).grantFilteredQuery(red, { anyOf: [RED] }).grantFilteredQuery(red, { anyOf: ['{a="b"}'] }); }],
    ['Only a team', (g) => loki(g).grantFilteredQuery(User.fromEmail(g, 'a@example.com') as any, { anyOf: [RED] })],
    ['needs the uid', (g) => loki(g).grantFilteredQuery(Team.fromId(g, 7), { anyOf: [RED] })],
    ['needs the uid', (g) => loki(g).grantFilteredQuery(Team.fromName(g, 'red', { optional: true }), { anyOf: [RED] })],
    ['cannot be optional', (g) => loki(g, { private: true, optional: true }).grantFilteredQuery(team(g, 'red'), { anyOf: [RED] })],
    ["credentials' own organization", (g) => { const o = Organization.fromId(g, 2); loki(o).grantFilteredQuery(team(o, 'red'), { anyOf: [RED] }); }],
    ['from Grafana 11.5', (g) => loki(g).grantFilteredQuery(team(g, 'red'), { anyOf: [RED] }), { version: '11.4' }],
  ])('refuses: %s', (message, declare, props) => expect(() => synth(declare, props)).toThrow(message));

  test.each([
    '{}',
    'team="red"',
    '{team=red}',
    '{team=""}',
    '{a="b" c="d"}',
    '{a="b"} |= "x"',
    '{a="x{2}"}',
    '{a=="b"}',
  ])('%s is no selector', (each) =>
    expect(() => synth((g) => loki(g).grantFilteredQuery(team(g, 'red'), { anyOf: [each] }))).toThrow(
      'is not a label selector',
    ),
  );

  test('warns of each holder of Query without a rule, and of a filtered team that may write alert rules', () => {
    const warningsOf = (more: (grafana: any, red: Team) => unknown) =>
      synth((g) => {
        const red = new Team(g, 'red', {
          name: 'red',
          admins: [],
          members: [User.fromEmail(g, 'a@example.com', { basicRole: 'Viewer' })],
        });
        loki(g).grantFilteredQuery(red, { anyOf: [RED] });
        more(g, red);
      }).warnings.flatMap((each) => /Risk (\S*filtered\S*) \(\w+\) for ([^,]+)/.exec(each)?.slice(1).join(' ') ?? []);
    expect(warningsOf(() => undefined)).toEqual([]);
    expect(warningsOf((g) => loki(g).grant('Edit', team(g, 'blue')))).toEqual(['unfiltered-query team blue']);
    expect(warningsOf((g) => loki(g).grant('Query', 'Viewer'))).toEqual(['unfiltered-query basic role Viewer']);
    expect(warningsOf((g) => FixedRole.fromName(g, 'fixed:datasources:reader').assignTo(team(g, 'blue')))).toEqual([
      'unfiltered-query team blue',
    ]);
    expect(
      warningsOf(
        (g) =>
          new BasicRole(g, 'E', { role: 'Editor', add: [{ action: 'datasources:query', scope: 'datasources:*' }] }),
      ),
    ).toEqual(['unfiltered-query basic role Editor']);
    expect(warningsOf((g, red) => new Folder(g, 'F', { uid: 'f', title: 'F' }).grant('Edit', red))).toEqual([
      'filtered-team-writes-rules team red',
    ]);
  });
});

test('an answer shows the filter, and is never proven', async () => {
  const declare = (g: any) => loki(g).grantFilteredQuery(team(g, 'red', 'ann'), { anyOf: ['{team="red"}'] });
  const { grafana } = newInstance();
  declare(grafana);
  expect(Access.of(grafana).check('team:red', 'datasources:query', 'datasources:uid:loki')).toMatchObject({
    allowed: true,
    proven: false,
  });
  const { stdout } = await cli(
    'can',
    'user:ann@example.com',
    'query',
    'data-source:loki',
    '--dir',
    synthesized(declare),
  );
  expect(stdout).toContain(`Query on data source loki, filtered to ${RED}`);
});

describe('a review of two directories', () => {
  interface Code {
    red?: string[];
    blue?: string[];
    anyOf?: string[];
    withoutQuery?: boolean;
    plain?: boolean;
    viewers?: boolean;
  }
  const output = ({ red = ['ann'], blue, anyOf = [RED], withoutQuery, plain, viewers }: Code) =>
    synthesized((g) => {
      loki(g).grantFilteredQuery(team(g, 'red', ...red), { anyOf });
      if (viewers) loki(g).grant('Query', 'Viewer');
      if (blue && plain) loki(g).grant('Query', team(g, 'blue', ...blue));
      else if (blue)
        loki(g).grantFilteredQuery(team(g, 'blue', ...blue), { anyOf: ['{ team = "blue" }'], withoutQuery });
    });

  // prettier-ignore
  test.each<[string, Code, Code, string | null, string]>([
    ['a hire', {}, { red: ['ann', 'bob'] }, 'medium', `filtered to ${RED}`],
    ['a leaver who has no other Query', {}, { red: [] }, null, 'leaves team red'],
    ['a leaver who is left with Query', { viewers: true }, { viewers: true, red: [] }, 'high', 'user ann@example.com has no team with a label rule any more'],
    ['a leaver who stays in another filtered team', { viewers: true, blue: ['ann'] }, { viewers: true, blue: ['ann'], red: [] }, null, 'leaves team red'],
    ['a leaver who is in an unfiltered team', { blue: ['ann'], plain: true }, { blue: ['ann'], plain: true, red: [] }, 'high', 'has no team with a label rule'],
    ['a further selector', {}, { anyOf: [RED, '{ a = "b" }'] }, 'medium', 'that also shows { a = "b" }'],
    ['a selector less', { anyOf: [RED, '{ a = "b" }'] }, {}, null, 'that no longer shows { a = "b" }'],
    ['a new filtered team', {}, { blue: [] }, 'medium', 'team blue has a label rule on data source loki that shows { team = "blue" }'],
    ['a new team without a rule', {}, { blue: [], plain: true }, 'high', 'team blue gets Query'],
    ['a rule for a team that had Query', { blue: [], plain: true }, { blue: [] }, null, 'that shows only { team = "blue" }'],
    ['a rule that goes, while Query stays', { blue: [] }, { blue: [], plain: true }, 'high', 'team blue has no label rule any more'],
    ['the first step of dropping', { blue: [] }, { blue: [], withoutQuery: true }, null, 'team blue loses Query'],
    ['the second step', { blue: [], withoutQuery: true }, {}, 'medium', 'team blue has no label rule any more'],
    ['both at once', { blue: [] }, {}, 'high', 'Terraform will refuse this deploy'],
  ])('%s', async (_, before, after, severity, words) => {
    const review = await reviewOf(output(before), output(after));
    const said = [...linesOf(review), ...review.notes.map(({ text }: any) => text)].join('\n');
    expect(review, said).toMatchObject({ severity, widening: severity !== null, unclear: [] });
    expect(said).toContain(words);
  });

  test('another spelling is no change', async () =>
    expect(await reviewOf(output({}), output({ anyOf: ['{team="red",}'] }))).toMatchObject({ changed: false }));

  test('a data source under another address would lose its rules', async () => {
    const named = (name: string) =>
      synthesized((g) =>
        raw(g, `grafana_data_source_config_lbac_rules.${name}`, {
          datasource_uid: 'loki',
          rules: '{"a":["{a=\\"b\\"}"]}',
        }),
      );
    expect(JSON.stringify((await reviewOf(named('a'), named('b'))).unclear)).toContain('lifts the label rules');
  });
});

describe('a review of plain Terraform', () => {
  const TYPE = 'grafana_data_source_config_lbac_rules.l';
  const known = (name: string, id: number) => {
    const values = { id: `1:${id}`, team_id: id, team_uid: `uid-${name}`, name };
    return resource(`grafana_team.${name}`, ['no-op'], values, values);
  };
  const rules = (...names: string[]) => ({
    datasource_uid: 'loki',
    rules: JSON.stringify(Object.fromEntries(names.map((name) => [`uid-${name}`, [RED]]))),
  });
  const reviewed = (...changes: any[]) =>
    reviewOf(scratchFile(JSON.stringify(plan([...KNOWN, known('red', 21), known('blue', 22), ...changes]))));

  test('a removed rule is a gain for its team', async () => {
    const review = await reviewed(resource(TYPE, ['update'], rules('red', 'blue'), rules('red')));
    expect(review).toMatchObject({ severity: 'high', unclear: [] });
    expect(linesOf(review)).toEqual([
      'team blue has no label rule any more on data source loki: with Query, that shows all its data',
    ]);
    expect(linesOf(await reviewed(resource(TYPE, ['delete'], rules('red', 'blue'), null)), 'widens')).toHaveLength(2);
  });

  test('Query for a team without a rule is high', async () => {
    const item = resource('grafana_data_source_permission_item.b', ['create'], null, {
      datasource_uid: 'loki',
      team: '22',
      permission: 'Query',
    });
    const review = await reviewed(resource(TYPE, ['no-op'], rules('red'), rules('red')), item);
    expect(review.changes[0].findings[0]).toMatchObject({ rule: 'unfiltered-query', severity: 'high' });
  });

  test.each([
    resource(TYPE, ['create'], null, rules('red')),
    resource(TYPE, ['update'], rules('red'), { ...rules('red'), rules: 'not JSON' }),
    resource(TYPE, ['update'], rules('red'), { ...rules('red'), datasource_uid: 'mimir' }),
    resource(TYPE, ['update'], rules('red'), { datasource_uid: 'loki' }, { after_unknown: { rules: true } }),
  ])('rules that cannot be seen are not understood: %#', async (change) =>
    expect((await reviewed(change)).unclear).toMatchObject([{ address: TYPE }]),
  );
});
