import { TerraformResource, TerraformVariable } from 'cdktf';
import { ContactPoint, Dashboard, ServiceAccount, Team } from 'cdktf-grafana-rbac';
import { expect, test } from 'vitest';
import type { Declare } from '../../e2e/terraform';
import { connectedStandIn, useToken } from '../../sources/live/servers';
import { containing, judge } from './setup';

async function estate() {
  const server = await connectedStandIn();
  const teamId = server.addTeam({ name: 'a' });
  server.addFolder({ uid: 'top', title: 'Top' });
  server.addFolder({ uid: 'inner', title: 'Inner', parent: 'top' });
  server.addDashboard({ uid: 'slo', title: 'SLO', folder: 'inner' });
  const { id } = server.addServiceAccount({ name: 'ci', role: 'None' });
  return { server, id, teamId };
}

const onDashboard =
  (uid: string, options = {}): Declare =>
  (g) =>
    void Dashboard.fromUid(g, uid, options).grant('View', Team.fromName(g, 'a'));

test('Admin on a folder above is enough for the grants on a dashboard', async () => {
  const { server } = await estate();
  useToken(server, 'deployer', ['teams:read teams:*']);
  expect((await judge(server, onDashboard('slo'))).lacks).toEqual(
    ['dashboards.permissions:read', 'dashboards.permissions:write', 'dashboards:read'].map(
      (action) => `${action} dashboards:uid:slo`,
    ),
  );
  server.setGrants({ folder: 'top' }, { 'service-account:deployer': 'Admin' });
  expect(await judge(server, onDashboard('slo'))).toMatchObject({ deployable: true, missingPermissions: [] });
  expect((await judge(server, onDashboard('gone'))).errors).toEqual(
    containing('dashboard "gone", which does not exist'),
  );
});

test('an optional dashboard that is missing names its entry in the variable, and a token is not checked', async () => {
  const { server } = await estate();
  expect(await judge(server, onDashboard('gone', { optional: true }))).toMatchObject({
    deployable: true,
    warnings: containing('"grafana/dashboard:gone"'),
  });
  const verdict = await judge(server, (g, stack) =>
    onDashboard(new TerraformVariable(stack, 'uid', {}).stringValue)(g, stack),
  );
  expect([verdict.deployable, verdict.unchecked.join()]).toEqual([
    true,
    expect.stringContaining('not known until the deploy'),
  ]);
});

test("the grants on an account need its own id, and on a new one every account's", async () => {
  const { server, id } = await estate();
  useToken(server, 'deployer', [
    'teams:read teams:*',
    'serviceaccounts:read serviceaccounts:*',
    'serviceaccounts:create',
  ]);
  const lacks = async (refer: (g: any) => ServiceAccount) =>
    (await judge(server, (g) => void refer(g).grant('Edit', Team.fromName(g, 'a')))).lacks;
  const on = (scope: unknown) =>
    ['read', 'write'].map((verb) => `serviceaccounts.permissions:${verb} serviceaccounts:id:${scope}`);
  expect(await lacks((g) => ServiceAccount.fromName(g, 'ci'))).toEqual(on(id));
  expect(await lacks((g) => new ServiceAccount(g, 'New', { name: 'new' }))).toEqual(on('*'));
  expect(await lacks((g) => ServiceAccount.fromName(g, 'gone', { optional: true }))).toEqual([]);
});

test('an account that is named in two ways is refused where the two lists would undo each other', async () => {
  const { server, id } = await estate();
  const { errors } = await judge(server, (g) => {
    ServiceAccount.fromName(g, 'ci', { private: true });
    ServiceAccount.fromId(g, id).grant('Edit', Team.fromName(g, 'a'));
  });
  expect(errors).toEqual(containing(`service account "ci" both by name and by its id "${id}"`));
});

test.each(['slo', 'new'])('the dashboard %s, which the stack makes itself, may exist or not', async (uid) => {
  const { server } = await estate();
  const verdict = await judge(
    server,
    (g, stack) => {
      const own = new TerraformResource(stack, 'Own', {
        terraformResourceType: 'grafana_dashboard',
        provider: g.provider,
      });
      own.addOverride('config_json', JSON.stringify({ uid, title: uid }));
      onDashboard(own.getStringAttribute('uid'))(g, stack);
    },
    { state: [] },
  );
  expect(verdict).toMatchObject({
    deployable: true,
    problems: [],
    unchecked: containing('create and change each dashboard'),
  });
});

test('grants that the code has dropped need the right to revoke them', async () => {
  const { server, id, teamId } = await estate();
  useToken(server, 'deployer', ['dashboards:read folders:*', 'serviceaccounts:read serviceaccounts:*']);
  const grant = { team: String(teamId), permission: 'Edit' };
  const { lacks } = await judge(server, () => {}, {
    state: [
      ['grafana_dashboard_permission_item.a', { ...grant, dashboard_uid: 'slo' }],
      ['grafana_dashboard_permission_item.b', { ...grant, dashboard_uid: 'gone' }],
      ['grafana_service_account_permission_item.c', { ...grant, service_account_id: String(id) }],
    ],
  });
  expect(lacks.filter((key) => key.includes(':write'))).toEqual([
    'dashboards.permissions:write dashboards:uid:slo',
    `serviceaccounts.permissions:write serviceaccounts:id:${id}`,
  ]);
  expect(lacks.join()).not.toMatch(/gone|\*/);
});

test('a misspelt contact point gets a suggestion, and one that cannot be seen is not called missing', async () => {
  const { server } = await estate();
  server.addContactPoint({ name: 'pager' });
  const declare: Declare = (g) => void ContactPoint.fromName(g, 'pagr');
  expect((await judge(server, declare)).warnings).toEqual(containing('Did you mean "pager"?'));
  useToken(server, 'blind', []);
  const { warnings, unchecked } = await judge(server, declare);
  expect([warnings, unchecked.join()]).toEqual([[], expect.stringContaining('each contact point')]);
});
