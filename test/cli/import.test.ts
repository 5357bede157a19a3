/** @module-tag slow */
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { StandInGrafana } from 'cdktf-grafana-rbac/testing';
import { afterEach, beforeEach, describe, expect, it, onTestFinished, vi } from 'vitest';
import { formatCatalogFile } from '../../src/catalog/catalog-file';
import { parsePermission, permissionKey } from '../../src/catalog/permission';
import { importCommand, type ImportOptions } from '../../src/cli/commands/import';
import { compile, declaredBy, flat, transpile } from '../render/typescript/generated';
import { seedMessyEstate } from '../render/typescript/messy-estate';

const SAMPLE = join(__dirname, '../sources/provisioning/fixtures/access.yaml');
let [directory, stderr] = ['', ''];

beforeEach(() => {
  [directory, stderr] = [mkdtempSync(join(tmpdir(), 'grafana-rbac-')), ''];
  vi.spyOn(process.stderr, 'write').mockImplementation((text) => Boolean((stderr += String(text))));
});
afterEach(() => {
  rmSync(directory, { recursive: true });
  vi.restoreAllMocks();
  vi.unstubAllEnvs();
});

async function run(files: string[], options: Partial<ImportOptions> = {}): Promise<string> {
  return (await importCommand(files, { format: 'typescript', ...options })).output;
}

function saved(name: string, text: string): string {
  writeFileSync(join(directory, name), text);
  return join(directory, name);
}

async function serve(
  auth: 'token' | 'basicAuth',
  props?: Parameters<typeof StandInGrafana.start>[0],
): Promise<StandInGrafana> {
  const server = await StandInGrafana.start(props);
  onTestFinished(() => server.stop());
  vi.stubEnv('GRAFANA_URL', server.url);
  vi.stubEnv('GRAFANA_AUTH', server[auth]);
  return server;
}

describe('from files', () => {
  it('writes an app that adopts them', async () => {
    const code = await run([SAMPLE], { grafana: '13.0' });
    expect(declaredBy(compile(code)).roles.map(({ uid }) => uid)).toEqual(['orders-alerts', 'reporter']);
    expect(flat(code)).toContain("folder: ordersFolder, access: 'read', adopt: true }).assignTo(cafeCrewTeam);");
    expect(flat(code)).toContain(
      "from: ['fixed:reports:writer'], remove: [{ action: 'reports:delete', scope: 'reports:*' }]",
    );
    expect(stderr).toContain('access.yaml:26): This edits Viewer as the server has it');
    expect(stderr).toContain('that the files do not name');
  });

  it('marks each well-known mistake with its line', async () => {
    const lines = [
      'apiVersion: 2',
      'roles:',
      '  - name: custom:helpdesk',
      '    permissions:',
      "      - { action: 'dashboards:read', scope: 'folder:*' }",
      "      - { action: 'users:create', scope: 'users:*' }",
      "      - { action: 'users:read', scope: 'users:*' }",
      'teams:',
      "  - { name: desk, roles: [{ name: 'fixed:teams:reader', global: true }] }",
    ];
    const path = saved('desk.yaml', lines.join('\n'));
    const { code, notes } = JSON.parse(await run([path], { format: 'json' }));
    expect(declaredBy(compile(code)).roles[0]?.permissions).toHaveLength(3);
    const note = (kind: string, line: number, message: string) => ({
      kind,
      place: `${path}:${line}`,
      message: expect.stringContaining(message),
    });
    expect(notes.slice(1)).toEqual([
      note('unchecked', 5, 'Did you mean "folders:*"?'),
      note('unchecked', 6, 'takes no scope'),
      note('unchecked', 7, 'global.users:*'),
      note('advice', 3, 'has no uid, so it cannot be adopted'),
      note('unchecked', 9, 'Did you mean "fixed:teams:read"?'),
    ]);
  });

  it('checks against a pulled catalog, and names it in the code', async () => {
    const permissions = [parsePermission('kites:fly kites:*')];
    const pulled = {
      grafanaVersion: '12.4.1',
      actions: [{ action: 'kites:fly', scopes: ['kites:id:'] }],
      roles: [{ name: 'fixed:kites:flyer', uid: 'k', permissions }],
    };
    const catalog = saved('catalog.json', formatCatalogFile(pulled));
    const flyer = "[{ name: 'fixed:kites:flyer' }]";
    const file = saved(
      'a.yaml',
      `apiVersion: 2\nroles: [{ name: a, uid: a, from: ${flyer} }]\nteams: [{ name: t, roles: ${flyer} }]`,
    );
    const code = await run([file], { catalog });
    expect(declaredBy(compile(code))).toMatchObject({
      target: { version: '12.4.1', pulled: true },
      roles: [{ permissions }],
    });
    expect(code).not.toContain('unchecked');
  });

  it('never overwrites a file unasked', async () => {
    const out = saved('main.ts', 'mine');
    await expect(run([SAMPLE], { out })).rejects.toThrow('add --force');
    expect(readFileSync(out, 'utf8')).toBe('mine');
    expect(await run([SAMPLE], { out, force: true })).toBe('');
    expect(readFileSync(out, 'utf8')).toBe(await run([SAMPLE]));
  });

  it.each([
    [[SAMPLE], { org: [2] }, '--org is for a live server'],
    [[SAMPLE], { grafana: 'latest' }, 'is not a Grafana version'],
    [[SAMPLE], { out: join(SAMPLE, 'main.ts') }, 'cannot be written'],
    [['missing.yaml'], {}, 'missing.yaml: there is no such file'],
    [[], { grafana: '13.0' }, '--grafana is for files'],
  ])('refuses %j with %j', (files, options, message) => expect(run(files, options)).rejects.toThrow(message));

  it('refuses a second organization on Cloud', async () => {
    const file = saved('a.yaml', 'apiVersion: 2\nroles: [{ name: a, orgId: 2 }]');
    await expect(run([file], { grafana: 'cloud' })).rejects.toThrow('a.yaml:2: this is for organization 2');
  });
});

describe('from a server', () => {
  it('only reads, and declares what the server holds, by name', async () => {
    const server = await serve('token');
    seedMessyEstate(server, 3);
    const code = await run([]);
    const { roles, organizations } = declaredBy(compile(code));
    const state = server.state();

    const holders = organizations[0]!.holderLists.filter((list) => list.holders.length > 0);
    expect(Object.fromEntries(holders.map((list) => [list.role, list.holders]))).toEqual(state.holders);
    const byName = roles.filter(({ name }) => name !== 'custom:reporter');
    for (const { name, permissions } of byName) {
      expect(permissions?.map(permissionKey)).toEqual(state.roles.find((role) => role.name === name)?.permissions);
    }
    expect(roles).toHaveLength(state.roles.length);
    expect(flat(code)).toContain(
      "from: ['fixed:reports:reader'], permissions: [{ action: 'teams:read', scope: sreTeam.scope }]",
    );
    expect(flat(code)).toContain("access: 'edit', dataSources: [mimirDataSource], contactPoints: ['pager']");
    expect(code).toContain("DataSource.fromUid(grafana, 'P1809F7C');");
    expect(code).toContain("DataSource.fromUid(grafana, 'ledger', { private: true })");
    expect(server.requests.filter(({ method }) => method !== 'GET')).toEqual([]);
    expect(code + stderr).not.toContain(server.token);
  });

  it.each([[[1, 2]], [[2]]])('reads the organizations %j, and claims no list in another', async (org) => {
    const server = await serve('basicAuth');
    server.addOrganization('second');
    server.putRole({ name: 'everywhere', global: true, permissions: ['orgs:read'] });
    for (const orgId of [1, 2]) {
      server.addTeam({ name: 'sre', orgId });
      server.setHolders({ role: 'everywhere', holders: ['team:sre'], orgId });
    }
    const code = await run([], { org });
    expect(code).toContain('const org2 = Organization.fromId(grafana, 2);');
    const lists = declaredBy(compile(code)).organizations.flatMap(({ id, holderLists }) =>
      holderLists.map(({ holders }) => [id, holders]),
    );
    expect(lists).toEqual(org.map((id) => [id, ['team:sre']]));
  });

  it.each([{ edition: 'oss' }, { version: '11.6' }, { version: 'cloud' }] as const)(
    'finds no edits on a fresh server: %j',
    async (props) => {
      const server = await serve('token', props);
      server.addFolder({ uid: 'a', title: 'A' });
      server.addDataSource({ uid: 'd', name: 'D' });
      const { basicRoleEdits, organizations } = declaredBy(compile(await run([])));
      expect([basicRoleEdits, organizations[0]?.resources.map(({ uid }) => uid)]).toEqual([[], ['a']]);
    },
  );
});

describe('from a server where others manage a part', () => {
  it("only refers to the folders of Git Sync and plugins, and takes a plugin's permissions for no edit", async () => {
    const server = await serve('token');
    const given = 'folders:read folders:uid:slo-app';
    server.putRole({ name: 'plugins:slo-app:reader', permissions: [given] });
    server.putRole({ name: 'basic:viewer', permissions: [...server.state().basicRoles.Viewer.permissions, given] });
    for (const uid of ['ours', 'slo-app', 'k6-app']) server.addFolder({ uid, title: uid });
    server.addFolder({ uid: 'git', title: 'Git', managedBy: 'repo' });
    server.putRole({ name: 'reader', uid: 'reader', permissions: ['folders:read folders:uid:git'] });

    const { basicRoleEdits, organizations } = declaredBy(transpile(await run([])));
    expect(basicRoleEdits).toEqual([]);
    expect(organizations[0]!.resources.map(({ uid, owned, exclusive }) => [uid, !!owned, exclusive])).toEqual([
      ['git', false, false],
      ['ours', true, true],
    ]);
    expect(stderr).toContain('Not owned (folder "git"): Git Sync manages "Git"');
    expect(stderr).toContain('Not owned (folder "k6-app"): The plugin k6-app manages');
  });

  it('adopts no service account where Grafana does not tell which one is in use', async () => {
    await serve('token', { version: '10.4' });
    expect(await run([])).not.toContain('new ServiceAccount');
    expect(stderr).toContain('does not tell which account the credentials are');
  });

  it.each([
    ['roles', true, true],
    ['team sync', false, true],
    ['data source grants', true, false],
  ] as const)('without a licence for %s, writes the rest', async (feature, hasGroups, hasGrants) => {
    const server = await serve('token', { unlicensed: [feature] });
    server.addTeam({ name: 'sre', externalGroups: ['ops'] });
    server.addDataSource({ uid: 'ledger', name: 'Ledger' });
    server.setGrants({ dataSource: 'ledger' }, { 'team:sre': 'Query' });
    const { target, organizations } = declaredBy(transpile(await run([])));
    const { principals, resources } = organizations[0]!;
    expect(target.edition).toBe('enterprise');
    expect(principals.find(({ key }) => key === 'team:sre')?.externalGroups).toEqual(hasGroups ? ['ops'] : undefined);
    expect(resources.map(({ uid }) => uid)).toEqual(hasGrants ? ['ledger'] : []);
    expect(stderr).toContain("The server's licence or host gives it no");
  });
});
