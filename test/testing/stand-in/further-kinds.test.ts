import { expect, test } from 'vitest';
import { clientOf, holding, start } from './client';

const API = '/apis/notifications.alerting.grafana.app';
const TREES = 'notifications.alerting.grafana.app/routingtrees';

test.each([
  ['11.3', [404, 404, 404, 404, 404]],
  ['12.4', [200, 404, 404, 200, 404]],
  ['13.0', [200, 200, 200, 200, 200]],
] as const)('%s serves the lists that it has', async (version, statuses) => {
  const { api } = await start({ version });
  const paths = [
    `${API}/v0alpha1/namespaces/default/receivers`,
    `${API}/v1beta1/namespaces/default/receivers`,
    `${API}/v1beta1/namespaces/default/routingtrees`,
    '/access-control/receivers/eA',
    '/access-control/routingtrees/user-defined',
  ];
  expect(await Promise.all(paths.map(async (path) => (await api(`GET ${path}`)).status))).toEqual(statuses);
});

test("a list of trees is cut to what the caller may read, and a tree's grants take an action of their own", async () => {
  const { server, api } = await start();
  server.addPolicyTree({ name: 'cards' });
  const reader = holding(server, `${TREES}:get ${TREES}:uid:cards`);
  const { items } = (await reader(`GET ${API}/v1beta1/namespaces/default/routingtrees`)).body;
  expect(items).toMatchObject([{ metadata: { name: 'cards' } }]);
  expect((await reader('GET /access-control/routingtrees/cards')).status).toBe(403);
  expect(
    (await holding(server, `${TREES}:get_permissions ${TREES}:*`)('GET /access-control/routingtrees/cards')).status,
  ).toBe(200);
  expect((await api(`GET ${API}/v1beta1/namespaces/org-2/routingtrees`)).status).toBe(403);
});

test('a role on the General folder reaches the dashboards that are in no folder, and only those', async () => {
  const { server } = await start();
  server.addFolder({ uid: 'ops', title: 'Ops' });
  server.addDashboard({ uid: 'top', title: 'Top' });
  server.addDashboard({ uid: 'inner', title: 'Inner', folder: 'ops' });
  const reader = holding(server, 'dashboards:read folders:uid:general');
  const status = async (uid: string) => (await reader(`GET /dashboards/uid/${uid}`)).status;
  expect([await status('top'), await status('inner'), await status('gone')]).toEqual([200, 403, 404]);
});

test('each user has a password of its own', async () => {
  const { server } = await start();
  server.addUser({ email: 'ana@example.com' });
  const auth = server.basicAuthOf({ email: 'ana@example.com' });
  const signIn = (credential: string) => clientOf(server, { authorization: `Basic ${btoa(credential)}` })('GET /user');
  expect((await signIn(auth)).body.email).toBe('ana@example.com');
  expect((await signIn(`admin:${auth.split(':')[1]}`)).status).toBe(401);
});

test('seeding names what is missing, and what the version lacks', async () => {
  const { server } = await start({ version: '12.4' });
  server.addContactPoint({ name: 'pager' });
  expect(() => server.addContactPoint({ name: 'pager' })).toThrow('already exists');
  expect(() => server.grantsOn({ contactPoint: 'pagr' })).toThrow('addContactPoint. Did you mean "pager"?');
  expect(() => server.addPolicyTree({ name: 'cards' })).toThrow('no permissions on a single policy tree');
  expect(() => server.setGrants({ serviceAccount: 'stand-in-deployer' }, { 'basic:Editor': 'Edit' })).toThrow(
    'A basic role cannot',
  );
});
