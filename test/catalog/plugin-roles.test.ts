import { Access, BasicRole, CustomRole, FixedRole, Team, type FixedRoleName } from 'cdktf-grafana-rbac';
import { expect, test } from 'vitest';
import { Catalog } from '../../src/catalog/catalog';
import { cli, newInstance, reviewOf, synth, synthesized, type Declare } from '../helpers';

const CLOUD = { version: 'cloud' };
const assign =
  (...names: FixedRoleName[]): Declare =>
  (grafana) => {
    const team = new Team(grafana, 'sre', { name: 'sre' });
    for (const name of names) FixedRole.fromName(grafana, name).assignTo(team);
  };
const reviewAssigning = (name: FixedRoleName) =>
  reviewOf(synthesized(assign(), CLOUD), synthesized(assign(name), CLOUD));

test('Cloud lists 142 plugin roles, 46 of them with permissions', () => {
  const roles = Catalog.of({ version: 'cloud', edition: 'enterprise' }).roles();
  const ofPlugins = roles.filter(({ name }) => name.startsWith('plugins:'));
  expect([ofPlugins.length, ofPlugins.filter(({ permissions }) => permissions).length]).toEqual([142, 46]);
});

test.each(['cloud', '12.4'])('on %s, a published role can be copied', (version) => {
  const from = ['plugins:grafana-synthetic-monitoring-app:checks-reader'] as const;
  const { json, warnings } = synth((g) => new CustomRole(g, 'R', { name: 'custom:r', from }), { version });
  expect(Object.values<any>(json.resource.grafana_role)[0].permissions).toMatchObject([
    { action: 'grafana-synthetic-monitoring-app.checks:read' },
    { action: 'grafana-synthetic-monitoring-app:read' },
    { action: 'plugins.app:access', scope: 'plugins:id:grafana-synthetic-monitoring-app' },
  ]);
  expect(warnings).toEqual([]);
});

test("a role that is known only by name cannot be copied, and is not taken for OnCall's", async () => {
  const from = ['plugins:grafana-irm-app:oncaller'] as const;
  expect(() => synth((g) => new CustomRole(g, 'R', { name: 'custom:r', from }), CLOUD)).toThrow('are not known');
  expect((await cli('roles', from[0], '--grafana', 'cloud')).stderr).toContain('are not published');
});

test("a published role decides questions, though the server's plugin may differ", () => {
  const { grafana, stack } = newInstance(CLOUD);
  assign('plugins:grafana-oncall-app:schedules-reader')(grafana, stack);
  const ask = (action: any) => Access.of(grafana).check('team:sre', action);
  expect(ask('grafana-oncall-app.schedules:read')).toMatchObject({ allowed: true, proven: false });
  expect(ask('grafana-oncall-app.schedules:write')).toMatchObject({ allowed: false, undecided: false, proven: false });
  expect(ask('users:create')).toMatchObject({ allowed: false, proven: true });
});

test('a review lists what a published role gives', async () => {
  const review = await reviewAssigning('plugins:grafana-oncall-app:schedules-reader');
  expect(review.gains['team:sre']).toEqual([
    'grafana-oncall-app.schedules:read',
    'plugins.app:access plugins:id:grafana-oncall-app',
  ]);
  expect(JSON.stringify(review)).not.toContain('unknown-permissions');
});

test.each([
  ['plugins:grafana-irm-app:schedules-reader', 'medium'],
  ['plugins:grafana-ml-app:sift-viewer', 'medium'],
  ['plugins:grafana-pdc-app:private-networks-read', 'medium'],
  ['plugins:grafana-irm-app:schedules-editor', 'high'],
  ['plugins:acme-app:reader', 'high'],
] as const)('assigning %s ranks %s', async (name, severity) => {
  expect((await reviewAssigning(name)).severity).toBe(severity);
});

test.each([
  ['plugins:grafana-irm-app:oncaler', 'plugins:grafana-irm-app:oncaller'],
  ['plugins:grafana-irm-app:OnCaller', 'plugins:grafana-irm-app:oncaller'],
  ['plugins:grafana-imr-app:reader', 'plugins:grafana-irm-app:reader'],
  ['plugins:grafana-k6-app:editor', 'plugins:k6-app:editor'],
  ['plugins:grafana-synthetic-monitor-app:admin', 'plugins:grafana-synthetic-monitoring-app:admin'],
] as const)('%s is accepted, with the suggestion %s', (name, meant) => {
  expect(synth(assign(name), CLOUD).warnings.join()).toContain(`Did you mean "${meant}"?`);
});

test.each([
  'plugins:grafana-irm-app:oncaller',
  'plugins:grafana-irm-app:postmortem-author',
  'plugins:grafana-llm-app:admin',
  'plugins:acme-app:reader',
] as const)('%s is accepted without doubt', (name) => {
  expect(synth(assign(name), CLOUD).warnings.join()).not.toMatch(/Did you mean|not a known/);
});

test('removing what the server may well give draws no warning, unless it is miswritten', () => {
  const removing = (role: 'Editor' | 'Admin', ...remove: any[]) =>
    synth((g) => new BasicRole(g, 'B', { role, remove }), CLOUD).warnings.filter((text) => text.includes('"remove"'));
  expect(removing('Editor', { action: 'grafana-irm-app.alert-groups:write' })).toEqual([]);
  expect(removing('Editor', 'plugins:grafana-synthetic-monitoring-app:checks-writer')).toEqual([]);
  expect(removing('Admin', { action: 'plugins:install' })).toEqual([]);
  expect(removing('Editor', { action: 'grafana-irm-app.alert-group:write' })).toHaveLength(1);
  expect(removing('Editor', { action: 'grafana-irm-app.alert-groups:write', scope: 'folders:*' })).toHaveLength(1);
  expect(() => removing('Editor', { action: 'plugins:install' })).toThrow('which is not in Editor');
});

test('taking such a removal out of the code is a gain', async () => {
  const admin = (...remove: any[]) => synthesized((g) => new BasicRole(g, 'B', { role: 'Admin', remove }), CLOUD);
  const kept = { action: 'snapshots:create' };
  const review = await reviewOf(admin(kept, { action: 'plugins:install' }), admin(kept));
  expect(review.gains['basic:Admin']).toEqual(['plugins:install']);
});
