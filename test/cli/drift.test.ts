/** @module-tag slow */
import { BasicRole, CustomRole, DataSource, FixedRole, Folder, Team, User } from 'cdktf-grafana-rbac';
import { StandInGrafana } from 'cdktf-grafana-rbac/testing';
import { afterEach, expect, onTestFinished, test, vi } from 'vitest';
import { byPrincipal, cli, synthesized } from '../helpers';

const EXPLORER = 'fixed:datasources:explorer';

afterEach(() => void vi.unstubAllEnvs());

/** A server that agrees with the code, and has much that the code leaves open. */
async function agreeing() {
  const server = await StandInGrafana.start();
  onTestFinished(() => server.stop());
  vi.stubEnv('GRAFANA_URL', server.url);
  vi.stubEnv('GRAFANA_AUTH', server.token);
  server.addUser({ email: 'editor@example.com', role: 'Editor' });
  server.addUser({ email: 'member@example.com', role: 'None' });
  const id = server.addTeam({ name: 'a', members: ['member@example.com'] });
  server.addTeam({ name: 'other' });
  server.addFolder({ uid: 'f', title: 'F' });
  server.setGrants({ folder: 'f' }, { 'team:a': 'View' });
  server.addDataSource({ uid: 'mimir-1', name: 'Mimir' });
  server.addDataSource({ uid: 'unmentioned', name: 'Unmentioned' });
  server.putRole({
    name: 'custom:a',
    uid: 'a',
    permissions: [`teams:read teams:id:${id}`, 'datasources:query datasources:uid:mimir-1'],
  });
  server.setHolders({ role: 'custom:a', holders: ['team:a'] });
  server.setHolders({ role: EXPLORER, holders: ['team:a'] });
  const viewer = [...server.state().basicRoles.Viewer.permissions, 'reports:create', 'some-app.things:read'];
  server.putRole({ name: 'basic:viewer', permissions: viewer });

  const directory = synthesized(
    (grafana) => {
      const team = new Team(grafana, 'Team', { name: 'a' });
      new Folder(grafana, 'Folder', { uid: 'f', title: 'F', private: true }).grant('View', team);
      const permissions = [
        { action: 'teams:read', scope: team.scope },
        { action: 'datasources:query', scope: DataSource.fromName(grafana, 'Mimir').scope },
      ] as const;
      new CustomRole(grafana, 'Role', { name: 'custom:a', uid: 'a', permissions }).assignTo(team);
      FixedRole.fromName(grafana, EXPLORER).assignTo(team);
      new BasicRole(grafana, 'Viewer', { role: 'Viewer', add: [{ action: 'reports:create' }] });
    },
    { url: server.url },
  );
  const drift = async () => {
    const { code, stdout, stderr } = await cli('drift', directory, '--format', 'json');
    return { code, stderr, ...byPrincipal(JSON.parse(stdout)) };
  };
  return { server, directory, drift, viewer };
}

test('what the code leaves open is no drift, and nothing is written', async () => {
  const { server, directory, drift } = await agreeing();
  expect(await drift()).toMatchObject({ code: 0, changed: false });
  expect((await cli('drift', directory)).stdout).toContain('No drift');
  expect(server.requests.filter(({ method, path }) => method !== 'GET' && !path.endsWith('/search'))).toEqual([]);
});

test('an extra holder of a fixed role, and a missing one', async () => {
  const { server, directory, drift } = await agreeing();
  server.setHolders({ role: EXPLORER, holders: ['team:other'] });
  const { code, gains, losses } = await drift();
  expect([code, gains, Object.keys(losses)]).toEqual([
    1,
    { 'team:other': ['datasources:explore'] },
    ['team:a', 'user:member@example.com'],
  ]);
  expect((await cli('drift', directory, '--format', 'markdown')).stdout).toContain(
    `| + | team \`other\` | has role \`${EXPLORER}\`: can use Explore |`,
  );
});

test('an extra holder who had it all already', async () => {
  const { server, drift } = await agreeing();
  server.setHolders({ role: EXPLORER, holders: ['team:a', 'user:editor@example.com'] });
  expect(await drift()).toMatchObject({
    code: 1,
    entries: [],
    unclear: [{ text: expect.stringContaining(`user editor@example.com holds role ${EXPLORER}`) }],
  });
});

test('a role made by hand, held or not', async () => {
  const { server, drift } = await agreeing();
  server.putRole({ name: 'By hand', permissions: ['users:create'] });
  expect(await drift()).toMatchObject({
    code: 1,
    widening: false,
    unclear: [{ text: 'The role By hand is not in the code.' }],
  });
  server.setHolders({ role: 'By hand', holders: ['team:other'] });
  expect(await drift()).toMatchObject({ severity: 'high', gains: { 'team:other': ['users:create'] } });
});

test('an edited basic role', async () => {
  const { server, drift, viewer } = await agreeing();
  server.putRole({
    name: 'basic:viewer',
    permissions: [...viewer.filter((key) => key !== 'orgs:read'), 'teams:create'],
  });
  expect(await drift()).toMatchObject({
    code: 1,
    gains: { 'basic:Viewer': ['teams:create'] },
    losses: { 'basic:Viewer': ['orgs:read'] },
  });
});

test('an open folder, ours or not', async () => {
  const { server, drift } = await agreeing();
  server.setGrants({ folder: 'f' }, { 'team:a': 'View', 'basic:Viewer': 'View' });
  server.addFolder({ uid: 'new', title: 'New' });
  expect((await drift()).gains['basic:Viewer']).toEqual(
    expect.arrayContaining(['folders:read folders:uid:f', 'folders:read folders:uid:new']),
  );
});

test('--live answers from the server', async () => {
  await agreeing();
  expect((await cli('can', 'user:member@example.com', 'folders:read', 'folders:uid:f', '--live')).stdout).toContain(
    'user member@example.com > team a > View on folder F',
  );
  expect(await cli('can', 'user:editor@example.com', 'folders:read', 'folders:uid:f', '--live')).toMatchObject({
    code: 1,
    stdout: expect.stringContaining('missing: folders:read on folders:uid:f'),
  });
  expect((await cli('who-can', 'datasources:query', 'datasources:name:Mimir', '--live')).stdout).toContain(
    'user editor@example.com',
  );
  expect((await cli('show', '--live', '--verbose')).stdout).toContain('user member@example.com (basic role None)');
});

test('a basic role that the code states wrongly is drift, and an unlisted account is a note', async () => {
  const { server, drift } = await agreeing();
  server.addServiceAccount({ name: 'backdoor', role: 'Admin' });
  expect(await drift()).toMatchObject({
    code: 0,
    notes: expect.arrayContaining([expect.objectContaining({ text: expect.stringContaining('backdoor (Admin)') })]),
  });
  const stated = synthesized((g) => User.fromEmail(g, 'editor@example.com', { basicRole: 'Viewer' }), {
    url: server.url,
  });
  expect((await cli('drift', stated)).stdout).toContain('editor@example.com is Viewer, and in Grafana it is Editor');
});
