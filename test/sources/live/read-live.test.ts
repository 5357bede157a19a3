/** @module-tag slow */
import { describe, expect, it, onTestFinished } from 'vitest';
import { OrgAccess } from '../../../src/access/engine/org-access';
import { pickServer, readLiveEstate, readLiveModel } from '../../../src/cli/live';
import { emptyModel, type AccessModel } from '../../../src/model/model';
import { alter, captureStderr, connectedStandIn, connectTo, failureOf, TO_READ_ALL, useToken } from './servers';

const principal = (model: AccessModel, key: string) => model.organizations[0]!.principals.find((p) => p.key === key);
const resources = (model: AccessModel) =>
  model.organizations[0]!.resources.filter(({ kind }) => kind === 'folder' || kind === 'data source');

async function seeded(props?: Parameters<typeof connectedStandIn>[0]) {
  const server = await connectedStandIn(props);
  server.addUser({ email: 'ann@example.com', role: 'Editor', grafanaAdmin: true });
  server.addUser({ email: 'bob@example.com' });
  server.addTeam({
    name: '__proto__',
    email: 't@example.com',
    members: ['bob@example.com'],
    admins: ['ann@example.com'],
  });
  server.addFolder({ uid: 'top', title: 'Top' });
  server.addFolder({ uid: 'constructor', title: 'Inner', parent: 'top' });
  server.setGrants({ folder: 'constructor' }, { 'team:__proto__': 'Edit' });
  server.addDataSource({ uid: 'mimir', name: 'Mimir' });
  return server;
}

describe('the live model', () => {
  it('has principals, roles, holders and direct grants, from GET requests alone', async () => {
    const server = await seeded({ basePath: '/grafana' });
    server.addTeam({ name: 'sre', externalGroups: ['idp-sre'] });
    server.putRole({ name: 'maker', uid: 'm', hidden: true, group: 'G', permissions: ['teams:create'] });
    server.putRole({ name: 'everywhere', uid: 'e', global: true });
    server.putRole({ name: 'managed:users:9:permissions' });
    server.setHolders({ role: 'maker', holders: ['team:sre', 'service-account:stand-in-deployer'] });
    server.setHolders({ role: 'fixed:reports:reader', holders: ['user:bob@example.com'] });
    const { model, facts } = await readLiveEstate();

    expect(model).toMatchObject({ source: 'live', url: server.url, target: { version: '13.0.0', pulled: true } });
    expect(facts.get(1)!.callerKey).toBe('service-account:stand-in-deployer');
    expect(model.roles).toEqual([
      { name: 'everywhere', uid: 'e', permissions: [], owned: true },
      { name: 'maker', uid: 'm', orgId: 1, hidden: true, group: 'G', owned: true, permissions: [expect.anything()] },
    ]);
    expect(principal(model, 'team:__proto__')).toMatchObject({
      email: 't@example.com',
      members: ['user:bob@example.com'],
      admins: ['user:ann@example.com'],
      externalGroups: [],
    });
    expect(principal(model, 'team:sre')?.externalGroups).toEqual(['idp-sre']);
    expect(model.organizations[0]!.holderLists).toEqual([
      { role: 'fixed:reports:reader', holders: ['user:bob@example.com'], exclusive: true },
      { role: 'maker', roleUid: 'm', holders: ['service-account:stand-in-deployer', 'team:sre'], exclusive: true },
    ]);
    expect(resources(model)).toMatchObject([
      { uid: 'mimir', title: 'Mimir', grants: [{ holder: 'basic:Editor' }, { holder: 'basic:Viewer' }] },
      { uid: 'constructor', parent: 'top', grants: [{ holder: 'team:__proto__', level: 'Edit' }], exclusive: true },
      { uid: 'top', parent: null },
    ]);
    expect(new OrgAccess(model, 1).allows('team:sre', 'teams:create')).toBe(true);
    expect(model.unseen.join()).toContain('Who is a Grafana Admin is not read');
    expect(new Set(server.requests.map(({ method }) => method))).toEqual(new Set(['GET']));
  });

  it('has the basic roles as they are now, and our record of edits beside it', async () => {
    const server = await connectedStandIn({ version: 'cloud' });
    const description = '[grafana-rbac v1 {"added":["teams:create"],"removed":[]}]';
    server.putRole({ name: 'basic:viewer', description, permissions: ['teams:create'] });
    const { model, editRecords } = await readLiveEstate();
    const added = [{ action: 'teams:create', scope: '' }];
    expect(model.target.version).toBe('cloud');
    expect(model.target.roles?.find(({ name }) => name === 'basic:viewer')?.permissions).toEqual(added);
    expect([...editRecords]).toEqual([['Viewer', { added, removed: [] }]]);
  });

  it('follows every page, with two requests for each team and folder, and one for each account', async () => {
    const server = await connectedStandIn();
    for (let index = 0; index < 1001; index++) {
      server.addTeam({ name: `team ${index}` });
      server.addServiceAccount({ name: `account ${index}` });
      server.addFolder({ uid: `f${index}`, title: `Folder ${index}` });
    }
    const model = await readLiveModel();
    expect(model.organizations[0]!.principals).toHaveLength(2 * 1001 + 2);
    expect(resources(model)).toHaveLength(1001);
    expect(server.requests.filter(({ path }) => !path.includes('/roles')).length).toBeLessThan(5 * 1001 + 40);
  });

  it('reads other organizations and the Grafana Admin flag with basic auth only', async () => {
    const server = await seeded();
    const orgId = server.addOrganization('Second');
    server.addTeam({ name: 'far', orgId });
    server.putRole({ name: 'far-role', orgId });
    expect(await failureOf(readLiveModel({ orgIds: [orgId] }))).toContain('cannot read organization 2');

    connectTo(server.url, server.basicAuth);
    const model = await readLiveModel({ orgIds: [orgId, 1] });
    expect(model.organizations[1]!.principals.map(({ key }) => key)).toEqual([
      'team:far',
      'user:stand-in-admin@example.com',
    ]);
    expect(model.roles).toMatchObject([{ name: 'far-role', orgId }]);
    expect(principal(model, 'user:ann@example.com')?.grafanaAdmin).toBe(true);
    expect(await failureOf(readLiveModel({ orgIds: [9] }))).toContain('not a member of organization 9');
  });

  it("reads a token's own organization", async () => {
    const server = await connectedStandIn();
    const orgId = server.addOrganization('Second');
    connectTo(server.url, server.addServiceAccount({ name: 'reader', orgId, permissions: TO_READ_ALL }).token);
    expect(await readLiveModel()).toMatchObject({ defaultOrgId: 2, organizations: [{ id: 2 }] });
  });

  it('reads open source with the built-in catalog, also when an unlicensed build calls itself Enterprise', async () => {
    const server = await seeded({ edition: 'oss' });
    const model = await readLiveModel();
    expect(model.target).toEqual({ version: '13.0.0', edition: 'oss' });
    expect(resources(model)[1]?.grants).toEqual([{ holder: 'team:__proto__', level: 'Edit' }]);
    await alter(server, ({ pathname }) =>
      pathname.endsWith('/settings') ? { buildInfo: { version: '13.0.0', edition: 'Enterprise' } } : undefined,
    );
    const unlicensed = await readLiveModel();
    expect([unlicensed.target, resources(unlicensed)]).toEqual([model.target, resources(model)]);
  });

  it('tells synced members apart, and keeps a holder whom no list shows', async () => {
    const server = await seeded();
    await alter(server, ({ pathname }, body) =>
      pathname.endsWith('/members') ? [body[0], { ...body[1], labels: ['LDAP'] }, { userId: 77 }] : undefined,
    );
    const { model, facts } = await readLiveEstate();
    expect(principal(model, 'team:__proto__')?.members).toEqual(['user:#77', 'user:bob@example.com']);
    expect(principal(model, 'user:#77')).toEqual({ key: 'user:#77', id: '77', byId: true });
    expect([...facts.get(1)!.syncedMembers]).toEqual([['team:__proto__', ['user:bob@example.com']]]);
  });

  it('reads a server without nested folders, and skips "Shared with me"', async () => {
    const top = [{ uid: 'sharedwithme' }, { id: 1, uid: 'top', title: 'Top' }];
    const answers: any = { '/api/folders': top, '/api/search': [{ uid: 'top', title: 'Top', type: 'dash-folder' }] };
    await alter(await seeded(), ({ pathname }) => answers[pathname]);
    expect(resources(await readLiveModel()).map(({ uid }) => uid)).toEqual(['mimir', 'top']);
  });
});

describe('a view that would be partial', () => {
  it('is refused with each permission that is missing, and those are enough', async () => {
    const server = await seeded();
    useToken(server, 'weak', ['teams:read teams:id:1', 'folders:read folders:uid:top']);
    const message = await failureOf(readLiveModel());
    expect(message.match(/(?<=^ {2}).*/gm)?.sort()).toEqual(TO_READ_ALL.toSorted());
    useToken(server, 'enough', TO_READ_ALL);
    expect(resources(await readLiveModel())).toHaveLength(3);
  });

  it('is refused for a wrong token, and for a URL without the sub-path', async () => {
    const server = await connectedStandIn({ basePath: '/grafana' });
    connectTo(server.url, 'wrong');
    expect(await failureOf(readLiveModel())).toContain('the token was not accepted (401)');
    connectTo(new URL(server.url).origin, server.token);
    expect(await failureOf(readLiveModel())).toContain('with its sub-path');
  });

  const teams = (ids: number[], totalCount: number) => ({ totalCount, teams: ids.map((id) => ({ id, name: 't' })) });
  const child = (uid: string, parentUid: string | null) => [{ uid, parentUid }];
  it.each<[string, string, (query: URLSearchParams) => unknown]>([
    ['repeats an entry', '/teams/search', () => teams([1], 5)],
    ['ends after 1 of its 5', '/teams/search', (query) => teams(query.get('page') === '1' ? [1] : [], 5)],
    ['limit of 500 pages', '/teams/search', (query) => teams([Number(query.get('page'))], 1e9)],
    ['is in a loop', '/folders', (query) => child(query.get('parentUid') === 'a' ? 'b' : 'a', query.get('parentUid'))],
    ['limit of 64 levels', '/folders', (query) => child(`${query.get('parentUid')}x`, query.get('parentUid'))],
    ['forbidden (403)', '/access-control/folders/top', () => 403],
    ['does not tell the scopes', '/access-control/user/permissions', () => ({ 'teams:read': true })],
    ['does not tell its version', '/frontend/settings', () => ({ buildInfo: { version: '' } })],
  ])('ends in "%s"', async (message, path, answer) => {
    await alter(await seeded(), (url) => (url.pathname === `/api${path}` ? answer(url.searchParams) : undefined));
    expect(await failureOf(readLiveModel())).toContain(message);
  });
});

describe('the command line', () => {
  it.each([true, false])('shows progress only on a terminal (%s)', async (isTTY) => {
    await connectedStandIn();
    const stderr = captureStderr();
    const before = process.stderr.isTTY;
    process.stderr.isTTY = isTTY;
    onTestFinished(() => void (process.stderr.isTTY = before));
    await readLiveModel();
    expect(stderr().includes('Reading roles: 1 of')).toBe(isTTY);
  });

  it("picks the code's model by GRAFANA_URL", () => {
    const declared = (name: string, url: string) =>
      emptyModel({ name, url, source: 'code', target: { version: '13.0', edition: 'oss' } });
    const [dev, prod] = [
      declared('dev/g', 'https://u:secret@dev.example'),
      declared('prod/g', 'https://prod.example/'),
    ];
    const stderr = captureStderr();
    connectTo('https://PROD.example', 'unused');
    expect(pickServer([dev, prod])).toBe(prod);
    expect(pickServer([dev])).toBe(dev);
    expect(stderr()).toBe('dev/g is declared for https://dev.example, but GRAFANA_URL is https://prod.example.\n');
    connectTo('https://other.example', 'unused');
    expect(() => pickServer([dev, prod])).toThrow(/dev\/g: https:\/\/dev.example\n.*prod\/g.*--stack/s);
  });
});
