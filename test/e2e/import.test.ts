import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished, vi } from 'vitest';
import { drift } from '../../src/cli/commands/drift';
import { importCommand } from '../../src/cli/commands/import';
import { readLiveEstate } from '../../src/cli/live';
import { writeTypeScript } from '../../src/render/typescript/write-typescript';
import { compile, synthesize } from '../render/typescript/generated';
import { seedMessyEstate } from '../render/typescript/messy-estate';
import { captureStderr, connectTo } from '../sources/live/servers';
import { startStandIn, Terraform } from './terraform';
import { cli, reviewOf, scratchDirectory } from '../helpers';
import { testFrom } from './tools';

const ONE_PAGE = 1000;

/** By default the state would lie in the working directory, where the next test and the next run find it. */
function terraformIn(outdir: string, env: Record<string, string>): Terraform {
  const directory = join(outdir, 'stacks', 'grafana');
  const backend = { local: { path: join(outdir, 'terraform.tfstate') } };
  writeFileSync(join(directory, 'override.tf.json'), JSON.stringify({ terraform: { backend } }));
  return new Terraform(directory, env);
}

/** `type: attribute` for each attribute that an update changes. */
function updatedAttributes({ type, change }: any): string[] {
  const differs = (key: string): boolean => JSON.stringify(change.before[key]) !== JSON.stringify(change.after[key]);
  return Object.keys({ ...change.before, ...change.after }).flatMap((key) => (differs(key) ? [`${type}: ${key}`] : []));
}

testFrom('4.42.0')(
  'adopts a messy estate with imports only, and then finds what is edited behind its back',
  async () => {
    const server = await startStandIn();
    seedMessyEstate(server, ONE_PAGE);
    const env = { GRAFANA_URL: server.url, GRAFANA_AUTH: server.token };
    for (const [name, value] of Object.entries(env)) vi.stubEnv(name, value);
    vi.spyOn(process.stderr, 'write').mockReturnValue(true);
    onTestFinished(() => void vi.restoreAllMocks().unstubAllEnvs());

    const outdir = scratchDirectory();
    synthesize(compile((await importCommand([], { format: 'typescript' })).output), outdir);
    const { json, changes } = await terraformIn(outdir, env).plan();

    const before = server.state();
    const planned = json.resource_changes.filter(({ mode }: any) => mode === 'managed');
    expect(planned.filter(({ change }: any) => !change.importing).map(({ address }: any) => address)).toEqual([]);
    expect(planned.filter(({ type }: any) => type === 'grafana_team')).toHaveLength(before.teams.length);
    expect(before.teams.length).toBeGreaterThan(ONE_PAGE);
    expect(new Set(changes.flatMap(({ change }) => change.actions))).toEqual(new Set(['update']));
    // A flag that only Terraform's state holds, a marker, and our record of edits in the description of Viewer.
    expect(new Set(changes.flatMap(updatedAttributes))).toEqual(
      new Set([
        'grafana_folder: prevent_destroy_if_not_empty',
        'grafana_role: description',
        'terraform_data: input',
        'terraform_data: output',
      ]),
    );
    expect(changes.filter(({ type }) => type === 'grafana_role').map(({ change }) => change.after.name)).toEqual([
      'basic:viewer',
    ]);

    expect((await drift(outdir, { format: 'text' })).negative).toBe(false);
    const explorer = 'fixed:datasources:explorer';
    const [holders, editor] = [before.holders[explorer]!, before.basicRoles.Editor.permissions];
    const grants = before.folders.find(({ uid }) => uid === 'payments')!.grants;
    const squads = before.roles.find(({ name }) => name === 'custom:squads')!.permissions;
    const edits: [found: string, edit: (on: boolean) => void][] = [
      [
        'team payments',
        (on) => server.setHolders({ role: explorer, holders: on ? [...holders, 'team:payments'] : holders }),
      ],
      [
        'teams:create',
        (on) => server.putRole({ name: 'basic:editor', permissions: on ? [...editor, 'teams:create'] : editor }),
      ],
      [
        'Payments',
        (on) => server.setGrants({ folder: 'payments' }, on ? { ...grants, 'basic:Viewer': 'View' } : grants),
      ],
      [
        'custom:squads',
        (on) => server.putRole({ name: 'custom:squads', permissions: on ? [...squads, 'orgs:write'] : squads }),
      ],
      [
        'custom:by-hand',
        (on) => {
          server.putRole({ name: 'custom:by-hand', permissions: ['dashboards:write folders:*'] });
          server.setHolders({ role: 'custom:by-hand', holders: on ? ['team:sre'] : [] });
        },
      ],
    ];
    for (const [index, [found, edit]] of edits.entries()) {
      edit(true);
      const { negative, output } = await drift(outdir, { format: 'text', verbose: true });
      expect([negative, output]).toEqual([true, expect.stringContaining(found)]);
      for (const [undone] of edits.slice(0, index)) expect(output).not.toContain(undone);
      edit(false);
    }
    expect(server.requests.filter(({ method }) => method !== 'GET')).toEqual([]);
  },
);

testFrom('4.42.0')(
  'adopts the grants on dashboards and accounts, and roles on contact points and trees, and changes none',
  async () => {
    const server = await startStandIn();
    connectTo(server.url, server.token);
    captureStderr();
    server.addUser({ email: 'ana@example.com' });
    server.addTeam({ name: 'sre' });
    for (const name of ['a', 'b']) server.addServiceAccount({ name, role: 'None' });
    server.addFolder({ uid: 'ops', title: 'Ops' });
    server.addDashboard({ uid: 'slo', title: 'SLO', folder: 'ops' });
    server.addDashboard({ uid: 'closed', title: 'Closed' });
    server.addContactPoint({ name: 'pager' });
    server.setGrants(
      { dashboard: 'slo' },
      { 'team:sre': 'Edit', 'user:ana@example.com': 'Admin', 'basic:Viewer': 'Edit' },
    );
    server.setGrants({ dashboard: 'closed' }, {});
    for (const serviceAccount of ['a', 'stand-in-deployer'])
      server.setGrants(
        { serviceAccount },
        { 'service-account:b': 'Edit', 'team:sre': 'Edit', 'user:ana@example.com': 'Admin' },
      );
    const trees = 'notifications.alerting.grafana.app/routingtrees';
    server.putRole({
      name: 'custom:paging',
      permissions: [
        'alert.notifications.receivers:read receivers:uid:cGFnZXI',
        `${trees}:get ${trees}:uid:user-defined`,
      ],
    });
    server.setHolders({ role: 'custom:paging', holders: ['team:sre'] });

    const { model, facts } = await readLiveEstate({ allDashboards: true });
    const { code } = await writeTypeScript(model, { details: facts });
    expect(code).toContain('new NotificationRole');
    const outdir = scratchDirectory();
    synthesize(compile(code), outdir);
    const terraform = terraformIn(outdir, { GRAFANA_AUTH: server.token });
    const { json, changes, path } = await terraform.plan();
    const imported = json.resource_changes.filter(({ change }: any) => change.importing).map(({ type }: any) => type);
    for (const type of ['grafana_dashboard_permission', 'grafana_service_account_permission'])
      expect(imported.filter((each: string) => each === type)).toHaveLength(2);
    expect(changes.map(({ type }) => type)).toEqual(['grafana_folder', 'terraform_data']);
    expect(await reviewOf(path)).toMatchObject({ changed: false });
    expect((await drift(outdir, { format: 'text', allDashboards: true })).negative).toBe(false);
  },
);

testFrom('4.42.0')('what it writes for names with decomposed accents deploys, and leaves no drift', async () => {
  const server = await startStandIn();
  connectTo(server.url, server.token);
  const [name, email] = ['cafe\u0301', 'rene\u0301@example.com'];
  server.addUser({ email });
  server.addTeam({ name, externalGroups: [name] });
  server.addServiceAccount({ name, role: 'None' });
  server.addFolder({ uid: 'f', title: name });
  server.addDataSource({ uid: 'd', name });
  server.putRole({ name: `custom:${name}`, permissions: ['orgs:read'] });
  const holders = [`team:${name}`, `service-account:${name}`];
  server.setHolders({ role: `custom:${name}`, holders });
  server.setGrants({ folder: 'f' }, Object.fromEntries(holders.map((holder) => [holder, 'View'])));
  server.setGrants({ dataSource: 'd' }, { [`team:${name}`]: 'Query' });
  const before = server.state();

  const outdir = scratchDirectory();
  synthesize(compile((await cli('import')).stdout), outdir);
  expect(await cli('preflight', outdir)).toMatchObject({ code: 0 });
  await terraformIn(outdir, { GRAFANA_AUTH: server.token }).apply();
  expect(await cli('drift', outdir)).toMatchObject({ code: 0 });
  // An update sends a folder's title with its accents composed.
  expect(JSON.stringify(server.state()).normalize()).toBe(JSON.stringify(before).normalize());
  expect(await cli('can', `service-account:${name}`, 'orgs:read', '--live')).toMatchObject({ code: 0 });
});
