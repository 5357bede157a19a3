import { describe, expect, it } from 'vitest';
import { asAdmin, pluck, start } from './client';

describe('what changed between releases', () => {
  it.each([
    ['11.1', undefined],
    ['11.2', 'Admin'],
  ])('on %s a service account gets %s on a folder that it creates', async (version, level) => {
    const { server, api } = await start({ version });
    await api('POST /folders', { uid: 'f', title: 'F' });
    expect(server.state().folders[0]!.grants['service-account:stand-in-deployer']).toBe(level);
  });

  it.each([
    ['10.0', false],
    ['10.1', true],
  ])('on %s a team has a uid: %s', async (version, hasUid) => {
    const { api } = await start({ version });
    const created = (await api('POST /teams', { name: 'sre' })).body;
    const answers = [created, (await api('GET /teams/1')).body, (await api('GET /teams/search')).body.teams[0]];
    expect(answers.map((answer) => 'uid' in answer)).toEqual([hasUid, hasUid, hasUid]);
  });

  it.each([
    ['10.1', ['a', 'b']],
    ['10.2', []],
  ])('on %s a search in an empty folder finds %j', async (version, found) => {
    const { server, api } = await start({ version });
    for (const uid of ['a', 'b']) server.addFolder({ uid, title: uid });
    expect(pluck((await api('GET /search?folderUIDs=a')).body, 'uid')).toEqual(found);
  });

  it.each([
    ['9.2', 404],
    ['9.3', 200],
  ])('on %s a post of a permission list is answered with %i', async (version, status) => {
    const { server, api } = await start({ version });
    server.addFolder({ uid: 'f', title: 'F' });
    expect((await api('POST /access-control/folders/f', { permissions: [] })).status).toBe(status);
    expect((await api('POST /access-control/folders/f/builtInRoles/Viewer', { permission: '' })).status).toBe(200);
  });

  it.each([
    [false, { 'basic:Editor': 'Edit' }],
    [true, {}],
  ])('with postReplacesGrants %s, deleting one grant leaves %j', async (postReplacesGrants, left) => {
    const { server, api } = await start({ version: 'cloud', postReplacesGrants });
    server.addFolder({ uid: 'f', title: 'F' });
    await api('POST /access-control/folders/f', { permissions: [{ builtInRole: 'Viewer', permission: '' }] });
    expect(server.state().folders[0]!.grants).toEqual(left);
  });

  it('with postReplacesGrants, changing a level leaves the other grants', async () => {
    const { server, api } = await start({ version: 'cloud', postReplacesGrants: true });
    server.addFolder({ uid: 'f', title: 'F' });
    await api('POST /access-control/folders/f', { permissions: [{ builtInRole: 'Viewer', permission: 'Edit' }] });
    expect(server.state().folders[0]!.grants).toEqual({ 'basic:Editor': 'Edit', 'basic:Viewer': 'Edit' });
  });
});

describe('limits', () => {
  it('takes a folder title of 189 characters, and no longer', async () => {
    const { api } = await start();
    expect((await api('POST /folders', { uid: 'f', title: 'x'.repeat(189) })).status).toBe(200);
    expect((await api('POST /folders', { uid: 'g', title: 'x'.repeat(190) })).status).toBe(400);
    expect((await api('PUT /folders/f', { title: 'x'.repeat(190), overwrite: true })).status).toBe(400);
  });

  it('refuses a service account whose login is taken or too long', async () => {
    const { api } = await start();
    expect((await api('POST /serviceaccounts', { name: 'CI Bot' })).body.login).toBe('sa-1-ci-bot');
    expect((await api('POST /serviceaccounts', { name: 'ci-bot' })).status).toBe(400);
    expect((await api('POST /serviceaccounts', { name: 'x'.repeat(185) })).status).toBe(201);
    expect((await api('POST /serviceaccounts', { name: 'y'.repeat(186) })).status).toBe(400);
  });
});

describe('who is in a team', () => {
  it('makes a person who creates a team its admin, and not a service account', async () => {
    const { server, api } = await start({ adminEmail: 'terraform@example.com' });
    await asAdmin(server)('POST /teams', { name: 'a' });
    await api('POST /teams', { name: 'b' });
    expect(pluck(server.state().teams, 'admins')).toEqual([['user:terraform@example.com'], []]);
  });

  it('syncs at sign-in, labels those members, and keeps one who was added by hand', async () => {
    const { server, api } = await start();
    const emails = ['ann@example.com', 'bob@example.com'];
    for (const email of emails) server.addUser({ email });
    server.addTeam({ name: 'sre', members: ['bob@example.com'], externalGroups: ['ops'] });
    for (const email of emails) server.signIn({ email, groups: ['ops'] });
    expect(pluck((await api('GET /teams/1/members')).body, 'labels')).toEqual([['Generic OAuth'], []]);
    expect(server.state().teams[0]!.synced).toEqual(['user:ann@example.com']);

    for (const email of emails) server.signIn({ email, groups: [] });
    expect(server.state().teams[0]!.members).toEqual(['user:bob@example.com']);
  });

  it('takes a removed user out of its teams, roles and grants', async () => {
    const { server, api } = await start();
    server.addUser({ email: 'ann@example.com' });
    server.addTeam({ name: 'sre', admins: ['ann@example.com'] });
    server.addFolder({ uid: 'f', title: 'F' });
    server.setGrants({ folder: 'f' }, { 'user:ann@example.com': 'Edit' });
    server.setHolders({ role: 'fixed:reports:reader', holders: ['user:ann@example.com'] });
    server.removeUser({ email: 'ann@example.com' });
    expect(JSON.stringify(server.state())).not.toContain('ann@');
    expect(pluck((await api('GET /org/users')).body, 'login')).toEqual(['admin']);
  });
});
