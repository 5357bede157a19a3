import { describe, expect, it } from 'vitest';
import type { StandInGrafana } from '../../../src/testing/stand-in';
import { asAdmin, ROLES, start } from './client';

describe('seeding', () => {
  it('keeps the fields of a role that are left out, and its holders', async () => {
    const { server } = await start();
    server.addTeam({ name: 'sre' });
    server.putRole({ name: 'custom:a', uid: 'a', global: true, group: 'G', permissions: [{ action: 'no:such' }] });
    server.setHolders({ role: 'custom:a', holders: ['team:sre'] });
    server.putRole({ name: 'custom:a', description: 'changed' });
    expect(server.state().roles).toEqual([
      {
        name: 'custom:a',
        uid: 'a',
        global: true,
        displayName: '',
        description: 'changed',
        group: 'G',
        hidden: false,
        permissions: ['no:such'],
        holders: ['team:sre'],
      },
    ]);
  });

  it('lets a deploy save what a plugin added to a basic role', async () => {
    const { server, api } = await start();
    const permissions = [...server.state().basicRoles.Viewer.permissions, 'acme-app.things:read'];
    server.putRole({ name: 'basic:viewer', permissions });
    const { body } = await api(`GET ${ROLES}/basic_viewer`);
    expect((await api(`PUT ${ROLES}/basic_viewer`, body)).status).toBe(200);
    expect(server.state().basicRoles.Viewer.permissions).toEqual(permissions.toSorted());
  });

  it('takes one email in two organizations for one user', async () => {
    const { server } = await start();
    const orgId = server.addOrganization('Second');
    expect(server.addUser({ email: 'a@example.com', orgId })).toBe(server.addUser({ email: 'a@example.com' }));
  });

  it('treats __proto__ as an ordinary name', async () => {
    const { server, api } = await start();
    server.addTeam({ name: '__proto__' });
    await api(`POST ${ROLES}`, { name: '__proto__', uid: '__proto__' });
    server.setHolders({ role: '__proto__', holders: ['team:__proto__'] });
    expect(Object.entries(server.state().holders)).toEqual([['__proto__', ['team:__proto__']]]);
  });

  it.each<[string, (server: StandInGrafana) => unknown]>([
    ['Use the id that addOrganization returns', (server) => server.addTeam({ name: 'x', orgId: 7 })],
    ['Add it first with addTeam, addUser', (server) => server.addTeam({ name: 'x', members: ['x@example.com'] })],
    ['addTeam: "team:sre" already exists', (server) => server.addTeam({ name: 'sre' })],
    ['Give "name" as non-empty text', (server) => server.addTeam({} as any)],
    ['Use None, Viewer, Editor or Admin', (server) => server.addUser({ email: 'x', role: 'Owner' as any })],
    ['Add it first with addFolder', (server) => server.addFolder({ uid: 'x', title: 'X', parent: 'y' })],
    ['Use up to 40 letters', (server) => server.addDataSource({ uid: '*', name: 'X' })],
    ['Use View, Edit or Admin', (server) => server.setGrants({ folder: 'a' }, { 'team:sre': 'Query' })],
    ['Did you mean "team:sre"?', (server) => server.setGrants({ folder: 'a' }, { 'team:ser': 'View' })],
    ['Add it first with putRole', (server) => server.setHolders({ role: 'custom:x', holders: [] })],
    ['cannot be assigned', (server) => server.setHolders({ role: 'basic:viewer', holders: ['team:sre'] })],
    ['with putRole', (server) => server.setHolders({ role: 'fixed:folders:reader', holders: ['basic:Viewer'] })],
  ])('says %s, and changes nothing', async (message, mistake) => {
    const { server } = await start();
    server.addTeam({ name: 'sre' });
    server.addFolder({ uid: 'a', title: 'A' });
    const before = server.state();
    expect(() => mistake(server)).toThrow(
      expect.objectContaining({ name: 'InputError', message: expect.stringContaining(message) }),
    );
    expect(server.state()).toEqual(before);
  });

  it('refuses licensed features in the open-source edition', async () => {
    const { server } = await start({ edition: 'oss' });
    expect(() => server.putRole({ name: 'custom:a' })).toThrow('Start the stand-in with edition "enterprise"');
  });
});

describe('10,000 teams, folders and roles', () => {
  it('are paged, and do not slow a request about one of them', { tags: 'slow' }, async () => {
    const { server } = await start();
    const api = asAdmin(server);
    const add = (name: string) => {
      server.addTeam({ name, admins: ['stand-in-admin@example.com'] });
      server.addFolder({ uid: name, title: name });
      server.putRole({ name, uid: name, permissions: [`folders:read folders:uid:${name}`] });
      server.setHolders({ role: name, holders: [`team:${name}`] });
    };
    const fastestRound = async () => {
      let fastest = Infinity;
      for (let round = 0; round < 50; round++) {
        const began = performance.now();
        await api('GET /access-control/folders/n0');
        await api('GET /teams/search?name=n0');
        await api(`PUT ${ROLES}/n0/assignments`, { teams: [1] });
        fastest = Math.min(fastest, performance.now() - began);
      }
      return fastest;
    };
    add('n0');
    const withOne = await fastestRound();
    for (let index = 1; index < 10_000; index++) add(`n${index}`);
    expect(await fastestRound()).toBeLessThan(withOne * 10);
    expect(server.requests.filter(({ status }) => status !== 200)).toEqual([]);

    const { body } = await api('GET /teams/search?page=10');
    expect([body.totalCount, body.perPage, body.teams.length]).toEqual([10_000, 1000, 1000]);
    expect((await api('GET /folders?page=10')).body).toHaveLength(1000);
    expect((await api('GET /folders?page=11')).body).toEqual([]);
    expect((await api('GET /search?limit=9000')).body).toHaveLength(5000);
  });
});
