import { TerraformVariable } from 'cdktf';
import {
  AlertingFolderRole,
  CustomRole,
  DataSource,
  FixedRole,
  Folder,
  ServiceAccount,
  Team,
  User,
} from 'cdktf-grafana-rbac';
import { Construct } from 'constructs';
import { expect, test } from 'vitest';
import { reviewOf } from '../helpers';
import { Rehearsal, type Declare } from './terraform';
import { hasProvider, testFrom } from './tools';

const EXPLORER = 'fixed:datasources:explorer';

test('a first deploy, each kind of change, and destroy', async () => {
  const rehearsal = await Rehearsal.start();
  const { server } = rehearsal;
  server.addTeam({ name: 'sre' });
  server.addUser({ email: 'oncall@example.com' });
  server.addDataSource({ uid: 'mimir-1', name: 'Mimir' });
  const untouched = server.state();

  const estate =
    (actions: any[], holders: string[] | undefined): Declare =>
    (grafana) => {
      const everybody: any = {
        payments: new Team(grafana, 'Payments', {
          name: 'payments',
          members: ['oncall@example.com'],
          externalGroups: ['idp-payments'],
        }),
        ci: new ServiceAccount(grafana, 'Ci', { name: 'ci' }),
        sre: Team.fromName(grafana, 'sre'),
        oncall: User.fromEmail(grafana, 'oncall@example.com'),
      };
      const folder = new Folder(grafana, 'Folder', { uid: 'payments', title: 'Payments', private: true }).grant(
        'View',
        everybody.sre,
        everybody.ci,
      );
      const cards = new Folder(grafana, 'Cards', { uid: 'cards', title: 'Cards', parent: folder }).grant(
        'Edit',
        everybody.payments,
      );
      const mimir = DataSource.fromName(grafana, 'Mimir').grant('Query', everybody.payments);
      new AlertingFolderRole(grafana, 'Alerts', { folder: cards, access: 'provision', dataSources: [mimir] }).assignTo(
        everybody.ci,
      );
      const chosen = holders?.map((name) => everybody[name]);
      FixedRole.fromName(grafana, EXPLORER).assignTo(...(chosen ?? []));
      if (chosen)
        new CustomRole(grafana, 'Role', {
          name: 'custom:role',
          permissions: actions.map((action) => ({ action })),
        }).assignTo(...chosen);
    };
  const role = () => server.state().roles.find(({ name }) => name === 'custom:role');

  const first = await rehearsal.synth(estate(['orgs:read'], ['payments', 'sre'])).plan();
  const review = await reviewOf(first.path);
  expect(review.unclear).toEqual([]);
  expect(review.gains['team:payments']).toEqual(
    expect.arrayContaining([
      'orgs:read',
      'alert.rules:write folders:uid:cards',
      'datasources:query datasources:uid:mimir-1',
    ]),
  );
  expect(review.gains['team:sre']).toEqual(
    expect.arrayContaining(['orgs:read', 'datasources:explore', 'folders:read folders:uid:payments']),
  );
  expect(review.gains['service-account:ci']).toContain('alert.provisioning.provenance:write');
  expect(Object.keys(review.gains).sort()).toEqual([
    'group:idp-payments',
    'service-account:ci',
    'team:payments',
    'team:sre',
    'user:oncall@example.com',
  ]);

  await rehearsal.terraform.apply();
  expect(server.state()).toMatchObject({
    holders: {
      [EXPLORER]: ['team:payments', 'team:sre'],
      'custom:role': ['team:payments', 'team:sre'],
      'custom:alerting:cards:provision': ['service-account:ci'],
    },
    teams: [
      { name: 'payments', members: ['user:oncall@example.com'], externalGroups: ['idp-payments'] },
      { name: 'sre' },
    ],
  });
  // Since 12.3, Grafana gives the creator of a nested folder no grant.
  expect(server.state().folders).toEqual([
    { uid: 'cards', title: 'Cards', parent: 'payments', grants: { 'team:payments': 'Edit' } },
    { uid: 'payments', title: 'Payments', grants: { 'service-account:ci': 'View', 'team:sre': 'View' } },
  ]);
  expect(server.state().dataSources[0]!.grants).toEqual({
    'basic:Editor': 'Query',
    'basic:Viewer': 'Query',
    'team:payments': 'Query',
  });
  expect(server.state().roles[0]!.permissions).toContain('datasources:query datasources:uid:mimir-1');
  expect(await reviewOf((await rehearsal.terraform.plan()).path)).toMatchObject({ changed: false });

  await rehearsal.deploy(estate(['orgs:read', 'reports:create'], ['payments', 'sre']));
  expect(role()!.permissions).toEqual(['orgs:read', 'reports:create']);
  await rehearsal.deploy(estate(['reports:create'], ['payments', 'sre']));
  expect(role()!.permissions).toEqual(['reports:create']);

  const all = ['service-account:ci', 'team:payments', 'team:sre', 'user:oncall@example.com'];
  await rehearsal.deploy(estate(['reports:create'], ['payments', 'sre', 'oncall', 'ci']));
  expect(server.state().holders).toMatchObject({ 'custom:role': all, [EXPLORER]: all });

  const fewer = await reviewOf((await rehearsal.synth(estate(['reports:create'], ['payments'])).plan()).path);
  expect(fewer.gains).toEqual({});
  expect(fewer.losses).toEqual({
    'service-account:ci': ['datasources:explore', 'reports:create'],
    'team:sre': ['datasources:explore', 'reports:create'],
  });
  await rehearsal.terraform.apply();
  expect(server.state().holders).toMatchObject({ 'custom:role': ['team:payments'], [EXPLORER]: ['team:payments'] });

  await rehearsal.deploy(estate(['reports:create'], []));
  expect(Object.keys(server.state().holders)).toEqual(['custom:alerting:cards:provision']);
  await rehearsal.deploy(estate(['reports:create'], ['sre']));
  await rehearsal.deploy(estate([], undefined));
  expect(role()).toBeUndefined();

  await rehearsal.terraform.succeed('destroy', '-auto-approve');
  expect(server.state()).toEqual(untouched);
});

test('moving, renaming and reordering constructs writes nothing', async () => {
  const rehearsal = await Rehearsal.start();
  const estate = (scope: Construct, prefix: string, names: string[]) => {
    for (const name of names) {
      const team = new Team(scope, `${prefix}Team${name}`, { name });
      const folder = new Folder(scope, `${prefix}Folder${name}`, { uid: name, title: name }).grant('Edit', team);
      new AlertingFolderRole(scope, `${prefix}Role${name}`, { folder, access: 'read' }).assignTo(team);
      FixedRole.fromName(scope, EXPLORER).assignTo(team);
    }
  };
  await rehearsal.deploy((grafana) => estate(grafana, '', ['a', 'b']));
  const deployed = rehearsal.server.state();
  rehearsal.server.clearRequests();

  await rehearsal.deploy((grafana) => estate(new Construct(grafana, 'Group'), 'New', ['b', 'a']));
  // A new id for the instance is a new provider configuration, which Terraform refuses until `name` has the old one.
  const renamed = await rehearsal
    .synth((grafana) => estate(grafana, '', ['a', 'b']), 'main')
    .run(['apply', '-auto-approve']);
  expect(renamed.output).toContain('Provider configuration not present');
  await rehearsal.synth((grafana) => estate(grafana, '', ['a', 'b']), 'main', { name: 'grafana' }).apply();

  expect(rehearsal.writes).toEqual([]);
  expect(rehearsal.server.state()).toEqual(deployed);
});

test('a team, account or role that says what it was is renamed in place', async () => {
  const rehearsal = await Rehearsal.start();
  const { server } = rehearsal;
  server.addUser({ email: 'a@example.com' });
  const estate =
    (name: string, earlier: string[]): Declare =>
    (grafana) => {
      const team = new Team(grafana, 'Team', {
        name,
        renamedFrom: earlier,
        members: ['a@example.com'],
        externalGroups: ['idp'],
      });
      const account = new ServiceAccount(grafana, 'Account', { name, renamedFrom: earlier });
      const renamedFrom = earlier[0] && `custom:${earlier[0]}`;
      new CustomRole(grafana, 'Role', {
        name: `custom:${name}`,
        renamedFrom,
        permissions: [{ action: 'orgs:read' }],
      }).assignTo(team, account);
      FixedRole.fromName(grafana, EXPLORER).assignTo(team, account);
      new Folder(grafana, 'Folder', { uid: 'f', title: 'F' }).grant('View', team, account);
    };
  await rehearsal.deploy(estate('one', []));
  const before = server.state();

  for (const [name, ...earlier] of [
    ['two', 'one'],
    ['three', 'one', 'two'],
  ]) {
    server.clearRequests();
    expect(await reviewOf((await rehearsal.synth(estate(name!, earlier)).plan()).path)).toMatchObject({
      changed: false,
    });
    await rehearsal.terraform.apply();
    const holders = [`service-account:${name}`, `team:${name}`];
    expect(server.state().teams).toEqual([{ ...before.teams[0], name }]);
    expect(server.state().roles).toEqual([{ ...before.roles[0], name: `custom:${name}`, holders }]);
    expect(server.state().holders[EXPLORER]).toEqual(holders);
    expect(server.state().folders[0]!.grants).toMatchObject({ [holders[0]!]: 'View', [holders[1]!]: 'View' });
    expect(rehearsal.writes.filter((write) => /^(DELETE|POST)/.test(write))).toEqual([]);
  }
});

test("others' holders of a fixed role survive, and holders added by hand to our role do not", async () => {
  const rehearsal = await Rehearsal.start();
  const { server } = rehearsal;
  for (const name of ['ours', 'theirs']) server.addTeam({ name });
  server.setHolders({ role: EXPLORER, holders: ['team:theirs'] });
  const estate: Declare = (grafana) => {
    FixedRole.fromName(grafana, EXPLORER).assignTo(Team.fromName(grafana, 'ours'));
    new CustomRole(grafana, 'Held', { name: 'custom:held', permissions: [{ action: 'orgs:read' }] }).assignTo(
      Team.fromName(grafana, 'ours'),
    );
    new CustomRole(grafana, 'Unheld', { name: 'custom:unheld', permissions: [{ action: 'orgs:read' }] });
  };
  await rehearsal.deploy(estate);
  server.setHolders({ role: 'custom:held', holders: ['team:ours', 'team:theirs'] });
  server.setHolders({ role: 'custom:unheld', holders: ['team:theirs'] });
  await rehearsal.deploy(estate);
  expect(server.state().holders).toEqual({ [EXPLORER]: ['team:ours', 'team:theirs'], 'custom:held': ['team:ours'] });

  await rehearsal.terraform.succeed('destroy', '-auto-approve');
  expect(server.state().holders).toEqual({ [EXPLORER]: ['team:theirs'] });
});

test('whatever is replaced has its holders back after the same apply', async () => {
  const rehearsal = await Rehearsal.start();
  const addresses: Record<string, string> = {};
  const estate =
    (global: boolean): Declare =>
    (grafana) => {
      const team = new Team(grafana, 'Team', { name: 'a' });
      const role = new CustomRole(grafana, 'Role', {
        name: 'custom:role',
        global,
        permissions: [{ action: 'orgs:read' }],
      }).assignTo(team);
      FixedRole.fromName(grafana, EXPLORER).assignTo(team);
      const closed = new Folder(grafana, 'Closed', { uid: 'closed', title: 'Closed', private: true }).grant(
        'Edit',
        team,
      );
      const open = new Folder(grafana, 'Open', { uid: 'open', title: 'Open' }).grant('Edit', team);
      Object.assign(addresses, {
        team: team.resource.address,
        role: role.resource.address,
        closed: closed.resource.address,
        open: open.resource.address,
      });
    };
  const access = () => ({ holders: rehearsal.server.state().holders, folders: rehearsal.server.state().folders });
  await rehearsal.deploy(estate(false));
  const expected = access();
  expect(expected.holders).toEqual({ 'custom:role': ['team:a'], [EXPLORER]: ['team:a'] });

  await rehearsal.deploy(estate(true));
  expect(rehearsal.server.state().roles[0]!.global).toBe(true);
  expect(access()).toEqual(expected);
  const lists = [
    addresses.role!.replace('grafana_role', 'grafana_role_assignment'),
    addresses.closed!.replace('grafana_folder', 'grafana_folder_permission'),
  ];
  for (const address of [...Object.values(addresses), ...lists]) {
    rehearsal.server.clearRequests();
    await rehearsal.terraform.apply(`-replace=${address}`);
    expect(rehearsal.writes.length, address).toBeGreaterThan(1);
    expect(access(), address).toEqual(expected);
  }
});

test('an owned object that becomes a reference is let go, not deleted', async () => {
  const rehearsal = await Rehearsal.start();
  await rehearsal.deploy((grafana) => {
    const team = new Team(grafana, 'Team', { name: 'a', externalGroups: ['idp'] });
    new CustomRole(grafana, 'Role', { name: 'custom:role', permissions: [{ action: 'orgs:read' }] }).assignTo(
      team,
      new ServiceAccount(grafana, 'Ci', { name: 'ci' }),
    );
    new Folder(grafana, 'Folder', { uid: 'f', title: 'F', private: true }).grant('View', team);
  });
  const owned = rehearsal.server.state();
  await rehearsal.deploy((grafana) => {
    CustomRole.fromName(grafana, 'custom:role').assignTo(
      Team.fromName(grafana, 'a'),
      ServiceAccount.fromName(grafana, 'ci'),
    );
    Folder.fromUid(grafana, 'f', { private: true }).grant('View', Team.fromName(grafana, 'a'));
  });
  expect(rehearsal.server.state()).toEqual(owned);
});

testFrom('4.36.0')('an existing role, team, account and folder are adopted without being made again', async () => {
  const rehearsal = await Rehearsal.start();
  const { server } = rehearsal;
  server.addUser({ email: 'a@example.com' });
  server.addTeam({ name: 'old', email: 'old@example.com', members: ['a@example.com'], externalGroups: ['idp'] });
  server.addServiceAccount({ name: 'ci', role: 'Viewer' });
  server.addFolder({ uid: 'f', title: 'F' });
  server.setGrants({ folder: 'f' }, { 'team:old': 'Edit' });
  server.putRole({ name: 'Hand made', uid: 'hand', permissions: ['orgs:read'] });
  server.setHolders({ role: 'Hand made', holders: ['service-account:ci', 'team:old'] });
  server.setHolders({ role: EXPLORER, holders: ['team:old'] });
  const before = server.state();
  const estate =
    (name: string): Declare =>
    (grafana) => {
      const team = new Team(grafana, 'Team', { name, renamedFrom: 'old', adopt: true, externalGroups: ['idp'] });
      const account = new ServiceAccount(grafana, 'Ci', { name: 'ci', role: 'Viewer', adopt: true });
      new Folder(grafana, 'Folder', { uid: 'f', title: 'F', private: true, adopt: true }).grant('Edit', team);
      new CustomRole(grafana, 'Role', {
        name: 'Hand made',
        uid: 'hand',
        adopt: true,
        permissions: [{ action: 'orgs:read' }],
      }).assignTo(team, account);
      FixedRole.fromName(grafana, EXPLORER).adoptHolders(team);
    };

  const plan = await rehearsal.synth(estate('old')).plan();
  expect(plan.json.resource_changes.filter(({ change }: any) => !change.importing)).toEqual([]);
  expect(await reviewOf(plan.path)).toMatchObject({ changed: false });
  await rehearsal.terraform.apply();
  expect(server.state()).toEqual(before);

  await rehearsal.deploy(estate('new'));
  expect(server.state().teams).toEqual([{ ...before.teams[0], name: 'new' }]);
  expect(rehearsal.writes.filter((write) => /^(DELETE|POST)/.test(write))).toEqual([]);
});

test('names arrive unchanged, and tokens still resolve', async () => {
  const rehearsal = await Rehearsal.start();
  const names = [
    'say "hi" \\ back',
    '${var.secret}',
    '$${x} %%{y}',
    '%{ if true }x%{ endif }',
    'Équipe qualité',
    '支払いチーム',
    'a b',
    'A B',
    '1e5',
    '__proto__',
  ];
  for (const name of names) rehearsal.server.addTeam({ name: `old ${name}` });
  await rehearsal.deploy((grafana, stack) => {
    const suffix = new TerraformVariable(stack, 'suffix', { default: 'resolved' }).stringValue;
    names.forEach((name, index) => {
      const team = new Team(grafana, `Team${index}`, { name, externalGroups: [name] });
      const holders = [team, Team.fromName(grafana, `old ${name}`)];
      const permissions = [{ action: 'teams:read' as const, scope: team.scope }];
      new CustomRole(grafana, `Role${index}`, { name, description: `${name}\n$${suffix}`, permissions }).assignTo(
        ...holders,
      );
      new Folder(grafana, `Folder${index}`, { uid: `f${index}`, title: name, private: true });
    });
  });
  const { teams, roles, folders } = rehearsal.server.state();
  for (const [index, name] of names.entries()) {
    const team = teams.find((candidate) => candidate.name === name)!;
    expect(team.externalGroups).toEqual([name]);
    expect(roles.find((role) => role.name === name)).toMatchObject({
      description: `${name}\n$resolved`,
      permissions: [`teams:read teams:id:${team.id}`],
      holders: [`team:${name}`, `team:old ${name}`].sort(),
    });
    expect(folders[index]!.title).toBe(name);
  }
});

test.each(['a dashboard', 'an alert rule'])('a folder that holds %s is not destroyed', async (content) => {
  const rehearsal = await Rehearsal.start();
  await rehearsal.deploy((grafana) => void new Folder(grafana, 'Folder', { uid: 'f', title: 'F' }));
  if (content === 'a dashboard') rehearsal.server.addDashboard({ uid: 'd', title: 'D', folder: 'f' });
  else rehearsal.server.addAlertRule({ folder: 'f' });
  const output = await rehearsal.refused(() => {}, 'apply');
  if (content === 'a dashboard') expect(output).toContain('folder f is not empty');
  expect(rehearsal.server.state()).toMatchObject({
    folders: [{ uid: 'f' }],
    dashboards: content === 'a dashboard' ? ['d'] : [],
  });
});

test('a reference to what Grafana lacks fails the plan, by name', async () => {
  const rehearsal = await Rehearsal.start();
  const output = await rehearsal.refused((grafana) => {
    Folder.fromUid(grafana, 'no-folder').grant(
      'View',
      Team.fromName(grafana, 'no-team'),
      Team.fromName(grafana, 'nor-this'),
    );
    DataSource.fromUid(grafana, 'no-source');
    new Team(grafana, 'Team', { name: 'a', members: ['nobody@example.com'] });
  });
  for (const missing of [
    hasProvider('4.36.0') ? 'Team.fromName("no-team"), Team.fromName("nor-this")' : 'no team with name "no-team"',
    'Folder.fromUid("no-folder")',
    'no-source',
    'nobody@example.com',
  ])
    expect(output).toContain(missing);
  expect(rehearsal.writes).toEqual([]);
});
