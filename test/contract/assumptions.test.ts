import { describe, expect } from 'vitest';
import { contactPointUid } from '../../src/catalog/contact-point';
import { hidesCreatingAccount, makesCreatorAdmin } from '../../src/catalog/creator-grant';
import { Version } from '../../src/catalog/version';
import { onEachServer } from './servers';
import { ROLES, type Needs } from './session';

// Each test is one thing that the stand-in, and so this package, takes Grafana to do. A failure against a real
// server is a fault of ours.

const WITH_ROLES: Needs = { licence: 'role API' };
const WITH_HOLDERS: Needs = { licence: 'role API', feature: 'role assignment API' };
const WITH_LISTS: Needs = { feature: 'permission lists set in one request' };
const READ_TEAMS = { action: 'teams:read', scope: 'teams:*' };
const WRITE_ROLES = { action: 'roles:write', scope: 'permissions:type:delegate' };
const pairs = ({ permissions }: any) =>
  (permissions ?? []).map(({ action, scope }: any) => `${action} ${scope ?? ''}`).sort();
const uids = (items: any[]) => items.map(({ uid }) => uid);

await onEachServer((assume, server) => {
  const version = Version.parse(server.version);

  describe('roles', () => {
    assume('a second role of one uid or name is a 400', WITH_ROLES, async (s) => {
      const { uid, name } = await s.role();
      expect((await s.api(`POST ${ROLES}`, { uid, name: s.name(), version: 1 })).status).toBe(400);
      expect((await s.api(`POST ${ROLES}`, { uid: s.name(), name, version: 1 })).status).toBe(400);
    });

    assume('a reserved prefix is a 400', WITH_ROLES, async (s) => {
      for (const prefix of ['fixed:', 'basic:', 'managed:']) {
        expect((await s.api(`POST ${ROLES}`, { uid: s.name(), name: prefix + s.name() })).status, prefix).toBe(400);
      }
    });

    assume('an unknown action, or a scope of the wrong kind, is a 400 and no 403', WITH_ROLES, async (s) => {
      for (const permission of [{ action: `${s.name()}:read` }, { action: 'teams:read', scope: 'folders:*' }]) {
        const role = { uid: s.name(), name: s.name(), permissions: [permission] };
        expect((await s.api(`POST ${ROLES}`, role)).status).toBe(400);
      }
    });

    assume('an unset display name stays empty, and a null list clears', WITH_ROLES, async (s) => {
      const { uid, name } = await s.role({ permissions: [READ_TEAMS] });
      await s.must(`PUT ${ROLES}/${uid}`, { name, version: 2, permissions: null });
      const stored = await s.must(`GET ${ROLES}/${uid}`);
      expect([stored.displayName ?? '', pairs(stored)]).toEqual(['', []]);
    });

    assume('an update takes a rising version only before 11.6', WITH_ROLES, async (s) => {
      const { uid, name } = await s.role();
      const { status } = await s.api(`PUT ${ROLES}/${uid}`, { name, description: 'changed' });
      expect(status).toBe(s.has('role updates without a version') ? 200 : 400);
    });

    assume('switching to global is a 400', { ...WITH_ROLES, auth: 'basic' }, async (s) => {
      const { uid, name } = await s.role();
      const { status } = await s.api(`PUT ${ROLES}/${uid}`, { name, version: 2, global: true });
      if (status === 200) s.undoWith(`DELETE ${ROLES}/${uid}?global=true`);
      expect(status).toBe(400);
    });

    assume('a hidden role is listed only on request', WITH_ROLES, async (s) => {
      const { uid } = await s.role({ hidden: true });
      expect(uids(await s.must(`GET ${ROLES}`))).not.toContain(uid);
      expect(uids(await s.must(`GET ${ROLES}?includeHidden=true`))).toContain(uid);
    });

    assume('a list of holders replaces the last one', WITH_HOLDERS, async (s) => {
      const [{ uid }, first, second] = [await s.role(), await s.team(), await s.team()];
      await s.assign(uid, { teams: [first] });
      await s.assign(uid, { teams: [second] });
      expect(await s.must(`GET ${ROLES}/${uid}/assignments`)).toMatchObject({ role_uid: uid, teams: [second] });
    });

    assume('deleting an assigned role is a 400, and with force its holders go too', WITH_HOLDERS, async (s) => {
      const { uid, name } = await s.role();
      await s.assign(uid, { teams: [await s.team()] });
      expect((await s.api(`DELETE ${ROLES}/${uid}`)).status).toBe(400);
      await s.must(`DELETE ${ROLES}/${uid}?force=true`);
      expect((await s.api(`GET ${ROLES}/${uid}`)).status).toBe(404);
      await s.role({ uid, name });
      expect((await s.must(`GET ${ROLES}/${uid}/assignments`)).teams ?? []).toEqual([]);
    });
  });

  describe('delegation', () => {
    const needs: Needs = { licence: 'role API', feature: 'basic role None' };

    assume("covers a role's new and old permissions", needs, async (s) => {
      const { api } = await s.account('None', [WRITE_ROLES]);
      const role = (permissions: object[]) => ({ uid: s.name(), name: s.name(), permissions });
      expect((await api(`POST ${ROLES}`, role([]))).status).toBe(201);
      expect((await api(`POST ${ROLES}`, role([READ_TEAMS]))).status).toBe(403);
      const { uid, name } = await s.role({ permissions: [READ_TEAMS] });
      expect((await api(`PUT ${ROLES}/${uid}`, { name, version: 2, permissions: [] })).status).toBe(403);
    });

    assume('ignores what a folder inherits', { ...needs, feature: 'nested folders' }, async (s) => {
      const top = await s.folder();
      const below = await s.folder({ parentUid: top.uid });
      const reading = ({ uid }: any) => ({ action: 'folders:read', scope: `folders:uid:${uid}` });
      const { api } = await s.account('None', [WRITE_ROLES, reading(top)]);
      const create = (folder: any) =>
        api(`POST ${ROLES}`, { uid: s.name(), name: s.name(), permissions: [reading(folder)] });
      expect([(await create(top)).status, (await create(below)).status]).toEqual([201, 403]);
    });
  });

  describe('basic roles', () => {
    assume(
      'Viewer keeps a description, and its permissions with it',
      { ...WITH_ROLES, basicRoles: true },
      async (s) => {
        const path = `${ROLES}/basic_viewer`;
        const before = await s.must(`GET ${path}`);
        const description = `${s.name()} [grafana-rbac v1 {"added":[],"carried":[],"removed":[]}] ${'x'.repeat(2000)}`;
        const versionAt = (step: number) =>
          s.has('role updates without a version') ? undefined : before.version + step;
        // Before the change, so that a lost answer does not leave it behind.
        s.undoWith(`PUT ${path}`, { ...before, version: versionAt(2) });
        await s.must(`PUT ${path}`, { ...before, description, version: versionAt(1) });
        const after = await s.must(`GET ${path}`);
        expect([after.description, pairs(after)]).toEqual([description, pairs(before)]);
      },
    );
  });

  assume('a refusal is JSON with a message', { feature: 'basic role None' }, async (s) => {
    const [forbidden, missing] = [
      await (await s.account('None')).api('GET /org/users'),
      await s.api(`GET /folders/${s.name()}`),
    ];
    expect([forbidden, missing]).toMatchObject(
      [403, 404].map((status) => ({ status, body: { message: expect.any(String) } })),
    );
  });

  describe('teams', () => {
    assume('a second team of one name is a 409, and a team has a uid from 10.1', {}, async (s) => {
      const team = await s.must(`GET /teams/${await s.team()}`);
      expect((await s.api('POST /teams', { name: team.name })).status).toBe(409);
      expect(Boolean(team.uid)).toBe(s.has('team uids'));
    });

    assume('a person who creates a team is its admin', { auth: 'basic' }, async (s) => {
      expect(await s.must(`GET /teams/${await s.team()}/members`)).toMatchObject([
        { login: server.login, permission: 4 },
      ]);
    });

    assume('a service account that creates a team is not in it', {}, async (s) => {
      const { body } = await (await s.account('Admin')).api('POST /teams', { name: s.name() });
      expect(await s.must(`GET /teams/${body.teamId}/members`)).toEqual([]);
    });

    assume('a synced group keeps its case, and adding it twice is a 400', { licence: 'team sync' }, async (s) => {
      const [path, groupId] = [`/teams/${await s.team()}/groups`, `${s.name()}-Ops`];
      await s.must(`POST ${path}`, { groupId });
      expect(await s.must(`GET ${path}`)).toMatchObject([{ groupId }]);
      expect((await s.api(`POST ${path}`, { groupId })).status).toBe(400);
    });
  });

  describe('service accounts', () => {
    assume('two names that make one login are a 400', {}, async (s) => {
      const name = s.name();
      await s.must('POST /serviceaccounts', { name: `${name} Bot`, role: 'Viewer' });
      expect((await s.api('POST /serviceaccounts', { name: `${name}-bot`, role: 'Viewer' })).status).toBe(400);
    });

    assume(
      'a person who creates an account is its Admin, and no basic role can be',
      { ...WITH_LISTS, auth: 'basic' },
      async (s) => {
        const resource = `serviceaccounts/${(await s.account('Viewer')).id}`;
        expect(await s.grants(resource)).toEqual({ [`user:${(await s.must('GET /user')).id}`]: 'Admin' });
        const permissions = [{ builtInRole: 'Editor', permission: 'Edit' }];
        expect((await s.api(`POST /access-control/${resource}`, { permissions })).status).toBe(400);
      },
    );

    assume('Edit on an account is enough to make its token', { feature: 'basic role None' }, async (s) => {
      const [target, holder] = [await s.account('None'), await s.account('None')];
      await s.must(`POST /access-control/serviceaccounts/${target.id}/users/${holder.id}`, { permission: 'Edit' });
      const token = { name: s.name(), secondsToLive: 600 };
      expect((await holder.api(`POST /serviceaccounts/${target.id}/tokens`, token)).status).toBe(200);
    });

    assume('a token is told its own login', { feature: 'service accounts read their own profile' }, async (s) => {
      const { id, api } = await s.account('Viewer');
      expect((await api('GET /user')).body.login).toBe((await s.must(`GET /serviceaccounts/${id}`)).login);
    });

    assume('an account cannot give a basic role above its own', WITH_HOLDERS, async (s) => {
      const { api } = await s.account('Viewer', [{ action: 'serviceaccounts:create' }]);
      const create = async (role: string) => (await api('POST /serviceaccounts', { name: s.name(), role })).status;
      expect([await create('Viewer'), await create('Editor')]).toEqual([201, 403]);
    });
  });

  describe('folders', () => {
    assume('a second folder of one uid is a 412, and a title of 189 characters is kept', {}, async (s) => {
      const title = s.name().padEnd(189, 'x');
      const { uid } = await s.folder({ title });
      expect((await s.must(`GET /folders/${uid}`)).title).toBe(title);
      expect((await s.api('POST /folders', { uid, title: s.name() })).status).toBe(412);
    });

    assume('only a top-level folder gets the default grants', { feature: 'nested folders' }, async (s) => {
      const top = await s.folder();
      const below = await s.folder({ parentUid: top.uid });
      expect(await s.grants(`folders/${top.uid}`)).toMatchObject({ Viewer: 'View', Editor: 'Edit' });
      const creator = server.auth === 'basic' ? 'user' : 'service account';
      const isAdmin = makesCreatorAdmin(version, { kind: 'folder', creator, isNested: true });
      expect(Object.values(await s.grants(`folders/${below.uid}`))).toEqual(isAdmin ? ['Admin'] : []);
    });

    assume('a service account that creates one is its Admin, and is named, by release', {}, async (s) => {
      const { id, api } = await s.account('Editor');
      const { uid } = (await api('POST /folders', { uid: s.name(), title: s.name() })).body;
      const isAdmin = makesCreatorAdmin(version, { kind: 'folder', creator: 'service account', isNested: false });
      expect((await s.grants(`folders/${uid}`))[`user:${id}`]).toBe(isAdmin ? 'Admin' : undefined);
      const { name } = await s.must(`GET /serviceaccounts/${id}`);
      const { createdBy } = await s.must(`GET /folders/${uid}`);
      expect(createdBy).toBe(hidesCreatingAccount(version, 'folder') ? 'Anonymous' : name);
    });

    assume(
      'a move that would raise the mover is a 403',
      { feature: 'no folder move that raises the mover' },
      async (s) => {
        const [{ uid }, equal, higher] = [await s.folder(), await s.folder(), await s.folder()];
        const { id, api } = await s.account('None');
        for (const [folder, permission] of [
          [uid, 'Edit'],
          [equal.uid, 'Edit'],
          [higher.uid, 'Admin'],
        ])
          await s.must(`POST /access-control/folders/${folder}/users/${id}`, { permission });
        const moveInto = async (parent: any) =>
          (await api(`POST /folders/${uid}/move`, { parentUid: parent.uid })).status;
        expect([await moveInto(higher), await moveInto(equal)]).toEqual([403, 200]);
      },
    );

    assume('a list hides the teams that the caller may not read', { feature: 'basic role None' }, async (s) => {
      const [path, teamId] = [`/access-control/folders/${(await s.folder()).uid}`, await s.team()];
      const { id, api } = await s.account('None');
      await s.must(`POST ${path}/teams/${teamId}`, { permission: 'View' });
      await s.must(`POST ${path}/users/${id}`, { permission: 'Admin' });
      const teamsIn = (rows: any[]) => rows.flatMap((row) => row.teamId || []);
      expect([teamsIn(await s.must(`GET ${path}`)), teamsIn((await api(`GET ${path}`)).body)]).toEqual([[teamId], []]);
    });

    assume('a post of grants leaves the others alone, also one that only deletes', WITH_LISTS, async (s) => {
      const [resource, teamId] = [`folders/${(await s.folder()).uid}`, await s.team()];
      const { Viewer, ...others } = await s.grants(resource);
      await s.must(`POST /access-control/${resource}`, { permissions: [{ teamId, permission: 'Edit' }] });
      await s.must(`POST /access-control/${resource}`, { permissions: [{ builtInRole: 'Viewer', permission: '' }] });
      expect([Viewer, await s.grants(resource)]).toEqual(['View', { ...others, [`team:${teamId}`]: 'Edit' }]);
    });

    assume('a holder has one level, and a deleted team loses it', WITH_LISTS, async (s) => {
      const [resource, teamId] = [`folders/${(await s.folder()).uid}`, await s.team()];
      for (const permission of ['Admin', 'View'])
        await s.must(`POST /access-control/${resource}/teams/${teamId}`, { permission });
      expect((await s.grants(resource))[`team:${teamId}`]).toBe('View');
      await s.must(`DELETE /teams/${teamId}`);
      expect(await s.grants(resource)).not.toHaveProperty(`team:${teamId}`);
    });

    assume('a search in an empty folder finds nothing', { feature: 'search by folder uid' }, async (s) => {
      await s.folder();
      expect(await s.must(`GET /search?folderUIDs=${(await s.folder()).uid}`)).toEqual([]);
    });

    assume('a list has pages, and ends with an empty one', { feature: 'nested folders' }, async (s) => {
      const { uid: parentUid } = await s.folder();
      const made = [await s.folder({ parentUid }), await s.folder({ parentUid })];
      const page = async (number: number) =>
        uids(await s.must(`GET /folders?parentUid=${parentUid}&limit=1&page=${number}`));
      expect([...(await page(1)), ...(await page(2))].sort()).toEqual(uids(made).sort());
      expect(await page(3)).toEqual([]);
    });

    assume('the top level is whole for folders:*', { ...WITH_ROLES, feature: 'nested folders' }, async (s) => {
      const { uid } = await s.folder();
      const { api } = await s.account('None', [{ action: 'folders:read', scope: 'folders:*' }]);
      expect(uids((await api('GET /folders')).body)).toContain(uid);
    });
  });

  describe('dashboards', () => {
    assume('only one in no folder gets the default grants', {}, async (s) => {
      const [top, inner] = [await s.dashboard(), await s.dashboard((await s.folder()).uid)];
      expect(await s.grants(`dashboards/${top.uid}`)).toMatchObject({ Viewer: 'View', Editor: 'Edit' });
      expect(await s.grants(`dashboards/${inner.uid}`)).not.toHaveProperty('Viewer');
    });

    assume('one tells its folder and its creator, who is its Admin', { auth: 'basic' }, async (s) => {
      const folder = await s.folder();
      const { uid } = await s.dashboard(folder.uid);
      expect((await s.must(`GET /dashboards/uid/${uid}`)).meta).toMatchObject({
        folderUid: folder.uid,
        createdBy: server.login,
      });
      expect(await s.grants(`dashboards/${uid}`)).toEqual({ [`user:${(await s.must('GET /user')).id}`]: 'Admin' });
    });

    assume('a service account that creates one is its Admin, and is named, by release', {}, async (s) => {
      const [{ id, api }, uid] = [await s.account('Editor'), s.name()];
      await api('POST /dashboards/db', { dashboard: { uid, title: uid } });
      const isAdmin = makesCreatorAdmin(version, { kind: 'dashboard', creator: 'service account', isNested: false });
      expect((await s.grants(`dashboards/${uid}`))[`user:${id}`]).toBe(isAdmin ? 'Admin' : undefined);
      const { name } = await s.must(`GET /serviceaccounts/${id}`);
      const { createdBy } = (await s.must(`GET /dashboards/uid/${uid}`)).meta;
      expect(createdBy).toBe(hidesCreatingAccount(version, 'dashboard') ? 'Anonymous' : name);
    });

    assume('a missing one is a 404 for anybody, and a closed one a 403', { feature: 'basic role None' }, async (s) => {
      const [{ uid }, { api }] = [await s.dashboard(), await s.account('None')];
      const status = async (asked: string) => (await api(`GET /dashboards/uid/${asked}`)).status;
      expect([await status(s.name()), await status(uid)]).toEqual([404, 403]);
    });
  });

  describe('contact points and policy trees', () => {
    const WITH_CONTACT_POINTS: Needs = { feature: 'contact point permissions by default' };

    assume(
      'a new contact point is listed, with the default grants under the uid of its scope',
      WITH_CONTACT_POINTS,
      async (s) => {
        // The uid of the second is hashed.
        for (const title of [s.name(), s.name().padEnd(60, 'x')]) {
          await s.must(`POST ${s.notifications('receivers')}`, { metadata: {}, spec: { title, integrations: [] } });
          const { items } = await s.must(`GET ${s.notifications('receivers')}`);
          expect(items.map(({ spec }: any) => spec.title)).toContain(title);
          expect(await s.grants(`receivers/${contactPointUid(title)}`)).toMatchObject({
            Viewer: 'View',
            Editor: 'Edit',
          });
        }
      },
    );

    assume(
      'the default tree is listed, and its grants are under user-defined',
      { feature: 'policy tree permissions' },
      async (s) => {
        const { items } = await s.must(`GET ${s.notifications('routingtrees')}`);
        expect(items.filter(({ metadata }: any) => ['user-defined', 'default'].includes(metadata.name))).toHaveLength(
          1,
        );
        // The grant goes with the account.
        const { id, api } = await s.account('None');
        const read = async () => (await api('GET /access-control/user/permissions?reloadcache=true')).body;
        await s.must(`POST /access-control/routingtrees/user-defined/users/${id}`, { permission: 'View' });
        expect((await s.grants('routingtrees/user-defined'))[`user:${id}`]).toBe('View');
        const trees = 'notifications.alerting.grafana.app/routingtrees';
        expect((await read())[`${trees}:get`]).toEqual([`${trees}:uid:user-defined`]);
      },
    );
  });

  describe('data sources', () => {
    assume('a new one may be queried by Viewer and Editor', { licence: 'data source grants' }, async (s) => {
      const uid = s.name();
      await s.must('POST /datasources', { uid, name: uid, type: 'prometheus', access: 'proxy' });
      expect(await s.grants(`datasources/${uid}`)).toMatchObject({ Viewer: 'Query', Editor: 'Query' });
    });
  });
});
