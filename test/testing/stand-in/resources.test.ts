import { describe, expect, it } from 'vitest';
import { asAdmin, holding, pluck, start } from './client';

describe('folders', () => {
  it('gives the defaults to top-level folders only, and Admin to their creator', async () => {
    const { server, api } = await start({ version: '12.2' });
    await api('POST /folders', { uid: 'a', title: 'A' });
    await asAdmin(server)('POST /folders', { uid: 'b', title: 'B', parentUid: 'a' });
    expect(server.state().folders).toStrictEqual([
      {
        uid: 'a',
        title: 'A',
        grants: { 'basic:Editor': 'Edit', 'basic:Viewer': 'View', 'service-account:stand-in-deployer': 'Admin' },
      },
      { uid: 'b', title: 'B', parent: 'a', grants: { 'user:stand-in-admin@example.com': 'Admin' } },
    ]);
    expect((await api('POST /folders', { uid: 'a', title: 'Again' })).status).toBe(412);
    expect((await api('POST /folders', { title: 'C', parentUid: 'unknown' })).status).toBe(404);
  });

  it('lists one level, and searches all', async () => {
    const { server, api } = await start();
    server.addFolder({ uid: 'a', title: 'A' });
    server.addFolder({ uid: 'b', title: 'B', parent: 'a' });
    server.addDashboard({ uid: 'd', title: 'D', folder: 'a' });
    const uids = async (path: string) => pluck((await api(`GET ${path}`)).body, 'uid');
    expect(await uids('/folders')).toEqual(['a']);
    expect(await uids('/folders?parentUid=a')).toEqual(['b']);
    expect(await uids('/search?folderUIDs=a')).toEqual(['b', 'd']);
    expect(await uids('/search?folderUIDs=b')).toEqual([]);
    expect(await uids('/search?type=dash-folder&limit=1&page=2')).toEqual(['b']);
    expect(await uids('/search?type=dash-folder&limit=1&page=3')).toEqual([]);
  });

  it('renames and moves, but not into a cycle or past four levels', async () => {
    const { server, api } = await start();
    for (const [uid, parent] of [['a'], ['b', 'a'], ['c', 'b'], ['x'], ['y', 'x']] as [string, string?][]) {
      server.addFolder({ uid, title: uid, parent });
    }
    expect((await api('POST /folders/x/move', { parentUid: 'y' })).status).toBe(400);
    expect((await api('POST /folders/x/move', { parentUid: 'c' })).status).toBe(400);
    expect((await api('POST /folders/x/move', { parentUid: 'b' })).body.parentUid).toBe('b');
    expect(pluck((await api('GET /folders')).body, 'uid')).toEqual(['a']);
    expect((await api('PUT /folders/x', { title: 'X' })).status).toBe(412);
    expect((await api('PUT /folders/x', { title: 'X', overwrite: true })).body.title).toBe('X');
  });

  it('deletes a subtree, and its alert rules only by force', async () => {
    const { server, api } = await start();
    server.addFolder({ uid: 'a', title: 'A' });
    server.addFolder({ uid: 'b', title: 'B', parent: 'a' });
    server.addDashboard({ uid: 'd', title: 'D', folder: 'b' });
    server.addAlertRule({ folder: 'b' });
    expect((await api('DELETE /folders/a')).status).toBe(400);
    expect(server.state().dashboards).toEqual(['d']);
    await api('DELETE /folders/a?forceDeleteRules=true');
    expect(server.state()).toMatchObject({ folders: [], dashboards: [] });
  });
});

describe('data sources', () => {
  it('are found by uid and name, and start with the defaults', async () => {
    const { server, api } = await start();
    await asAdmin(server)('POST /datasources', { uid: 'mimir', name: 'Mimir / é', type: 'prometheus' });
    expect((await api(`GET /datasources/name/${encodeURIComponent('Mimir / é')}`)).body.uid).toBe('mimir');
    expect(server.state().dataSources[0]?.grants).toEqual({
      'basic:Editor': 'Query',
      'basic:Viewer': 'Query',
      'user:stand-in-admin@example.com': 'Admin',
    });
    await api('DELETE /datasources/uid/mimir');
    expect((await api('GET /datasources/uid/mimir')).status).toBe(404);
  });
});

describe('resource permissions', () => {
  it('merges changes, all or nothing', async () => {
    const { server, api } = await start();
    const teamId = server.addTeam({ name: 'sre' });
    server.addFolder({ uid: 'a', title: 'A' });
    const set = async (...permissions: object[]) =>
      (await api('POST /access-control/folders/a', { permissions })).status;
    expect(await set({ teamId, permission: 'Admin' }, { builtInRole: 'Viewer', permission: '' })).toBe(200);
    expect(await set({ teamId, permission: '' }, { builtInRole: 'None', permission: 'View' })).toBe(400);
    expect(await set({ teamId, permission: '' }, { builtInRole: 'Editor', permission: 'Query' })).toBe(400);
    expect(server.state().folders[0]?.grants).toEqual({ 'basic:Editor': 'Edit', 'team:sre': 'Admin' });
  });

  it('sets one holder', async () => {
    const { server, api } = await start();
    const [team, account] = [server.addTeam({ name: 'sre' }), server.addServiceAccount({ name: 'ci' }).id];
    server.addDataSource({ uid: 'mimir', name: 'Mimir' });
    const path = '/access-control/datasources/mimir';
    await api(`POST ${path}/teams/${team}`, { permission: 'Query' });
    await api(`POST ${path}/users/${account}`, { permission: 'Edit' });
    await api(`POST ${path}/builtInRoles/Viewer`, { permission: '' });
    expect(server.state().dataSources[0]?.grants).toEqual({
      'basic:Editor': 'Query',
      'service-account:ci': 'Edit',
      'team:sre': 'Query',
    });
  });

  it('lists managed, inherited and role-derived rows, but no partial level', async () => {
    const { server, api } = await start();
    for (const name of ['sre', 'partial']) server.addTeam({ name });
    server.addFolder({ uid: 'a', title: 'A' });
    server.addFolder({ uid: 'b', title: 'B', parent: 'a' });
    server.setGrants({ folder: 'a' }, { 'team:sre': 'View' });
    server.setGrants({ folder: 'b' }, { 'team:sre': 'Edit' });
    server.putRole({ name: 'custom:partial', permissions: ['folders:read folders:uid:b'] });
    server.setHolders({ role: 'custom:partial', holders: ['team:partial'] });
    expect((await api('GET /access-control/folders/b')).body).toMatchObject([
      { team: 'sre', permission: 'Edit', isManaged: true, isInherited: false, roleName: 'managed:teams:1:permissions' },
      { team: 'sre', permission: 'View', isManaged: true, isInherited: true },
      { builtInRole: 'Admin', permission: 'Admin', isManaged: false, roleName: 'basic:admin' },
    ]);
  });

  it("follows a custom role's changes, and hides holders that the caller cannot read", async () => {
    const { server, api } = await start();
    server.addTeam({ name: 'sre' });
    server.addDataSource({ uid: 'mimir', name: 'Mimir' });
    const permissions = ['read', 'query'].map((verb) => `datasources:${verb} datasources:uid:mimir`);
    server.putRole({ name: 'custom:query', permissions });
    server.setHolders({ role: 'custom:query', holders: ['team:sre'] });
    const teamRows = async (client = api) =>
      (await client('GET /access-control/datasources/mimir')).body.filter((row: any) => row.teamId);
    expect(await teamRows()).toMatchObject([{ roleName: 'custom:query', permission: 'Query', isManaged: false }]);
    expect(await teamRows(holding(server, 'datasources.permissions:read datasources:*'))).toEqual([]);
    server.putRole({ name: 'custom:query', permissions: [] });
    expect(await teamRows()).toEqual([]);
  });

  it('adds an Admin row without a licence', async () => {
    const { server, api } = await start({ edition: 'oss' });
    server.addFolder({ uid: 'a', title: 'A' });
    server.setGrants({ folder: 'a' }, {});
    const { body } = await api('GET /access-control/folders/a');
    expect(body).toMatchObject([{ builtInRole: 'Admin', permission: 'Admin', isManaged: false }]);
  });
});
