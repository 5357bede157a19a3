/** @module-tag slow */
import { describe, expect, it } from 'vitest';
import { OrgAccess } from '../../../src/access/engine/org-access';
import { allowancesOf } from '../../../src/access/engine/evaluate';
import { readLiveModel } from '../../../src/cli/live';
import { subjectsOf } from '../../../src/cli/subjects';
import type { AccessModel } from '../../../src/model/model';
import { cli } from '../../helpers';
import { alter, captureStderr, connectedStandIn, connectTo, TO_READ_ALL, useToken } from './servers';

const LONG_NAME = 'Payments pager, for nights and weekends';
const FURTHER = ['dashboard', 'service account', 'contact point', 'policy tree'];

/** The grants on each resource of a kind, by title. `unread` where the list is not known. */
function lists(model: AccessModel, kind: string, organization = 0): Record<string, unknown> {
  const resources = model.organizations[organization]!.resources.filter((each) => each.kind === kind);
  return Object.fromEntries(
    resources.map(({ title, grants, exclusive }) => [
      title,
      exclusive ? grants.map(({ holder, level }) => `${holder} ${level}`) : 'unread',
    ]),
  );
}

async function seeded(props?: Parameters<typeof connectedStandIn>[0]) {
  const server = await connectedStandIn(props);
  server.addTeam({ name: 'a' });
  server.addFolder({ uid: 'ops', title: 'Ops' });
  server.addDashboard({ uid: 'slo', title: 'SLO', folder: 'ops' });
  server.addDashboard({ uid: 'home', title: 'Home' });
  server.setGrants({ dashboard: 'slo' }, { 'team:a': 'Edit' });
  server.addServiceAccount({ name: 'ci', role: 'None' });
  server.setGrants({ serviceAccount: 'ci' }, { 'team:a': 'Edit' });
  server.addContactPoint({ name: LONG_NAME });
  return server;
}

const DEFAULTS = ['basic:Editor Edit', 'basic:Viewer View'];

describe('accounts, contact points and trees', () => {
  it.each([
    [{ version: '13.0' }, ['service account', 'contact point', 'policy tree']],
    [{ version: '13.0', edition: 'oss', basePath: '/grafana' }, ['service account', 'contact point', 'policy tree']],
    [{ version: 'cloud' }, ['service account', 'contact point', 'policy tree']],
    [{ version: '11.6' }, ['service account', 'contact point']],
    [{ version: '11.3' }, ['service account']],
    [{ version: '10.4' }, ['service account']],
  ] as const)('are read on %j', async (props, kinds: readonly string[]) => {
    await seeded(props);
    const model = await readLiveModel();
    expect(model.listedKinds.filter((kind) => FURTHER.includes(kind))).toEqual(kinds);
    expect(lists(model, 'service account').ci).toEqual(['team:a Edit']);
    expect(lists(model, 'contact point')).toEqual(kinds.includes('contact point') ? { [LONG_NAME]: DEFAULTS } : {});
    expect(lists(model, 'policy tree')).toEqual(kinds.includes('policy tree') ? { 'user-defined': DEFAULTS } : {});
    // Only 11.3 could have had lists on contact points, behind a feature flag.
    expect(model.unseen.join().includes('does not list its contact points')).toBe(props.version === '11.3');
  });

  it('are read in each organization', async () => {
    const server = await seeded();
    const orgId = server.addOrganization('Second');
    server.addContactPoint({ name: 'other', orgId });
    connectTo(server.url, server.basicAuth);
    expect(lists(await readLiveModel({ orgIds: [1, orgId] }), 'contact point', 1)).toEqual({ other: DEFAULTS });
  });

  it('follow pages, and know the default tree by its newer name', async () => {
    const item = (name: string) => ({ metadata: { name } });
    await alter(await seeded(), ({ pathname, searchParams }) => {
      if (!pathname.endsWith('/routingtrees')) return undefined;
      return searchParams.has('continue')
        ? { metadata: {}, items: [item('b')] }
        : { metadata: { continue: 'more' }, items: [item('default')] };
    });
    expect(lists(await readLiveModel(), 'policy tree')).toEqual({ 'user-defined': DEFAULTS, b: [] });
  });

  it('are unseen, and keep their assumed defaults, for credentials that may read all else', async () => {
    const server = await seeded();
    server.addPolicyTree({ name: 'cards' });
    const trees = 'notifications.alerting.grafana.app/routingtrees';
    useToken(server, 'older', [...TO_READ_ALL, `${trees}:get ${trees}:*`]);
    server.clearRequests();
    const model = await readLiveModel({ dashboards: new Set(['slo']), allDashboards: true });
    expect(model.listedKinds).toEqual(['folder', 'data source']);
    expect([lists(model, 'service account').ci, lists(model, 'policy tree').cards]).toEqual(['unread', 'unread']);
    for (const lacking of [
      'dashboards:read on',
      'serviceaccounts.permissions:read',
      'receivers:read',
      'get_permissions',
      'dashboard "slo"',
    ])
      expect(model.unseen.join()).toContain(lacking);
    expect(server.requests.filter(({ path }) => /access-control\/(serviceaccounts|routingtrees)/.test(path))).toEqual(
      [],
    );
    const asked = { action: `${trees}:update`, scope: `${trees}:uid:cards` };
    expect(allowancesOf(new OrgAccess(model, 1), 'basic:Editor', asked)).toMatchObject([{ source: { assumed: true } }]);
  });

  it('are unseen where the server has nothing below /apis', async () => {
    await alter(await seeded(), ({ pathname }) => (pathname.startsWith('/apis/') ? 404 : undefined));
    const { listedKinds, unseen } = await readLiveModel();
    expect(listedKinds).toEqual(['folder', 'data source', 'service account']);
    expect(unseen.filter((each) => each.includes('does not list its'))).toHaveLength(2);
  });

  it('are not complete where one list is refused', async () => {
    const server = await seeded();
    server.failNext({ status: 404, path: /access-control\/receivers/ });
    const model = await readLiveModel();
    expect([lists(model, 'contact point'), model.listedKinds.includes('contact point')]).toEqual([
      { [LONG_NAME]: 'unread' },
      false,
    ]);
    expect(model.unseen.join()).toContain(`the server has no such API: "${LONG_NAME}"`);
  });
});

describe('dashboards', () => {
  it('cost no request unless they are named, and a named one costs two', async () => {
    const server = await seeded();
    const requests = () => server.requests.filter(({ path }) => path.includes('dashboards')).length;
    expect([lists(await readLiveModel(), 'dashboard'), requests()]).toEqual([{}, 0]);
    const model = await readLiveModel({ dashboards: new Set(['slo']) });
    expect([lists(model, 'dashboard'), requests()]).toEqual([{ SLO: ['team:a Edit'] }, 2]);
    expect(model.unseen.join()).toContain('--all-dashboards');
  });

  it('are read for the scope of a question', async () => {
    await seeded();
    const ask = async (scope: string) => (await subjectsOf('', { live: true, format: 'text', scopes: [scope] }))[0]!;
    const access = await ask('dashboards:uid:slo');
    expect(access.allows('team:a', 'dashboards:write', 'dashboards:uid:slo')).toBe(true);
    expect(access.grantsOf('basic:Viewer', 'dashboards:read', 'dashboards:uid:slo')).toMatchObject([
      { source: { label: 'View on folder Ops' } },
    ]);
    expect((await ask('dashboards:uid:typo')).model.unseen).toContain('Grafana has no dashboard "typo".');
    expect(lists((await ask('dashboards:uid:..')).model, 'dashboard')).toEqual({});
  });

  it('are all read on the flag, with progress in a log too', async () => {
    const server = await seeded();
    for (let index = 0; index < 148; index++)
      server.addDashboard({ uid: `d${index}`, title: `D${index}`, folder: 'ops' });
    const stderr = captureStderr();
    const model = await readLiveModel({ allDashboards: true });
    expect(lists(model, 'dashboard')).toMatchObject({ SLO: ['team:a Edit'], Home: DEFAULTS, D147: [] });
    expect([model.listedKinds.includes('dashboard'), model.unseen.join().includes('dashboard')]).toEqual([true, false]);
    expect(stderr()).toBe('Reading all dashboards: 100 of 150\nReading all dashboards: 150 of 150\n');
  });

  it('take the flag only with --live', async () => {
    await seeded();
    const question = ['can', 'team:a', 'dashboards:write', 'dashboards:uid:slo', '--all-dashboards'];
    expect((await cli(...question, '--live')).code).toBe(0);
    expect(await cli(...question)).toMatchObject({ code: 2, stderr: expect.stringContaining('Add --live') });
  });
});
