/** @module-tag slow */
import { Dashboard, Folder, Team } from 'cdktf-grafana-rbac';
import type { StandInGrafana } from 'cdktf-grafana-rbac/testing';
import { describe, expect, test } from 'vitest';
import { containing, judge } from '../access/preflight/setup';
import { cli, synthesized, type Declare } from '../helpers';
import { connectedStandIn, connectTo } from '../sources/live/servers';
import { asAdmin, withToken } from '../testing/stand-in/client';

// What Grafana's handlers do, by release. Each title names the file under pkg/ that the expected values were read in.

/** A server, and the commands connected to it as an Editor's service account. */
async function withEditor(version: string, edition: 'oss' | 'enterprise' = 'oss') {
  const server = await connectedStandIn({ version, edition });
  const { token } = server.addServiceAccount({ name: 'Deploy Bot', role: 'Editor' });
  connectTo(server.url, token);
  return { server, editor: withToken(server, token) };
}
const BOT = 'service-account:Deploy Bot';

async function drift(server: StandInGrafana, version: string, declare: Declare, auth = server.token) {
  connectTo(server.url, auth);
  const { code, stdout, stderr } = await cli('drift', synthesized(declare, { url: server.url, version }));
  return { code, text: (stdout + stderr).replace(/\s+/g, ' ') };
}
const exits = (code: number, text = '') => ({ code, text: expect.stringContaining(text) });

describe('api/dashboard.go and services/folder/folderimpl/conversions.go: who is named as the creator', () => {
  const declare: Declare = (g) => [new Folder(g, 'F', { uid: 'f', title: 'F' }), Dashboard.fromUid(g, 'd')];

  test.each([
    ['11.0', 'Anonymous', 'Anonymous'],
    ['11.6', 'Deploy Bot', 'Deploy Bot'],
    ['12.3', 'Deploy Bot', 'Deploy Bot'],
    ['12.4', 'Anonymous', 'Deploy Bot'],
  ])(
    'on %s an account is %s on its folder and %s on its dashboard, and its grants are no drift',
    async (version, ...names) => {
      const { server, editor } = await withEditor(version, 'enterprise');
      const folder = (await editor('POST /folders', { uid: 'f', title: 'F' })).body;
      await editor('POST /dashboards/db', { dashboard: { uid: 'd', title: 'D' }, folderUid: 'f' });
      expect([folder.createdBy, (await editor('GET /dashboards/uid/d')).body.meta.createdBy]).toEqual(names);
      expect(await drift(server, version, declare)).toEqual(exits(0));
    },
  );

  test('behind "Anonymous", only an only Admin that may create folders is taken for the creator', async () => {
    const { server, editor } = await withEditor('12.4', 'enterprise');
    await editor('POST /folders', { uid: 'f', title: 'F' });
    server.addServiceAccount({ name: 'other', role: 'Editor' });
    server.addServiceAccount({ name: 'weak', role: 'Viewer' });
    server.addUser({ email: 'ann@example.com', role: 'Editor' });
    const driftWith = (admins: string[], isPrivate = false) => {
      const defaults = isPrivate ? {} : { 'basic:Viewer': 'View', 'basic:Editor': 'Edit' };
      server.setGrants({ folder: 'f' }, { ...defaults, ...Object.fromEntries(admins.map((key) => [key, 'Admin'])) });
      return drift(server, '12.4', (g) => new Folder(g, 'F', { uid: 'f', title: 'F', private: isPrivate }));
    };
    expect(await driftWith([BOT])).toEqual(exits(0, 'service account Deploy Bot is taken for the creator'));
    expect(await driftWith([BOT, 'service-account:other'])).toEqual(exits(1, 'other'));
    expect(await driftWith(['service-account:weak'])).toEqual(exits(1, 'weak'));
    expect(await driftWith(['user:ann@example.com'])).toEqual(exits(1, 'ann@example.com'));
    expect(await driftWith([BOT], true)).toEqual(exits(1, 'Deploy Bot'));
  });
});

/** Creates a folder as an Editor's account, and tries to grant on it. */
async function createAndGrant(version: string, parent?: string) {
  const { server, editor } = await withEditor(version);
  if (parent) server.addFolder({ uid: parent, title: parent });
  const teamId = server.addTeam({ name: 'sre' });
  const declare: Declare = (g) =>
    new Folder(g, 'F', { uid: 'f', title: 'F', parent: parent ? Folder.fromUid(g, parent) : undefined }).grant(
      'View',
      'Viewer',
    );
  const { deployable, lacks } = await judge(server, declare, { version, edition: 'oss' });
  await editor('POST /folders', { uid: 'f', title: 'F', parentUid: parent });
  const { status } = await editor(`POST /access-control/folders/f/teams/${teamId}`, { permission: 'View' });
  return { deployable, lacks, status, level: server.grantsOn({ folder: 'f' })[BOT] };
}
const WORKS = { deployable: true, lacks: [], status: 200, level: 'Admin' };
const FAILS = {
  deployable: false,
  lacks: ['folders.permissions:read folders:uid:f', 'folders.permissions:write folders:uid:f'],
  status: 403,
  level: undefined,
};

describe('registry/apis/folders/folder_storage.go: the creator of a nested folder', () => {
  test.each([
    ['12.2', WORKS],
    ['12.3', FAILS],
    ['12.4', FAILS],
  ])('on %s', async (version, expected) => expect(await createAndGrant(version, 'top')).toEqual(expected));

  test('has the right from above where it also creates the top-level folder, unless that is private', async () => {
    const { server } = await withEditor('12.4');
    const deployable = async (isPrivate: boolean) => {
      const declare: Declare = (g) => {
        const parent = new Folder(g, 'Top', { uid: 'top', title: 'Top', private: isPrivate });
        new Folder(g, 'F', { uid: 'f', title: 'F', parent }).grant('View', 'Viewer');
      };
      return (await judge(server, declare, { version: '12.4', edition: 'oss' })).deployable;
    };
    expect([await deployable(false), await deployable(true)]).toEqual([true, false]);
  });
});

describe('api/folder.go: a service account that creates a top-level folder', () => {
  test.each([
    ['11.5', FAILS],
    ['11.6', FAILS],
    ['12.2', WORKS],
    ['12.4', WORKS],
  ])('on %s', async (version, expected) => expect(await createAndGrant(version)).toEqual(expected));
});

test('api/org_users.go and services/team/teamapi/team_members.go: only a Grafana Admin sees hidden users', async () => {
  const server = await connectedStandIn({ version: '12.4' });
  server.addUser({ email: 'ghost@example.com', hidden: true });
  const id = server.addTeam({ name: 'sre', members: ['ghost@example.com'] });
  const seenBy = async (api: ReturnType<typeof asAdmin>) => [
    (await api('GET /org/users')).body.length,
    (await api(`GET /teams/${id}/members`)).body.length,
    (await api(`GET /teams/${id}`)).body.memberCount,
  ];
  expect([await seenBy(withToken(server, server.token)), await seenBy(asAdmin(server))]).toEqual([
    [1, 0, 0],
    [2, 1, 1],
  ]);
  expect((await cli('who-can', 'teams:read', '--live')).stdout).toContain('hidden_users');
  const declare: Declare = (g) => new Team(g, 'Team', { name: 'sre', members: [] });
  expect(await drift(server, '12.4', declare)).toEqual(exits(0, 'hidden_users'));
  const asGrafanaAdmin = await drift(server, '12.4', declare, server.basicAuth);
  expect([asGrafanaAdmin, asGrafanaAdmin.text.includes('hidden_users')]).toEqual([exits(1, 'ghost'), false]);
});

describe('services/folder/folderimpl/folder_unifiedstorage.go: a move may not raise the mover', () => {
  test.each([
    ['11.0', 'Edit', 'Admin', 200],
    ['11.6', 'Edit', 'Admin', 403],
    ['12.4', 'Edit', 'Admin', 403],
    ['12.4', 'Admin', 'Admin', 200],
    ['12.4', 'Edit', 'Edit', 200],
  ])('on %s, with %s on the folder and %s above its new parent, is a %i', async (version, own, above, status) => {
    const { server, editor } = await withEditor(version);
    for (const [uid, parent] of [['f'], ['top'], ['to', 'top']]) server.addFolder({ uid: uid!, title: uid!, parent });
    server.setGrants({ folder: 'f' }, { [BOT]: own });
    server.setGrants({ folder: 'top' }, { [BOT]: above });
    const { lacks } = await judge(
      server,
      (g) => new Folder(g, 'F', { uid: 'f', title: 'f', adopt: true, parent: Folder.fromUid(g, 'to') }),
      { version, edition: 'oss' },
    );
    expect(lacks).toEqual(status === 200 ? [] : expect.arrayContaining(['folders.permissions:write folders:uid:f']));
    expect((await editor('POST /folders/f/move', { parentUid: 'to' })).status).toBe(status);
  });

  test('also into a folder that the same deploy creates, and so administers', async () => {
    const { server } = await withEditor('12.4');
    server.addFolder({ uid: 'f', title: 'F' });
    const declare: Declare = (g) =>
      new Folder(g, 'F', {
        uid: 'f',
        title: 'F',
        adopt: true,
        parent: new Folder(g, 'To', { uid: 'to', title: 'To' }),
      });
    const { lacks } = await judge(server, declare, { version: '12.4', edition: 'oss' });
    expect(lacks).toContain('folders.permissions:write folders:uid:f');
  });
});

test.each(['11.6', '12.4'])('api/apierrors/folder.go: on %s a second folder of one uid is a 412', async (version) => {
  const { editor } = await withEditor(version);
  const create = async (title: string) => (await editor('POST /folders', { uid: 'f', title })).status;
  expect([await create('First'), await create('Second')]).toEqual([200, 412]);
});

test('services/ngalert/accesscontrol/receivers.go: the older actions reach every contact point', async () => {
  const server = await connectedStandIn({ version: '12.4' });
  server.addContactPoint({ name: 'pager' });
  const holders = {
    reader: ['alert.notifications:read'],
    writer: ['alert.notifications:read', 'alert.notifications:write'],
    'blind-writer': ['alert.notifications:write'],
    'secret-reader': ['alert.notifications.receivers.secrets:read receivers:*'],
  };
  for (const [name, permissions] of Object.entries(holders))
    server.addServiceAccount({ name, role: 'None', permissions });
  const whoCan = async (ability: string) => {
    const { stdout } = await cli('who-can', ability, 'contact-point:pager', '--live', '--format', 'json');
    const found = JSON.parse(stdout).instances[0].principals.map(({ principal }) => principal);
    return Object.keys(holders).filter((name) => found.includes(`service-account:${name}`));
  };
  expect([await whoCan('view'), await whoCan('edit')]).toEqual([['reader', 'writer', 'secret-reader'], ['writer']]);
});

test.each([
  ['oss', 2],
  ['enterprise', 0],
] as const)(
  'services/accesscontrol/resourcepermissions/store.go: %s hides the grants of unreadable teams, and shows %i others',
  async (edition, others) => {
    const { server, editor } = await withEditor('12.4', edition);
    server.addTeam({ name: 'sre' });
    server.addUser({ email: 'ann@example.com' });
    server.addFolder({ uid: 'f', title: 'F' });
    server.setGrants(
      { folder: 'f' },
      { 'basic:Editor': 'Admin', [BOT]: 'View', 'team:sre': 'Edit', 'user:ann@example.com': 'View' },
    );
    const rows = (await editor('GET /access-control/folders/f')).body;
    expect([rows.filter((row) => row.teamId).length, rows.filter((row) => row.userId).length]).toEqual([0, others]);

    const declare: Declare = (g) => Folder.fromUid(g, 'f', { private: true }).grant('Admin', 'Editor');
    const warnings = async () => (await judge(server, declare, { version: '12.4', edition })).warnings;
    expect(await warnings()).toEqual(containing('A deploy may leave grants behind on private folder "f"'));
    connectTo(server.url, server.token);
    expect(await warnings()).toEqual([]);
  },
);

describe('api/dashboard.go: a dashboard in schema v2', () => {
  test.each([
    ['11.6', 406],
    ['12.3', 406],
    ['12.4', 200],
  ])('on %s is a %i, and the rest is checked', async (version, status) => {
    const server = await connectedStandIn({ version });
    server.addFolder({ uid: 'ops', title: 'Ops' });
    server.setGrants({ folder: 'ops' }, {});
    server.addDashboard({ uid: 'd', title: 'D', folder: 'ops', schemaV2: true });
    expect((await asAdmin(server)('GET /dashboards/uid/d')).status).toBe(status);
    const declare: Declare = (g) => Dashboard.fromUid(g, 'd');
    expect(await drift(server, version, declare)).toEqual(exits(0, status === 406 ? 'is stored in schema v2' : ''));
    server.setGrants({ dashboard: 'd' }, { 'basic:Viewer': 'View' });
    expect(await drift(server, version, declare)).toEqual(exits(1, 'dashboard D'));

    // The provider's lookup takes the same route, so the plan would fail.
    const { errors } = await judge(server, (g, stack) => [declare(g, stack), Folder.fromUid(g, 'typo')], { version });
    expect(errors).toEqual(containing(...(status === 406 ? ['dashboard "d" in schema v2'] : []), 'folder "typo"'));
  });
});
