import { Testing } from 'cdktf';
import {
  Access,
  BasicRole,
  ContactPoint,
  CustomRole,
  Dashboard,
  DataSource,
  Folder,
  PolicyTree,
  ServiceAccount,
  Team,
} from 'cdktf-grafana-rbac';
import { accessMatchers } from 'cdktf-grafana-rbac/testing';
import { expect, test } from 'vitest';
import { cli, newInstance, synthesized, type Declare } from '../helpers';

expect.extend(accessMatchers);

const declare = (grafana: Parameters<Declare>[0]) => {
  const [pay, other] = ['pay', 'other'].map((name) => new Team(grafana, name, { name, members: [], admins: [] })) as [
    Team,
    Team,
  ];
  const resources = {
    'dashboard:d': Dashboard.fromUid(grafana, 'd', { folder: null, private: true }),
    'data-source:Billing': DataSource.fromName(grafana, 'Billing', { private: true }),
    'service-account:bot': new ServiceAccount(grafana, 'Bot', { name: 'bot' }),
    'contact-point:pager': ContactPoint.fromName(grafana, 'pager'),
    'policy-tree:pay': PolicyTree.fromName(grafana, 'pay'),
  };
  resources['dashboard:d'].grant('View', pay);
  resources['data-source:Billing'].grant('Query', pay);
  resources['service-account:bot'].grant('Edit', pay);
  const permissions = [
    { action: 'alert.notifications.receivers:read', scope: resources['contact-point:pager'].scope },
    { action: 'notifications.alerting.grafana.app/routingtrees:get', scope: resources['policy-tree:pay'].scope },
  ] as const;
  new CustomRole(grafana, 'Reader', { name: 'custom:reader', permissions }).assignTo(pay);
  new CustomRole(grafana, 'Old', {
    name: 'custom:old',
    permissions: [{ action: 'alert.notifications:read' }, { action: 'alert.notifications:write' }],
  }).assignTo(Team.fromName(grafana, 'old'));
  return { pay, other, resources };
};
const VERSION = { version: '13.1' };
const ask = (...args: string[]) => cli(...args, '--dir', synthesized(declare, VERSION));

test.each([
  ['dashboard:d', 'view', 'edit'],
  ['data-source:Billing', 'query', 'edit'],
  ['service-account:bot', 'act-as', 'change-permissions'],
  ['contact-point:pager', 'view', 'read-secrets'],
  ['policy-tree:pay', 'view', 'edit'],
] as const)('on %s a team can %s and not %s, in the commands, Access and the matchers', async (name, held, lacked) => {
  expect((await ask('can', 'team:pay', held, name)).code).toBe(0);
  expect((await ask('can', 'team:pay', lacked, name)).code).toBe(1);
  const [{ principals }] = JSON.parse((await ask('who-can', held, name, '--format', 'json')).stdout).instances;
  expect(principals.map(({ principal }: any) => principal)).toContain('team:pay');
  const { grafana } = newInstance(VERSION);
  const { pay, other, resources } = declare(grafana);
  for (const resource of [name, resources[name]]) {
    expect(Access.of(grafana).can(pay, held, resource).allowed).toBe(true);
    expect(pay).toBeDenied(lacked, resource);
    expect(other).toBeDenied(held, resource);
  }
});

test('an ability that the kind lacks is refused with those that it has', async () => {
  expect(await ask('can', 'team:pay', 'query', 'dashboard:d')).toMatchObject({
    code: 2,
    stderr: expect.stringContaining('"view"'),
  });
});

test('the older notification actions reach every contact point', async () => {
  expect((await ask('can', 'team:old', 'edit', 'contact-point:pager')).code).toBe(0);
  const action = await ask('can', 'team:old', 'alert.notifications.receivers:write', 'receivers:uid:cGFnZXI');
  expect(action).toMatchObject({ code: 1, stdout: expect.stringMatching(/Even so.*alert\.notifications:write/) });
});

test.each([
  ['team:pay', 'allowed', 0],
  ['team:pay', 'denied', 1],
  ['team:other', 'allowed', 1],
  ['team:other', 'denied', 0],
])('%s with --expect %s exits %i', async (who, expected, code) => {
  expect((await ask('can', who, 'query', 'data-source:Billing', '--expect', expected)).code).toBe(code);
});

test('a data source that is referenced by name has one answer, by that name and by its scope', async () => {
  const { grafana } = newInstance(VERSION);
  const { pay, resources } = declare(grafana);
  for (const scope of ['datasources:name:Billing', resources['data-source:Billing'].scope]) {
    expect(pay).toBeAllowed('datasources:query', scope);
    expect(grafana).toAllowOnly([pay, 'basic:Admin'], 'datasources:query', scope);
    expect({ in: grafana, principal: 'basic:Viewer' }).toBeDenied('datasources:query', scope);
  }
  expect((await ask('can', 'team:pay', 'datasources:query', 'datasources:name:Billing')).code).toBe(0);
});

test('a folder is proven isolated by its uid too', () => {
  const { grafana } = newInstance();
  const team = new Team(grafana, 'Team', { name: 't' });
  new Folder(grafana, 'F', { uid: 'security', title: 'Security', private: true }).grant('View', team);
  expect(() => expect({ in: grafana, folder: 'security' }).toBeIsolatedTo([])).toThrow(/team t /i);
});

test('props that change between two questions are read anew, as synthesis reads them', () => {
  const { grafana, stack } = newInstance();
  const team = Team.fromName(grafana, 't');
  const permissions: any[] = [{ action: 'orgs:read' }];
  new CustomRole(grafana, 'Role', { name: 'custom:r', permissions }).assignTo(team);
  expect(team).toBeDenied('reports:create');
  permissions.push({ action: 'reports:create' });
  expect(Testing.synth(stack)).toContain('reports:create');
  expect(team).toBeAllowed('reports:create');
});

test('a leak gets the least fix, and the others as alternatives', () => {
  const leaksWith = (confineAlerting: boolean) => {
    const { grafana } = newInstance();
    new Folder(grafana, 'Runbooks', { uid: 'runbooks', title: 'Runbooks' });
    const folder = new Folder(grafana, 'F', { uid: 'security', title: 'Security', private: true });
    new BasicRole(grafana, 'Editor', { role: 'Editor', confineAlerting });
    const { leaks } = Access.of(grafana).checkIsolation(folder, []);
    return leaks.filter(({ principal, ability }) => principal === 'basic:Editor' && ability === 'silence');
  };
  const [first, ...alternatives] = leaksWith(false)[0]!.fix.split(' Or ');
  expect(first).toContain('confineAlerting');
  expect(first).not.toContain('Runbooks');
  expect(alternatives.join()).not.toContain('confineAlerting');
  expect(leaksWith(true)).toEqual([]);
});
