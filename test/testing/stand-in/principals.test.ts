import { describe, expect, it } from 'vitest';
import { asAdmin, holding, pluck, ROLES, start, withToken } from './client';

describe('teams', () => {
  it('manages members, admins, groups and preferences', async () => {
    const { server, api } = await start();
    const [a, b] = ['a', 'b'].map((name) => server.addUser({ email: `${name}@example.com` }));
    const team = `/teams/${(await api('POST /teams', { name: 'sre' })).body.teamId}`;
    for (const userId of [a, b]) await api(`POST ${team}/members`, { userId });
    expect((await api(`POST ${team}/members`, { userId: a })).status).toBe(400);
    await api(`PUT ${team}/members/${b}`, { permission: 4 });
    expect(pluck((await api(`GET ${team}/members`)).body, 'permission')).toEqual([0, 4]);
    await api(`DELETE ${team}/members/${a}`);
    for (const groupId of ['cn=a,dc=x', 'b']) await api(`POST ${team}/groups`, { groupId });
    await api(`DELETE ${team}/groups?groupId=${encodeURIComponent('cn=a,dc=x')}`);
    expect(pluck((await api(`GET ${team}/groups`)).body, 'groupId')).toEqual(['b']);
    await api(`PUT ${team}/preferences`, { theme: 'dark' });
    expect((await api(`GET ${team}/preferences`)).body).toEqual({ theme: 'dark' });
    expect(server.state().teams).toMatchObject([{ members: [], admins: ['user:b@example.com'] }]);
  });

  it('keeps roles through a rename, and refuses a taken name', async () => {
    const { server, api } = await start();
    const id = server.addTeam({ name: 'old' });
    server.addTeam({ name: 'taken' });
    server.setHolders({ role: 'fixed:folders:reader', holders: ['team:old'] });
    expect((await api(`PUT /teams/${id}`, { name: 'taken' })).status).toBe(409);
    await api(`PUT /teams/${id}`, { name: 'new' });
    expect(server.state().holders).toEqual({ 'fixed:folders:reader': ['team:new'] });
    expect((await api('GET /teams/search?name=old')).body.teams).toEqual([]);
    expect(pluck((await api('GET /teams/search?query=NE')).body.teams, 'id')).toEqual([id]);
  });
});

describe('service accounts and users', () => {
  it('creates, changes and pages accounts', async () => {
    const { api } = await start();
    const created = await api('POST /serviceaccounts', { name: 'ci', role: 'None' });
    expect(created.status).toBe(201);
    expect((await api('POST /serviceaccounts', { name: 'ci' })).status).toBe(400);
    await api(`PATCH /serviceaccounts/${created.body.id}`, { role: 'Editor' });
    expect((await api('GET /serviceaccounts/search?perpage=1&page=0')).body).toMatchObject({
      totalCount: 2,
      page: 1,
      serviceAccounts: [{ name: 'ci', role: 'Editor', isDisabled: false }],
    });
  });

  it("caps a new account at the caller's basic role", async () => {
    const { server } = await start();
    const api = holding(server, 'serviceaccounts:create');
    expect((await api('POST /serviceaccounts', { name: 'ci', role: 'Admin' })).status).toBe(403);
  });

  it('drops the roles and grants of a deleted team or account', async () => {
    const { server, api } = await start();
    const [team, account] = [server.addTeam({ name: 'sre' }), server.addServiceAccount({ name: 'ci' }).id];
    server.addFolder({ uid: 'a', title: 'A' });
    server.setGrants({ folder: 'a' }, { 'team:sre': 'View', 'service-account:ci': 'Edit' });
    server.setHolders({ role: 'fixed:folders:reader', holders: ['team:sre', 'service-account:ci'] });
    await api(`DELETE /teams/${team}`);
    await api(`DELETE /serviceaccounts/${account}`);
    expect(server.state().holders).toEqual({});
    expect(server.state().folders[0]?.grants).toEqual({});
  });

  it("shows an organization's users to a token, and the instance's only to basic auth", async () => {
    const { server, api } = await start();
    const id = server.addUser({ email: 'a@example.com', login: 'a', role: 'Editor', grafanaAdmin: true });
    expect((await api('GET /org/users?query=a@example')).body).toMatchObject([
      { userId: id, login: 'a', role: 'Editor' },
    ]);
    for (const path of ['/users/lookup?loginOrEmail=a', `/users/${id}`]) {
      expect((await api(`GET ${path}`)).status).toBe(403);
      expect((await asAdmin(server)(`GET ${path}`)).body).toMatchObject({ id, isGrafanaAdmin: true });
    }
    expect(pluck((await asAdmin(server)('GET /users')).body, 'login')).toEqual(['a', 'admin']);
    expect((await api('GET /user')).body).toMatchObject({ orgId: 1, isGrafanaAdmin: false });
  });
});

describe('weak callers', () => {
  it.each([
    [`GET ${ROLES}`, 'roles:read'],
    [`POST ${ROLES}`, 'roles:write'],
    [`GET ${ROLES}/a/assignments`, 'users.roles:read'],
    ['GET /access-control/status', 'status:accesscontrol'],
    ['GET /access-control/folders/a', 'folders.permissions:read'],
    ['GET /teams/search', 'teams:read'],
    ['GET /teams/1/members', 'teams.permissions:read'],
    ['GET /org/users', 'org.users:read'],
    ['GET /serviceaccounts/search', 'serviceaccounts:read'],
    ['GET /datasources', 'datasources:read'],
    ['POST /folders', 'folders:create'],
  ])('are refused %s for want of %s', async (request, action) => {
    const { server } = await start();
    expect(await holding(server)(request)).toMatchObject({
      status: 403,
      body: { title: 'Access denied', message: expect.stringContaining(action), accessErrorId: expect.any(String) },
    });
  });

  it('get lists that are silently cut', async () => {
    const { server } = await start();
    for (const uid of ['a', 'b']) {
      server.addTeam({ name: uid });
      server.addFolder({ uid, title: uid });
      server.addDataSource({ uid, name: uid });
    }
    const api = holding(
      server,
      'teams:read teams:id:1',
      'folders:read folders:uid:a',
      'datasources:read datasources:uid:a',
    );
    expect((await api('GET /teams/search')).body).toMatchObject({ totalCount: 1, teams: [{ name: 'a' }] });
    for (const path of ['/search', '/datasources']) {
      expect(pluck((await api(`GET ${path}`)).body, 'uid')).toEqual(['a']);
    }
    expect(pluck((await api('GET /folders')).body, 'uid')).toEqual(['sharedwithme', 'a']);
    expect((await api('GET /folders/unknown')).status).toBe(403);
  });

  it('see their own permissions, as they change', async () => {
    const { server } = await start();
    const api = withToken(server, server.addServiceAccount({ name: 'ci', role: 'None' }).token);
    const own = async () => (await api('GET /access-control/user/permissions')).body;
    expect(await own()).toEqual({ 'folders:read': ['folders:uid:sharedwithme'] });
    server.addFolder({ uid: 'a', title: 'A' });
    server.addFolder({ uid: 'b', title: 'B', parent: 'a' });
    server.setGrants({ folder: 'a' }, { 'service-account:ci': 'View' });
    server.setHolders({ role: 'fixed:datasources:explorer', holders: ['service-account:ci'] });
    expect(await own()).toMatchObject({ 'datasources:explore': [''], 'alert.rules:read': ['folders:uid:a'] });
    expect((await api('GET /folders/b')).status).toBe(200);
  });
});
