/** @module-tag slow */
import { describe, expect, it } from 'vitest';
import { OrgAccess } from '../../../src/access/engine/org-access';
import { readLiveEstate, readLiveModel } from '../../../src/cli/live';
import type { AccessModel } from '../../../src/model/model';
import { cli } from '../../helpers';
import { alter, connectedStandIn, connectTo, failureOf, TO_READ_ALL, useToken } from './servers';

const team = (model: AccessModel) => model.organizations[0]!.principals.find(({ key }) => key === 'team:sre')!;
const resources = (model: AccessModel) =>
  model.organizations[0]!.resources.filter(({ kind }) => kind === 'folder' || kind === 'data source');

async function seeded(props?: Parameters<typeof connectedStandIn>[0]) {
  const server = await connectedStandIn(props);
  server.addTeam({ name: 'sre', externalGroups: ['ops'] });
  server.addDataSource({ uid: 'ledger', name: 'Ledger' });
  server.setGrants({ dataSource: 'ledger' }, { 'team:sre': 'Query' });
  return server;
}

describe('an optional route that is refused', () => {
  it.each(['import', 'pull'])('%s runs on 10.4, which tells a token nothing about itself', async (command) => {
    const server = await seeded({ version: '10.4' });
    expect((await cli(command)).code).toBe(0);
    expect(server.requests).toContainEqual(expect.objectContaining({ path: '/api/user', status: 403 }));
  });

  it('names the permission that then tells the organization', async () => {
    useToken(await seeded({ version: '10.4' }), 'reader', TO_READ_ALL);
    expect(await failureOf(readLiveModel())).toContain('Give them orgs:read');
  });

  it("says that Grafana Admins were not read where the instance's users are refused", async () => {
    const server = await seeded();
    const front = await alter(server, ({ pathname }) => (pathname === '/api/users' ? 403 : undefined));
    connectTo(front, server.basicAuth);
    expect((await readLiveModel()).unseen.join()).toContain('Who is a Grafana Admin is not read');
  });

  it('refuses a release that cannot list the holders of a role', async () => {
    await seeded({ version: '9.1' });
    expect(await failureOf(readLiveModel())).toContain('cannot list the holders of a role. Upgrade it to 9.2');
  });
});

describe.each([
  ['says so', false],
  ['only refuses the route', true],
])('a licence that lacks a feature, and %s', (_, hidesLicence) => {
  async function lacking(feature: 'roles' | 'team sync' | 'data source grants') {
    const server = await seeded({ unlicensed: [feature] });
    const everything = { enabledFeatures: { accesscontrol: true, teamsync: true, dspermissions: true } };
    if (hidesLicence) {
      await alter(server, ({ pathname }, body) =>
        pathname.endsWith('/settings') ? { ...body, licenseInfo: everything } : undefined,
      );
    }
    return readLiveModel();
  }

  it('leaves the groups of a team unknown, and not empty', async () => {
    const model = await lacking('team sync');
    expect(team(model).externalGroups).toBeUndefined();
    expect(model.unseen.join()).toContain('no team sync');
  });

  it('does not take a data source for one without grants', async () => {
    const model = await lacking('data source grants');
    expect(resources(model)).toMatchObject([{ uid: 'ledger', exclusive: false }]);
    expect(model.listedKinds).not.toContain('data source');
    expect(model.unseen.join()).toContain('no data source grants');
  });

  it('reads data source grants without a role API, and so is not open source', async () => {
    const model = await lacking('roles');
    const access = new OrgAccess(model, 1);
    expect(access.allows('team:sre', 'datasources:query', 'datasources:uid:ledger')).toBe(true);
    expect(access.allows('basic:Viewer', 'datasources:query', 'datasources:uid:ledger')).toBe(false);
    expect(model.unseen.join()).toContain('no role API');
    expect((await cli('pull')).stderr).toContain('shows no roles');
  });
});

it('does not take a managed host for open source because its role API is not found', async () => {
  await alter(await seeded(), ({ pathname }) => (pathname.startsWith('/api/access-control/roles') ? 404 : undefined));
  const model = await readLiveModel();
  expect([model.target.edition, resources(model)[0]?.grants]).toEqual([
    'enterprise',
    [{ holder: 'team:sre', level: 'Query' }],
  ]);
});

describe('lists of folders', () => {
  it.each(['folders:uid:*', '*'])('refuses folders:read on %s, for which Grafana cuts the list', async (scope) => {
    const permissions = TO_READ_ALL.map((key) => key.replace('folders:read folders:*', `folders:read ${scope}`));
    useToken(await seeded(), 'reader', permissions);
    expect((await failureOf(readLiveModel())).match(/(?<=^ {2}).*/gm)).toEqual(['folders:read folders:*']);
  });

  it('reads on after a short page, and finds the folder that is hidden from people', { tags: 'slow' }, async () => {
    const server = await connectedStandIn();
    server.addFolder({ uid: 'k6-app', title: 'A' });
    for (let index = 0; index < 1000; index++) server.addFolder({ uid: `f${index}`, title: `F${index}` });
    connectTo(server.url, server.basicAuth);
    const model = await readLiveModel();
    expect(resources(model)).toHaveLength(1001);
    expect(model.unseen.join()).toContain('k6');
  });

  it('tells which folders Git Sync or a plugin manages, with those below them', async () => {
    const server = await connectedStandIn();
    server.putRole({ name: 'plugins:slo-app:reader', permissions: ['folders:read folders:uid:slo-app'] });
    for (const uid of ['ours', 'k6-app', 'slo-app']) server.addFolder({ uid, title: uid });
    server.addFolder({ uid: 'below', title: 'Below', parent: 'slo-app' });
    server.addFolder({ uid: 'git', title: 'Git', managedBy: 'repo' });
    const { folderManagers } = (await readLiveEstate()).facts.get(1)!;
    expect(Object.fromEntries([...folderManagers].map(([uid, { name }]) => [uid, name]))).toEqual({
      git: 'Git Sync',
      'k6-app': 'the plugin k6-app',
      'slo-app': 'the plugin slo-app',
      below: 'the plugin slo-app',
    });
  });
});

it('refuses a list of data sources that ends at the default limit', async () => {
  const all = Array.from({ length: 5000 }, (_, id) => ({ id, uid: `d${id}`, name: `d${id}` }));
  await alter(await seeded(), ({ pathname }) => (pathname === '/api/datasources' ? all : undefined));
  expect(await failureOf(readLiveModel())).toContain('datasource_limit');
});

it('says that a user is no member of an organization, and pulls from one that it is in', async () => {
  const server = await connectedStandIn({ adminEmail: 'me@example.com' });
  server.addOrganization('Second');
  server.removeUser({ email: 'me@example.com' });
  connectTo(server.url, server.basicAuth);
  const message = await failureOf(readLiveModel());
  expect(message).toContain('is not a member of organization 1');
  expect(message).not.toContain('teams:read');
  expect((await cli('pull')).code).toBe(0);
});
