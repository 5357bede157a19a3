import { TerraformVariable } from 'cdktf';
import { AlertingFolderRole, CustomRole, DataSource, FixedRole, Folder, Team } from 'cdktf-grafana-rbac';
import { describe, expect, test } from 'vitest';
import { cli, synth, synthesized, type Declare } from '../helpers';

const cards = (g: any) => new Folder(g, 'Cards', { uid: 'cards', title: 'Cards', private: true });
const sre = (g: any) => Team.fromName(g, 'sre');
const custom = (g: any, props: object) => new CustomRole(g, 'R', { name: 'custom:r', ...props }).assignTo(sre(g));

describe.each<[string, string, Declare]>([
  ['a level', 'delete-folders', (g) => cards(g).grant('Edit', sre(g))],
  [
    'a data source that is passed',
    'query-data-source',
    (g) => {
      const dataSources = [DataSource.fromName(g, 'Mimir')];
      return new AlertingFolderRole(g, 'R', { folder: cards(g), access: 'edit', dataSources }).assignTo(sre(g));
    },
  ],
  ['a listed action', 'see-all-alerts', (g) => custom(g, { permissions: [{ action: 'alert.instances:read' }] })],
])('the medium risk of %s', (_, rule, declare) => {
  test('is not printed, and stays a finding', async () => {
    expect(synth(declare).warnings).toEqual([]);
    const directory = synthesized(declare);
    expect((await cli('show', directory)).stdout).toContain(rule);
    expect((await cli('review', '--from-nothing', directory, '--verbose')).stdout).toContain(rule);
  });

  test('is refused by strict, and can be acknowledged', () => {
    expect(() => synth(declare, { strict: true })).toThrow(`Risk ${rule}`);
    const acknowledged: Declare = (g, stack) =>
      (declare(g, stack) as Folder).acknowledge({ rule, holder: sre(g), reason: 'Meant.' });
    expect(synth(acknowledged).warnings).toEqual([]);
  });
});

test.each<[string, string, Declare]>([
  ['is high', 'change-resource-permissions', (g) => cards(g).grant('Admin', sre(g))],
  [
    'a fixed role brings along',
    'query-all-data-sources',
    (g) => FixedRole.fromName(g, 'fixed:datasources:reader').assignTo(sre(g)),
  ],
  ['is copied', 'query-all-data-sources', (g) => custom(g, { from: ['fixed:datasources:reader'] })],
])('a risk that %s is printed', (_, rule, declare) => {
  expect(synth(declare).warnings).toEqual([expect.stringContaining(`Risk ${rule}`)]);
});

test("a rule of the user's own is printed, however low", () => {
  const riskRules = [{ id: 'mine', severity: 'low' as const, reason: 'No.', matches: () => true }];
  expect(synth((g) => cards(g).grant('View', sre(g)), { riskRules }).warnings).toEqual([
    expect.stringContaining('mine'),
  ]);
});

test('a risk in many constructs is one warning, without an expression', () => {
  const teams: Declare = (g) => {
    for (const name of 'abcdef') new Team(g, name, { name, admins: [`${name}@example.com`] });
  };
  expect(synth(teams).warnings).toEqual([
    expect.stringMatching(
      /^prod\/grafana\/a: Risk change-team-members .* admin of team a\. .* prod\/grafana\/d and 2 more\.$/,
    ),
  ]);
  expect(() => synth(teams, { strict: true })).toThrow('has 6 problems');
});

test('a token in a warning is not spelt out', () => {
  const { warnings } = synth((g, stack) =>
    Folder.fromUid(g, new TerraformVariable(stack, 'home', {}).stringValue).grant('Admin', sre(g)),
  );
  expect(warnings).toEqual([expect.stringContaining('Admin on folder ‹known at apply›')]);
});
