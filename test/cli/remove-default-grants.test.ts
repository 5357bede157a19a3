/** @module-tag slow */
import { TerraformStack, TerraformVariable } from 'cdktf';
import { ContactPoint, GrafanaInstance, Organization, PolicyTree } from 'cdktf-grafana-rbac';
import { describe, expect, test, vi } from 'vitest';
import { cli, synthesized, type Declare } from '../helpers';
import { connectedStandIn, connectTo, serve, useToken } from '../sources/live/servers';

const REMOVED = { defaultGrants: 'removed' } as const;
const DEFAULTS = { 'basic:Viewer': 'View', 'basic:Editor': 'Edit' };
const LONG = 'payments/production critical: päger?';
const closing: Declare = (g) => [
  ContactPoint.fromName(g, 'pager', REMOVED),
  ContactPoint.fromName(g, 'shared', { defaultGrants: 'kept' }),
  PolicyTree.fromName(g, 'cards', REMOVED),
];

async function estate(declare = closing) {
  const server = await connectedStandIn();
  for (const name of ['pager', 'shared', 'unnamed', LONG]) server.addContactPoint({ name });
  server.addPolicyTree({ name: 'cards' });
  server.addTeam({ name: 'sre' });
  server.setGrants({ contactPoint: 'pager' }, { 'basic:Viewer': 'Admin', 'basic:Editor': 'Edit', 'team:sre': 'Edit' });
  const directory = synthesized(declare, { url: undefined });
  const run = (...flags: string[]) => cli('remove-default-grants', directory, ...flags);
  const writes = () => server.requests.filter(({ method }) => method !== 'GET').map(({ path }) => path);
  return { server, directory, run, writes };
}

test('it lists, and writes nothing until it is told to', async () => {
  const { run, writes } = await estate();
  const { code, stdout } = await run();
  expect([code, writes()]).toEqual([1, []]);
  expect(stdout).toContain('contact point pager: Viewer has Admin, Editor has Edit');
  expect(stdout).toContain('4 grants are left. Add --apply');
});

test("it removes Viewer's and Editor's entries one at a time, and a second run writes nothing", async () => {
  const { server, directory, run, writes } = await estate();
  const first = await run('--apply');
  expect([first.code, first.stdout]).toEqual([0, expect.stringContaining('pager: Viewer had Admin, Editor had Edit')]);
  expect(writes()).toEqual(
    ['receivers/cGFnZXI', 'routingtrees/cards'].flatMap((list) =>
      ['Viewer', 'Editor'].map((role) => `/api/access-control/${list}/builtInRoles/${role}`),
    ),
  );
  expect(server.grantsOn({ contactPoint: 'pager' })).toEqual({ 'team:sre': 'Edit' });
  expect(server.grantsOn({ policyTree: 'cards' })).toEqual({});
  for (const other of [{ contactPoint: 'shared' }, { contactPoint: 'unnamed' }, { policyTree: 'user-defined' }])
    expect(server.grantsOn(other)).toEqual(DEFAULTS);

  server.clearRequests();
  const second = await run('--apply', '--format', 'json');
  expect([second.code, writes()]).toEqual([0, []]);
  expect(JSON.parse(second.stdout)).toMatchObject({
    applied: true,
    settled: true,
    resources: [{ name: 'pager', grants: [] }, {}],
  });
  expect((await cli('drift', directory)).stdout).not.toContain('default grants');
});

test('a long name and the default tree are found', async () => {
  const { server, run } = await estate((g) => [
    ContactPoint.fromName(g, LONG, REMOVED),
    PolicyTree.default(g, REMOVED),
  ]);
  expect((await run('--apply')).code).toBe(0);
  expect([server.grantsOn({ contactPoint: LONG }), server.grantsOn({ policyTree: 'user-defined' })]).toEqual([{}, {}]);
});

test('a missing one exits 1, is not written to, and does not hold up the others', async () => {
  const { server, run, writes } = await estate((g) =>
    ['cadrs', 'cards'].map((name) => PolicyTree.fromName(g, name, REMOVED)),
  );
  expect(await run('--apply')).toMatchObject({
    code: 1,
    stdout: expect.stringContaining('policy tree cadrs: does not exist'),
  });
  expect([writes().join().includes('cadrs'), server.grantsOn({ policyTree: 'cards' })]).toEqual([false, {}]);
});

test('code that calls nothing removed needs no server', async () => {
  vi.stubEnv('GRAFANA_URL', '');
  const directory = synthesized((g) => ContactPoint.fromName(g, 'pager'));
  expect(await cli('remove-default-grants', directory, '--apply')).toMatchObject({
    code: 0,
    stdout: expect.stringContaining('nothing to do'),
  });
  vi.unstubAllEnvs();
});

test('--stack leaves what other stacks declare of the server', async () => {
  const { server } = await estate();
  const props = { url: server.url, version: '13.0' };
  const directory = synthesized((g, stack) => {
    ContactPoint.fromName(g, 'pager', REMOVED);
    ContactPoint.fromName(
      new GrafanaInstance(new TerraformStack(stack.node.root, 'other'), 'grafana', props),
      'shared',
      REMOVED,
    );
  }, props);
  expect((await cli('remove-default-grants', directory, '--stack', 'prod', '--apply')).code).toBe(0);
  expect(server.grantsOn({ contactPoint: 'shared' })).toEqual(DEFAULTS);
});

test('another organization takes basic auth', async () => {
  const { server, run, writes } = await estate((g) =>
    [g, Organization.fromId(g, 2)].map((each) => ContactPoint.fromName(each, 'pager', REMOVED)),
  );
  const orgId = server.addOrganization('Second');
  server.addContactPoint({ name: 'pager', orgId });
  expect([await run('--apply'), writes()]).toMatchObject([
    { code: 2, stderr: expect.stringContaining('organization 2') },
    [],
  ]);
  connectTo(server.url, server.basicAuth);
  expect((await run('--apply')).code).toBe(0);
  expect(server.grantsOn({ contactPoint: 'pager', orgId })).toEqual({});
});

describe('it exits 2 before any write', () => {
  test('for another server', async () => {
    const { server } = await estate();
    const { code, stderr } = await cli('remove-default-grants', synthesized(closing), '--apply');
    expect([code, server.requests]).toEqual([2, []]);
    expect(stderr).toContain('is declared for https://grafana.example.com, but GRAFANA_URL is');
  });

  test('for a name that is not known until apply', async () => {
    const { run, writes } = await estate((g, stack) => [
      closing(g, stack),
      PolicyTree.fromName(g, new TerraformVariable(stack, 'tree', {}).stringValue, REMOVED),
    ]);
    expect([(await run('--apply')).code, writes()]).toEqual([2, []]);
  });

  test('for a permission that only the last one lacks', async () => {
    const { server, run, writes } = await estate();
    const trees = 'notifications.alerting.grafana.app/routingtrees';
    const onReceivers = [
      'alert.notifications.receivers:read',
      'receivers.permissions:read',
      'receivers.permissions:write',
    ];
    useToken(server, 'some', [
      'orgs:read',
      ...onReceivers.map((action) => `${action} receivers:*`),
      ...['get', 'get_permissions'].map((verb) => `${trees}:${verb} ${trees}:*`),
    ]);
    expect((await run()).code).toBe(1);
    expect([await run('--apply'), writes()]).toMatchObject([
      { code: 2, stderr: expect.stringContaining(':set_permissions') },
      [],
    ]);
  });

  test('where the server does not list them', async () => {
    const { server, run, writes } = await estate();
    server.failNext({ status: 404, path: /^\/apis\/.*routingtrees/, times: Infinity });
    expect([(await run('--apply')).code, writes()]).toEqual([2, []]);
  });
});

describe('when it fails midway, it says how far it got, and a second run finishes', () => {
  test('a 403', async () => {
    const { server, run } = await estate();
    server.failNext({ status: 403, method: 'POST', path: /cards.*Viewer/ });
    const { code, stderr } = await run('--apply');
    expect(code).toBe(2);
    expect(stderr).toMatch(
      /forbidden \(403\)[^]*pager: Viewer had Admin, Editor had Edit\npolicy tree cards: Viewer has View, Editor has Edit/,
    );
    expect(stderr).not.toContain(server.token);
    expect((await run('--apply')).code).toBe(0);
  });

  test('a connection that is lost after the server took the write', async () => {
    const { server, run } = await estate();
    let posts = 0;
    const proxy = await serve(async (request, response) => {
      const { method, url, headers } = request;
      const body = method === 'POST' ? Buffer.concat(await request.toArray()) : undefined;
      const answer = await fetch(server.url + url, {
        method,
        body,
        headers: { authorization: headers.authorization!, 'content-type': 'application/json' },
      });
      if (method === 'POST' && ++posts === 2) return void request.socket.destroy();
      response.writeHead(answer.status).end(await answer.text());
    });
    connectTo(proxy, server.token);
    const { code, stderr } = await run('--apply');
    expect([code, posts]).toEqual([2, 2]);
    expect(stderr).toMatch(/connection broke off[^]*Viewer had Admin, Editor may still have Edit/);
    expect(await run('--apply')).toMatchObject({
      code: 0,
      stdout: expect.stringContaining('pager: no default grants'),
    });
  });
});

test('a removal that is accepted and has no effect exits 1', async () => {
  const { server, run } = await estate();
  server.onRequest = ({ method }) => void (method === 'POST' && server.setGrants({ policyTree: 'cards' }, DEFAULTS));
  expect(await run('--apply')).toMatchObject({
    code: 1,
    stdout: expect.stringContaining('cards: Viewer has View, Editor has Edit'),
  });
});
