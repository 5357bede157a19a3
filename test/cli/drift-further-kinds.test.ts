/** @module-tag slow */
import { TerraformVariable } from 'cdktf';
import { ContactPoint, Dashboard, Folder, Organization, PolicyTree, ServiceAccount, Team } from 'cdktf-grafana-rbac';
import { describe, expect, test } from 'vitest';
import { byPrincipal, cli, synthesized, type Declare } from '../helpers';
import { connectedStandIn, connectTo, TO_READ_ALL, useToken } from '../sources/live/servers';
import { clientOf } from '../testing/stand-in/client';

const [EDITOR, VIEWER] = ['user:editor@example.com', 'user:viewer@example.com'];
const DEFAULTS = { 'basic:Viewer': 'View', 'basic:Editor': 'Edit' };
const STEP = 'grafana-rbac remove-default-grants --apply';

/** An estate in which an Editor has made a dashboard, a contact point and a tree, and nobody has touched a list. */
async function estate() {
  const server = await connectedStandIn();
  server.addUser({ email: 'editor@example.com', role: 'Editor' });
  server.addUser({ email: 'viewer@example.com' });
  server.addTeam({ name: 'a' });
  server.addServiceAccount({ name: 'ci', role: 'None' });
  const asEditor = clientOf(server, {
    authorization: `Basic ${btoa(server.basicAuthOf({ email: 'editor@example.com' }))}`,
  });
  const api = '/apis/notifications.alerting.grafana.app/v1beta1/namespaces/default';
  await asEditor('POST /dashboards/db', { dashboard: { uid: 'slo', title: 'SLO' } });
  await asEditor(`POST ${api}/receivers`, { spec: { title: 'pager' } });
  await asEditor(`POST ${api}/routingtrees`, { metadata: { name: 'cards' } });
  for (const made of [{ dashboard: 'slo' }, { contactPoint: 'pager' }, { policyTree: 'cards' }])
    expect(server.grantsOn(made)).toEqual({ ...DEFAULTS, [EDITOR]: 'Admin' });

  const drift = async (declare: Declare = () => {}, ...flags: string[]) => {
    const { code, stdout, stderr } = await cli(
      'drift',
      synthesized(declare, { url: server.url }),
      '--format',
      'json',
      ...flags,
    );
    if (code === 2) throw new Error(stderr);
    const result = byPrincipal(JSON.parse(stdout));
    const texts = (all: any[]): string[] => all.map(({ text }) => text);
    return {
      ...result,
      code,
      gainers: Object.keys(result.gains),
      noted: texts(result.notes).join('\n'),
      others: texts(result.unclear),
    };
  };
  return { server, drift };
}

test("default grants and a creator's Admin are no drift, and the creators are named", async () => {
  const { drift } = await estate();
  const { code, noted } = await drift(undefined, '--all-dashboards');
  expect(code).toBe(0);
  for (const name of ['dashboard SLO', 'contact point pager', 'policy tree cards'])
    expect(noted).toContain(`user editor@example.com on ${name}`);
  expect(noted).not.toContain(STEP);
});

test.each([{ dashboard: 'slo' }, { serviceAccount: 'ci' }, { contactPoint: 'pager' }, { policyTree: 'cards' }])(
  'a grant by hand on %j is drift, and so is Admin for one who cannot have made it',
  async (resource) => {
    const { server, drift } = await estate();
    server.setGrants(resource, { 'team:a': 'Edit', [VIEWER]: 'Admin' });
    expect(await drift(undefined, '--all-dashboards')).toMatchObject({
      code: 1,
      gainers: expect.arrayContaining(['team:a', VIEWER]),
    });
  },
);

describe('the default grants of what the code refers to', () => {
  const referring =
    (defaultGrants?: 'kept' | 'removed'): Declare =>
    (g) => [ContactPoint.fromName(g, 'pager', { defaultGrants }), PolicyTree.default(g, { defaultGrants })];

  test('are a note with the command, unless they are kept', async () => {
    const { drift } = await estate();
    const [unstated, kept] = [await drift(referring()), await drift(referring('kept'))];
    expect([unstated.code, unstated.noted.split(STEP).length - 1]).toEqual([0, 2]);
    expect([kept.code, kept.noted.includes(STEP)]).toEqual([0, false]);
  });

  test('are drift where they are said to be removed, even one that a basic role makes idle', async () => {
    const { server, drift } = await estate();
    server.setGrants({ contactPoint: 'pager' }, { 'basic:Viewer': 'View' });
    server.setGrants({ policyTree: 'user-defined' }, {});
    expect(await drift(referring('removed'))).toMatchObject({
      code: 1,
      others: [expect.stringMatching(new RegExp(`contact point pager were removed, and Viewer has View.*${STEP}`))],
    });
    server.setGrants({ contactPoint: 'pager' }, {});
    expect((await drift(referring('removed'))).code).toBe(0);
  });

  test('are said not to be compared where the credentials may not read them', async () => {
    const { server, drift } = await estate();
    useToken(server, 'older', TO_READ_ALL);
    const { noted, others } = await drift((g, stack) => [
      referring('removed')(g, stack),
      Dashboard.fromUid(g, 'slo', { optional: true }),
      ServiceAccount.fromName(g, 'ci', { private: true }),
    ]);
    expect(others).toEqual(['The role stand-in:older is not in the code.']);
    expect(noted).toMatch(
      /Not compared.*contact point pager, dashboard slo, policy tree user-defined and service account ci/,
    );
    expect(noted).not.toContain('Optional, and not in Grafana');
  });
});

describe('a dashboard', () => {
  test('that the code does not mention is compared only on the flag', async () => {
    const { server, drift } = await estate();
    server.addFolder({ uid: 'hr', title: 'HR' });
    server.setGrants({ folder: 'hr' }, {});
    server.addDashboard({ uid: 'pay', title: 'Pay', folder: 'hr' });
    // As after a move from the top, which keeps the grants.
    server.setGrants({ dashboard: 'pay' }, DEFAULTS);
    const closed: Declare = (g) => Folder.fromUid(g, 'hr', { private: true });
    expect(await drift(closed)).toMatchObject({ code: 0, noted: expect.stringContaining('--all-dashboards') });
    expect((await drift(closed, '--all-dashboards')).gains['basic:Viewer']).toContain(
      'dashboards:read dashboards:uid:pay',
    );
  });

  test('that the code mentions has the creator that Grafana names, and a private one has none', async () => {
    const { server, drift } = await estate();
    expect((await drift((g) => Dashboard.fromUid(g, 'slo'))).code).toBe(0);
    expect((await drift((g) => Dashboard.fromUid(g, 'slo', { private: true }))).gains[EDITOR]).toContain(
      'dashboards.permissions:write dashboards:uid:slo',
    );
    server.addDashboard({ uid: 'provisioned', title: 'Provisioned' });
    server.setGrants({ dashboard: 'provisioned' }, { [EDITOR]: 'Admin' });
    expect((await drift((g) => Dashboard.fromUid(g, 'provisioned'))).gainers).toEqual([EDITOR]);
  });

  test('that is missing is drift unless it is optional, and a token is not compared', async () => {
    const { drift } = await estate();
    const granting =
      (optional: boolean): Declare =>
      (g) =>
        Dashboard.fromUid(g, 'gone', { optional }).grant('View', Team.fromName(g, 'a'));
    expect(await drift(granting(false))).toMatchObject({ code: 1, others: ['The dashboard gone is not in Grafana.'] });
    expect(await drift(granting(true))).toMatchObject({
      code: 0,
      noted: expect.stringContaining('given nothing: dashboard gone'),
    });
    const token: Declare = (g, stack) =>
      Dashboard.fromUid(g, new TerraformVariable(stack, 'uid', {}).stringValue, { name: 'Uptime' }).grant(
        'View',
        Team.fromName(g, 'a'),
      );
    expect(await drift(token)).toMatchObject({
      code: 0,
      noted: expect.stringMatching(/Not compared.*dashboard Uptime/),
    });
  });
});

describe('a service account', () => {
  test('that the code creates has no creator but the credentials', async () => {
    const { server, drift } = await estate();
    server.putRole({
      name: 'basic:editor',
      permissions: [...server.state().basicRoles.Editor.permissions, 'serviceaccounts:create'],
    });
    server.setGrants({ serviceAccount: 'ci' }, { [EDITOR]: 'Admin' });
    const gainsOf = async (declare: Declare) => (await drift(declare)).gains[EDITOR].join();
    expect(await gainsOf((g) => ServiceAccount.fromName(g, 'ci'))).not.toContain('serviceaccounts:write');
    expect(await gainsOf((g) => new ServiceAccount(g, 'Ci', { name: 'ci' }))).toContain('serviceaccounts:write');
  });

  test('that is missing is said once, and an optional one is given nothing', async () => {
    const { drift } = await estate();
    const granting =
      (optional: boolean): Declare =>
      (g) =>
        ServiceAccount.fromName(g, 'gone', { optional }).grant('Edit', Team.fromName(g, 'a'));
    expect((await drift(granting(false))).others).toEqual(['The service account gone is not in Grafana.']);
    expect(await drift(granting(true))).toMatchObject({ code: 0, changes: [] });
  });
});

test('a policy tree whose name is a token is said to be not compared', async () => {
  const { drift } = await estate();
  const { noted } = await drift((grafana, stack) =>
    PolicyTree.fromName(grafana, new TerraformVariable(stack, 'tree', {}).stringValue, { defaultGrants: 'removed' }),
  );
  expect(noted).toMatch(/Not compared.*policy tree ‹var.tree›/);
});

test('what is missing in a second organization names that organization', async () => {
  const { server, drift } = await estate();
  const id = server.addOrganization('Second');
  connectTo(server.url, server.basicAuth);
  const { others } = await drift((grafana) => ContactPoint.fromName(Organization.fromId(grafana, id), 'pager'));
  expect(others).toEqual([`In organization ${id}: The contact point pager is not in Grafana.`]);
});
