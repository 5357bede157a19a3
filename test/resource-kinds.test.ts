import { TerraformResource, type TerraformStack } from 'cdktf';
import { DataSource, Folder, Team, type GrafanaInstance } from 'cdktf-grafana-rbac';
import type { StandInGrafana } from 'cdktf-grafana-rbac/testing';
import { describe, expect, test } from 'vitest';
import { OrgAccess } from '../src/access/org-access';
import { ALL_PROVIDER_KINDS, type ProviderKind } from '../src/model/provider-kinds';
import { emptyModel, emptyOrganization, type Resource } from '../src/model/model';
import { readSynthesized } from '../src/sources/terraform/synthesized';
import { cli, synth, synthesized, type Declare } from './helpers';
import { connectedStandIn, useToken } from './sources/live/servers';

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
  /** Absent for a kind without a construct, which is declared as a raw resource and is not read from a server. */
  readonly construct?: typeof Folder | typeof DataSource;
}

const ROWS: Record<ProviderKind, Row> = {
  folder: {
    seed: (server) => (server.addFolder({ uid: 'x', title: 'X', parent: 'top' }), 'x'),
    type: 'grafana_folder_permission_item',
    attribute: 'folder_uid',
    plural: 'folders',
    scopePrefix: 'folders:uid:',
    construct: Folder,
  },
  dashboard: {
    seed: (server) => (server.addDashboard({ uid: 'x', title: 'X', folder: 'top' }), 'x'),
    type: 'grafana_dashboard_permission_item',
    attribute: 'dashboard_uid',
    plural: 'dashboards',
    scopePrefix: 'dashboards:uid:',
  },
  'data source': {
    seed: (server) => (server.addDataSource({ uid: 'x', name: 'X' }), 'x'),
    type: 'grafana_data_source_permission_item',
    attribute: 'datasource_uid',
    plural: 'datasources',
    scopePrefix: 'datasources:uid:',
    construct: DataSource,
  },
  'service account': {
    seed: (server) => String(server.addServiceAccount({ name: 'X', role: 'None' }).id),
    type: 'grafana_service_account_permission_item',
    attribute: 'service_account_id',
    plural: 'serviceaccounts',
    scopePrefix: 'serviceaccounts:id:',
  },
};

test('every kind has a row', () => {
  expect(Object.keys(ROWS).sort()).toEqual(ALL_PROVIDER_KINDS.toSorted());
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
  const { seed, type, attribute, plural, scopePrefix, construct } = ROWS[kind] ?? {};

  async function setUp() {
    const server = await connectedStandIn();
    const teamId = server.addTeam({ name: 'a' });
    server.addFolder({ uid: 'top', title: 'Top' });
    server.setGrants({ folder: 'top' }, {});
    const uid = seed(server);
    const raw = (grafana: GrafanaInstance, stack: TerraformStack, team: Team) => {
      const item = new TerraformResource(stack, 'Item', { terraformResourceType: type, provider: grafana.provider });
      for (const [name, value] of Object.entries({ [attribute]: uid, team: team.id, permission: 'Edit' }))
        item.addOverride(name, value);
    };
    const declare: Declare = (grafana, stack) => {
      const team = Team.fromName(grafana, 'a');
      return construct ? construct.fromUid(grafana, uid).grant('Edit', team) : raw(grafana, stack, team);
    };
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

  test('is imported, or said not to be read', async () => {
    const { uid, deploy } = await setUp();
    await deploy();
    const { code, notes } = await json('import');
    const unread = notes.filter(({ message }: any) => new RegExp(`${kind}s.* not read`).test(message));
    expect(unread).toHaveLength(construct ? 0 : 1);
    expect(new RegExp(`'${uid}'[^;]*\\.grant\\(\\s*'Edit',\\s*a\\w*`).test(code)).toBe(construct !== undefined);
  });

  test('drifts until it is deployed, or is said not to be compared', async () => {
    const { uid, scope, deploy, directory } = await setUp();
    const before = await json('drift', directory);
    await deploy();
    const after = await json('drift', directory);
    expect(after).toMatchObject({ exit: 0, entries: [] });
    if (construct) {
      expect(before.exit).toBe(1);
      expect(changed(before, 'loss')).toContain(`team:a ${plural}:write ${scope}`);
    } else {
      expect(before).toMatchObject({ exit: 0, entries: [] });
      expect((await cli('drift', directory)).stdout).toMatch(new RegExp(`Not compared.*${kind} ${uid}`));
    }
  });

  test('passes preflight only with the right to set grants on it', async () => {
    const { server, scope, directory } = await setUp();
    const verdict = await json('preflight', directory);
    expect(verdict).toMatchObject({ exit: 0, problems: [], missingPermissions: [] });
    expect(verdict.unchecked.filter((text: string) => text.includes(`each ${kind}`))).toHaveLength(construct ? 0 : 1);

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
