import { describe, expect, it } from 'vitest';
import { asAdmin, holding, pluck, ROLES, start } from './client';

const DELEGATE = 'permissions:type:delegate';
const MANAGE_ROLES = [
  'roles:read roles:*',
  ...['roles:write', 'roles:delete'].map((action) => `${action} ${DELEGATE}`),
  ...['users', 'teams'].flatMap((kind) => [`${kind}.roles:add ${DELEGATE}`, `${kind}.roles:remove ${DELEGATE}`]),
];
const readFolder = (uid: string) => ({ action: 'folders:read', scope: `folders:uid:${uid}` });

describe('roles', () => {
  it('creates, replaces and deletes a role', async () => {
    const { server, api } = await start();
    const permissions = [readFolder('a'), readFolder('a')];
    const created = await api(`POST ${ROLES}`, { name: 'custom:a', uid: 'a', group: 'G', permissions });
    expect(created).toMatchObject({ status: 201, body: { uid: 'a', global: false, permissions: [readFolder('a')] } });
    await api(`PUT ${ROLES}/a`, { name: 'custom:b', permissions: null });
    const { body } = await api(`GET ${ROLES}/a`);
    expect(body).toMatchObject({ name: 'custom:b', group: '' });
    for (const empty of ['displayName', 'hidden', 'permissions']) expect(body).not.toHaveProperty(empty);
    expect((await api(`DELETE ${ROLES}/a`)).status).toBe(200);
    expect((await api(`GET ${ROLES}/a`)).status).toBe(404);
    expect(server.state().roles).toEqual([]);
  });

  it('lists roles without permissions, and hidden ones only on request', async () => {
    const { api } = await start();
    const { body } = await api(`GET ${ROLES}`);
    expect(pluck(body, 'name')).toContain('fixed:folders:reader');
    expect(pluck(body, 'name')).not.toContain('basic:viewer');
    expect(body.filter((role: object) => 'permissions' in role)).toEqual([]);
    expect(pluck((await api(`GET ${ROLES}?includeHidden=true`)).body, 'uid')).toContain('basic_viewer');
  });

  it('keeps names unique in an organization, and uids in the instance', async () => {
    const { server, api } = await start();
    const second = asAdmin(server, server.addOrganization('Second'));
    server.putRole({ name: 'custom:a', uid: 'a' });
    expect((await api(`POST ${ROLES}`, { name: 'custom:a' })).status).toBe(400);
    expect((await second(`POST ${ROLES}`, { name: 'custom:b', uid: 'a' })).status).toBe(400);
    expect((await second(`GET ${ROLES}/a`)).status).toBe(404);
    expect((await second(`POST ${ROLES}`, { name: 'custom:a', uid: 'b' })).status).toBe(201);
  });

  it.each([{ name: '' }, { name: 'fixed:mine' }, { name: 'x'.repeat(191) }, { name: 'a', uid: 'basic_a' }])(
    'refuses the identity %j',
    async (role) => {
      const { api } = await start();
      expect((await api(`POST ${ROLES}`, role)).status).toBe(400);
    },
  );

  it.each([
    ['folder:read', 'folders:*', 'action'],
    ['users:create', '*', 'scope'],
    ['folders:read', '', 'scope'],
    ['folders:read', 'folders:id:1', 'scope'],
  ])('refuses %s on %j', async (action, scope, part) => {
    const { api } = await start();
    expect(await api(`POST ${ROLES}`, { name: 'a', permissions: [{ action, scope }] })).toMatchObject({
      status: 400,
      body: { messageId: `accesscontrol.permission-invalid-${part}`, extra: { validationError: expect.any(String) } },
    });
  });

  it.each([
    ['12.4', true, 'mimir', 201],
    ['13.0', true, 'mimir', 400],
    ['13.0', true, '*', 201],
    ['13.0', false, 'mimir', 201],
  ])('on %s answers a role (global: %s) on data source %s with %i', async (version, global, uid, status) => {
    const { api } = await start({ version });
    const permissions = [{ action: 'datasources:query', scope: `datasources:uid:${uid}` }];
    expect((await api(`POST ${ROLES}`, { name: 'a', global, permissions })).status).toBe(status);
  });

  it("accepts a plugin's actions once its role exists", async () => {
    const { server, api } = await start();
    const role = { name: 'a', permissions: [{ action: 'acme-app.things:read', scope: 'things:uid:one' }] };
    expect((await api(`POST ${ROLES}`, role)).status).toBe(400);
    server.putRole({ name: 'plugins:acme-app:reader', permissions: ['acme-app.things:read things:*'] });
    expect((await api(`POST ${ROLES}`, role)).status).toBe(201);
  });

  it.each([
    ['11.5', 5, 5, 400, 5],
    ['11.5', 0, undefined, 400, 0],
    ['11.5', 5, 7, 200, 7],
    ['11.6', undefined, undefined, 200, 1],
    ['12.4', 5, 5, 400, 5],
    ['13.0', 5, undefined, 200, 2],
  ])('on %s answers version %s, then %s, with %i', async (version, first, second, status, stored) => {
    const { api } = await start({ version });
    await api(`POST ${ROLES}`, { name: 'a', uid: 'a', version: first });
    expect((await api(`PUT ${ROLES}/a`, { name: 'a', version: second })).status).toBe(status);
    expect((await api(`GET ${ROLES}/a`)).body.version).toBe(stored);
  });

  it('edits one basic role and leaves the others', async () => {
    const { server, api } = await start();
    const { body: viewer } = await api(`GET ${ROLES}/basic_viewer`);
    const edited = { ...viewer, description: 'edited', permissions: [...viewer.permissions, readFolder('a')] };
    expect((await api(`PUT ${ROLES}/basic_viewer`, { ...edited, global: false })).status).toBe(400);
    expect((await api(`PUT ${ROLES}/basic_viewer`, edited)).status).toBe(200);
    const { Viewer, Editor } = server.state().basicRoles;
    expect(Viewer.description).toBe('edited');
    expect(Viewer.permissions).toContain('folders:read folders:uid:a');
    expect(Editor.permissions).not.toContain('folders:read folders:uid:a');
  });

  it("protects the server's own roles", async () => {
    const { api } = await start();
    const fixed = (await api(`GET ${ROLES}`)).body.find(({ name }: any) => name === 'fixed:folders:reader');
    const replies = [
      await api(`DELETE ${ROLES}/basic_viewer?global=true`),
      await api(`PUT ${ROLES}/basic_viewer/assignments`, {}),
      await api(`PUT ${ROLES}/basic_none`, { name: 'basic:none', global: true }),
      await api(`PUT ${ROLES}/${fixed.uid}`, fixed),
      await api(`DELETE ${ROLES}/${fixed.uid}?force=true`),
    ];
    expect(pluck(replies, 'status')).toEqual([400, 400, 400, 400, 400]);
  });
});

describe('assignments', () => {
  it('replaces the holders, all or nothing', async () => {
    const { server, api } = await start();
    const [team, user] = [server.addTeam({ name: 'sre' }), server.addUser({ email: 'a@example.com' })];
    const account = server.addServiceAccount({ name: 'ci' }).id;
    server.putRole({ name: 'custom:a', uid: 'a' });
    const holders = { users: [user], teams: [team], service_accounts: [account] };
    await api(`PUT ${ROLES}/a/assignments`, holders);
    expect((await api(`PUT ${ROLES}/a/assignments`, { teams: [99] })).status).toBe(404);
    expect((await api(`GET ${ROLES}/a/assignments`)).body).toEqual({ role_uid: 'a', ...holders });
    await api(`PUT ${ROLES}/a/assignments`, { teams: [team], users: null });
    expect(server.state().holders).toEqual({ 'custom:a': ['team:sre'] });
  });

  it('deletes a role that is assigned in any organization only with force', async () => {
    const { server, api } = await start();
    const orgId = server.addOrganization('Second');
    server.addTeam({ name: 'sre', orgId });
    server.putRole({ name: 'custom:a', uid: 'a', global: true });
    server.setHolders({ role: 'custom:a', holders: ['team:sre'], orgId });
    expect(server.state().holders).toEqual({});
    expect((await api(`DELETE ${ROLES}/a`)).status).toBe(400);
    expect((await api(`DELETE ${ROLES}/a?force=true`)).status).toBe(200);
    expect(server.state(orgId).holders).toEqual({});
  });

  it('reads direct roles by holder', async () => {
    const { server, api } = await start();
    const user = server.addUser({ email: 'a@example.com' });
    const team = server.addTeam({ name: 'sre', members: ['a@example.com'] });
    server.putRole({ name: 'custom:hidden', hidden: true });
    server.setHolders({ role: 'custom:hidden', holders: ['user:a@example.com'] });
    server.setHolders({ role: 'fixed:folders:reader', holders: ['team:sre'] });
    const [hidden, reader] = [[{ name: 'custom:hidden' }], [{ name: 'fixed:folders:reader' }]];
    expect((await api(`GET /access-control/users/${user}/roles`)).body).toEqual([]);
    expect((await api(`GET /access-control/users/${user}/roles?includeHidden=true`)).body).toMatchObject(hidden);
    expect((await api(`GET /access-control/teams/${team}/roles`)).body).toMatchObject(reader);
    const users = await api('POST /access-control/users/roles/search', { userIds: [user], includeHidden: true });
    expect(users.body).toMatchObject({ [user]: hidden });
    const teams = await api('POST /access-control/teams/roles/search', { teamIds: [team] });
    expect(teams.body).toMatchObject({ [team]: reader });
  });
});

describe('delegation', () => {
  it('lets a caller touch only roles whose every permission it holds', async () => {
    const { server } = await start();
    const api = holding(server, ...MANAGE_ROLES, 'folders:read folders:uid:a');
    server.putRole({ name: 'custom:b', uid: 'b', permissions: [readFolder('b')] });
    const replies = [
      await api(`POST ${ROLES}`, { name: 'custom:a', uid: 'a', permissions: [readFolder('a')] }),
      await api(`POST ${ROLES}`, { name: 'custom:all', permissions: [readFolder('*')] }),
      await api(`PUT ${ROLES}/a`, { name: 'custom:a', permissions: [readFolder('b')] }),
      await api(`PUT ${ROLES}/b`, { name: 'custom:b' }),
      await api(`PUT ${ROLES}/b/assignments`, {}),
      await api(`DELETE ${ROLES}/b`),
    ];
    expect(pluck(replies, 'status')).toEqual([201, 403, 403, 403, 403, 403]);
    const delegatable = pluck((await api(`GET ${ROLES}?delegatable=true`)).body, 'uid');
    expect(delegatable).toContain('a');
    expect(delegatable).not.toContain('b');
  });

  it('leaves a role with an action that nobody holds stuck', async () => {
    const { server, api } = await start();
    server.putRole({ name: 'custom:a', uid: 'a', permissions: ['alert.rule:read folders:*'] });
    expect((await api(`DELETE ${ROLES}/a`)).status).toBe(403);
  });

  it.each([
    ['13.0', 403],
    ['cloud', 201],
  ])("on %s answers an ordinary token's global role with %i", async (version, status) => {
    const { server } = await start({ version });
    const role = { name: 'a', global: true };
    expect((await holding(server, ...MANAGE_ROLES)(`POST ${ROLES}`, role)).status).toBe(status);
    expect((await asAdmin(server)(`POST ${ROLES}`, { ...role, name: 'b' })).status).toBe(201);
  });

  it.each(['9.0', '11.6', '13.0', 'cloud'])('on %s lets the built-in token delegate every role', async (version) => {
    const { api } = await start({ version });
    const all = await api(`GET ${ROLES}?includeHidden=true`);
    expect(all.body.length).toBeGreaterThan(40);
    expect((await api(`GET ${ROLES}?includeHidden=true&delegatable=true`)).body).toEqual(all.body);
  });
});
