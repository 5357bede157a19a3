/** @module-tag slow */
import {
  ContactPoint,
  Dashboard,
  DataSource,
  Folder,
  NotificationRole,
  PolicyTree,
  ServiceAccount,
  Team,
  type GrafanaInstance,
} from 'cdktf-grafana-rbac';
import type { StandInGrafana } from 'cdktf-grafana-rbac/testing';
import { describe, expect, test } from 'vitest';
import { OrgAccess } from '../src/access/engine/org-access';
import { ALL_RESOURCE_KINDS, type NotificationKind, type ResourceKind } from '../src/catalog/resource-kinds';
import { readLiveEstate } from '../src/cli/live';
import { ALL_PROVIDER_KINDS, type ProviderKind } from '../src/model/provider-kinds';
import { emptyModel, emptyOrganization, type Resource } from '../src/model/model';
import { writeTypeScript } from '../src/render/typescript/write-typescript';
import { readSynthesized } from '../src/sources/terraform/output/synthesized';
import { cli, synth, synthesized, type Declare } from './helpers';
import { flat } from './render/typescript/generated';
import { captureStderr, connectedStandIn, useToken } from './sources/live/servers';

/** One resource of a kind, on which team `a` gets the level Edit. */
interface Row {
  /** Puts it on the server, and returns its uid. */
  readonly seed: (server: StandInGrafana) => string;
  /** The provider's resource for one grant, and its attribute for the uid. */
  readonly type: string;
  readonly attribute: string;
  /** What Grafana's routes and actions call the kind. */
  readonly plural: string;
  readonly scopePrefix: string;
  readonly refer: (grafana: GrafanaInstance, uid: string) => { grant(level: 'Edit', team: Team): unknown };
  /** How `import` writes it, up to its grants. */
  readonly imported: string;
}

const ROWS: Record<ProviderKind, Row> = {
  folder: {
    seed: (server) => (server.addFolder({ uid: 'x', title: 'X', parent: 'top' }), 'x'),
    type: 'grafana_folder_permission_item',
    attribute: 'folder_uid',
    plural: 'folders',
    scopePrefix: 'folders:uid:',
    refer: Folder.fromUid,
    imported: "{ uid: 'x', title: 'X', parent: topFolder, private: true, adopt: true })",
  },
  dashboard: {
    seed: (server) => (server.addDashboard({ uid: 'x', title: 'X', folder: 'top' }), 'x'),
    type: 'grafana_dashboard_permission_item',
    attribute: 'dashboard_uid',
    plural: 'dashboards',
    scopePrefix: 'dashboards:uid:',
    refer: Dashboard.fromUid,
    imported: "Dashboard.fromUid(grafana, 'x', { folder: topFolder, private: true })",
  },
  'data source': {
    seed: (server) => (server.addDataSource({ uid: 'x', name: 'X' }), 'x'),
    type: 'grafana_data_source_permission_item',
    attribute: 'datasource_uid',
    plural: 'datasources',
    scopePrefix: 'datasources:uid:',
    refer: DataSource.fromUid,
    imported: "DataSource.fromUid(grafana, 'x', { private: true }).grant('Query', 'Editor', 'Viewer')",
  },
  'service account': {
    seed: (server) => String(server.addServiceAccount({ name: 'X', role: 'None' }).id),
    type: 'grafana_service_account_permission_item',
    attribute: 'service_account_id',
    plural: 'serviceaccounts',
    scopePrefix: 'serviceaccounts:id:',
    refer: (grafana, id) => ServiceAccount.fromId(grafana, id, 'X'),
    imported: "ServiceAccount.fromName(grafana, 'X', { private: true })",
  },
};

/** One named `x`, of a kind whose list the provider cannot write. Team `a` edits it through a role. */
const NOTIFICATION_ROWS = {
  'contact point': {
    seed: (server: StandInGrafana) => server.addContactPoint({ name: 'x' }),
    refer: (grafana: GrafanaInstance) => ({ contactPoints: [ContactPoint.fromName(grafana, 'x')] }),
    target: { contactPoint: 'x' },
    write: 'alert.notifications.receivers:write',
    scope: 'receivers:uid:eA',
  },
  'policy tree': {
    seed: (server: StandInGrafana) => server.addPolicyTree({ name: 'x' }),
    refer: (grafana: GrafanaInstance) => ({ policyTrees: [PolicyTree.fromName(grafana, 'x')] }),
    target: { policyTree: 'x' },
    write: 'notifications.alerting.grafana.app/routingtrees:update',
    scope: 'notifications.alerting.grafana.app/routingtrees:uid:x',
  },
} satisfies Record<NotificationKind, unknown>;

test('every kind has a row', () => {
  expect(Object.keys({ ...ROWS, ...NOTIFICATION_ROWS }).sort()).toEqual(ALL_RESOURCE_KINDS.toSorted());
});

async function json(...args: string[]): Promise<any> {
  const { code, stdout, stderr } = await cli(...args, '--format', 'json');
  if (code === 2) throw new Error(stderr);
  return { exit: code, ...JSON.parse(stdout) };
}

/** `team:a folders:write folders:uid:x`, for each permission in the entries of this kind. */
function changed({ entries }: any, kind: 'gain' | 'loss'): string[] {
  return entries
    .filter((entry: any) => entry.kind === kind)
    .flatMap(({ principals, statements }: any) =>
      statements
        .flatMap(({ permissions }: any) => permissions)
        .flatMap(({ action, scope }: any) => principals.map((principal: string) => `${principal} ${action} ${scope}`)),
    )
    .sort();
}

describe.each(ALL_PROVIDER_KINDS)('a grant on a %s', (kind) => {
  const { seed, type, attribute, plural, scopePrefix, refer, imported } = ROWS[kind] ?? {};

  async function setUp() {
    const server = await connectedStandIn();
    const teamId = server.addTeam({ name: 'a' });
    server.addFolder({ uid: 'top', title: 'Top' });
    server.setGrants({ folder: 'top' }, {});
    const uid = seed(server);
    const declare: Declare = (grafana) => refer(grafana, uid).grant('Edit', Team.fromName(grafana, 'a'));
    /** Does to the server what a deploy would. */
    const deploy = async () => {
      const response = await fetch(`${server.url}/api/access-control/${plural}/${uid}/teams/${teamId}`, {
        method: 'POST',
        headers: { authorization: `Bearer ${server.token}`, 'content-type': 'application/json' },
        body: JSON.stringify({ permission: 'Edit' }),
      });
      expect(response.status).toBe(200);
    };
    const directory = synthesized(declare, { url: server.url });
    return { server, uid, scope: scopePrefix + uid, declare, deploy, directory };
  }

  test('is synthesized, and read back', async () => {
    const { uid, scope, declare, directory } = await setUp();
    expect(Object.values(synth(declare).json.resource[type])).toMatchObject([{ [attribute]: uid, permission: 'Edit' }]);
    expect(readSynthesized(directory)[0]!.organizations[0]!.resources).toMatchObject([
      { kind, uid, grants: [{ holder: 'team:a', level: 'Edit' }] },
    ]);
    const can = async (action: string) => (await json('can', 'team:a', action, scope, '--dir', directory)).exit;
    expect([await can(`${plural}:write`), await can(`${plural}.permissions:write`)]).toEqual([0, 1]);
  });

  test('is reviewed as a gain, and its removal as a loss', async () => {
    const { server, scope, directory } = await setUp();
    const without = synthesized((grafana) => Team.fromName(grafana, 'a'), { url: server.url });
    const [added, removed] = [await json('review', without, directory), await json('review', directory, without)];
    expect(changed(added, 'gain')).toContain(`team:a ${plural}:write ${scope}`);
    expect(changed(added, 'gain').filter((line) => !line.startsWith('team:a ') || !line.endsWith(scope))).toEqual([]);
    expect(changed(removed, 'loss')).toEqual(changed(added, 'gain'));
    expect([changed(added, 'loss'), changed(removed, 'gain')]).toEqual([[], []]);
  });

  test('is imported', async () => {
    await (await setUp()).deploy();
    captureStderr();
    const { model, facts } = await readLiveEstate({ allDashboards: true });
    expect(flat((await writeTypeScript(model, { details: facts })).code)).toContain(
      `${imported}.grant('Edit', aTeam);`,
    );
  });

  test('drifts until it is deployed', async () => {
    const { scope, deploy, directory } = await setUp();
    const before = await json('drift', directory);
    expect([before.exit, changed(before, 'loss')]).toEqual([
      1,
      expect.arrayContaining([`team:a ${plural}:write ${scope}`]),
    ]);
    await deploy();
    expect(await json('drift', directory)).toMatchObject({ exit: 0, entries: [] });
  });

  test('passes preflight only with the right to set grants on it', async () => {
    const { server, scope, directory } = await setUp();
    const verdict = await json('preflight', directory);
    expect(verdict).toMatchObject({ exit: 0, problems: [], missingPermissions: [] });
    expect(verdict.unchecked.join()).not.toContain(kind);

    useToken(server, 'reader', [
      'teams:read teams:*',
      `${plural}:read ${scope}`,
      `${plural}.permissions:read ${scope}`,
    ]);
    expect(await json('preflight', directory)).toMatchObject({
      exit: 1,
      missingPermissions: [{ action: `${plural}.permissions:write`, scope }],
    });
  });
});

describe.each(Object.entries(NOTIFICATION_ROWS))('a %s', (kind, { seed, refer, target, write, scope }) => {
  async function setUp() {
    const server = await connectedStandIn();
    server.addTeam({ name: 'a' });
    const directory = synthesized(
      (grafana) =>
        new NotificationRole(grafana, 'Role', { name: 'custom:r', access: 'edit', ...refer(grafana) }).assignTo(
          Team.fromName(grafana, 'a'),
        ),
      { url: server.url },
    );
    return { server, directory };
  }

  test('is answered for from its list on the server', async () => {
    const { server } = await setUp();
    seed(server);
    const can = async () => (await json('can', 'team:a', write, scope, '--live')).exit;
    expect(await can()).toBe(1);
    server.setGrants(target, { 'team:a': 'Edit' });
    expect(await can()).toBe(0);
    expect((await json('import')).notes).toContainEqual({
      kind: 'left-out',
      place: `${kind} "x"`,
      message: expect.stringContaining('It grants Edit to team a.'),
    });
  });

  test('is said to be missing, by drift and by preflight', async () => {
    const { server, directory } = await setUp();
    const said = async () => [
      (await cli('drift', directory)).stdout.includes(`The ${kind} x is not in Grafana`),
      (await json('preflight', directory)).problems,
    ];
    expect(await said()).toMatchObject([
      true,
      [{ level: 'warning', check: 'missing', message: expect.stringContaining(`${kind} "x"`) }],
    ]);
    seed(server);
    expect(await said()).toEqual([false, []]);
  });

  test('passes preflight only where the credentials hold what the role gives', async () => {
    const { server, directory } = await setUp();
    seed(server);
    useToken(server, 'deployer', ['teams:read teams:*']);
    const lacks = async () =>
      (await json('preflight', directory)).missingPermissions.filter((each: any) => each.scope === scope);
    expect(await lacks()).toContainEqual(expect.objectContaining({ level: 'error', action: write }));
    server.setGrants(target, { 'service-account:deployer': 'Edit' });
    expect(await lacks()).toEqual([]);
  });
});

test("a dashboard is reached by the grants on its folder and on the folders above, and by no other folder's", () => {
  const resource = (kind: ResourceKind, uid: string, parent: string | null, team?: string): Resource => ({
    kind,
    uid,
    parent,
    grants: team ? [{ holder: `team:${team}`, level: 'View' }] : [],
    exclusive: true,
  });
  const resources = [
    resource('folder', 'top', null, 'above'),
    resource('folder', 'inner', 'top', 'own'),
    resource('folder', 'other', null, 'beside'),
    resource('dashboard', 'slo', 'inner'),
  ];
  const target = { version: '13.0', edition: 'enterprise' } as const;
  const organizations = [{ ...emptyOrganization(1), resources }];
  const access = new OrgAccess(emptyModel({ name: 'grafana', source: 'code', target, organizations }), 1);
  const readers = ['above', 'own', 'beside'].filter((team) =>
    access.allows(`team:${team}`, 'dashboards:read', 'dashboards:uid:slo'),
  );
  expect(readers).toEqual(['above', 'own']);
});
