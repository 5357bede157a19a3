import { CustomRole, DataSource, FixedRole, Folder, Organization, Team, User } from 'cdktf-grafana-rbac';
import { expect, test } from 'vitest';
import { cli, synth, synthesized } from '../helpers';

// What people expect to work, from public reports.

test('new Organization fails, and names the recipe', () =>
  expect(() => synth((grafana) => new (Organization as any)(grafana, 'Acme', { name: 'Acme' }))).toThrow(
    /grafana_organization in an earlier stack.*Organization\.fromId/,
  ));

test.each([
  ['None', false, true],
  ['None', true, false],
  ['Viewer', false, false],
] as const)('a user with %s, and Query %s, draws a caution on its panels: %s', async (basicRole, queries, isSaid) => {
  const dir = synthesized((grafana) => {
    const team = new Team(grafana, 'T', {
      name: 't',
      members: [User.fromEmail(grafana, 'a@example.com', { basicRole })],
    });
    new Folder(grafana, 'F', { uid: 'f', title: 'F', private: true }).grant('View', team);
    if (queries) DataSource.fromUid(grafana, 'mimir').grant('Query', team);
  });
  const { code, stdout } = await cli('can', 'user:a@example.com', 'view-dashboards', 'f', '--dir', dir);
  expect([code, stdout.includes('panels will fail')]).toEqual([0, isSaid]);
});

const DRILLDOWN = { action: 'plugins.app:access', scope: 'plugins:id:grafana-lokiexplore-app' };
const OPENS = { action: 'folders:read', scope: 'folders:uid:f' };

test.each([
  [[DRILLDOWN], ['lacks "datasources:explore"']],
  [[DRILLDOWN, { action: 'datasources:explore' }], []],
  [[OPENS], ['opens no dashboard']],
  [[OPENS, { ...OPENS, action: 'dashboards:read' }], []],
])('a role with %j warns %j', (permissions: any, expected) =>
  expect(synth((grafana) => new CustomRole(grafana, 'R', { name: 'r', permissions })).warnings).toEqual(
    expected.map((words) => expect.stringContaining(words)),
  ),
);

test("without a licence, a plugin's role points to the basic role", () => {
  const assign = (grafana: any) =>
    FixedRole.fromName(grafana, 'plugins:grafana-oncall-app:admin').assignTo(Team.fromName(grafana, 't'));
  expect(() => synth(assign, { edition: 'oss' })).toThrow('basic role decides their rights in a plugin');
});

test('team sync on Azure warns', () => {
  const declare = (grafana: any) => new Team(grafana, 'T', { name: 't', externalGroups: ['g'] });
  expect(synth(declare, { url: 'https://acme.weu.grafana.azure.com' }).warnings).toEqual([
    expect.stringContaining('team sync'),
  ]);
});
