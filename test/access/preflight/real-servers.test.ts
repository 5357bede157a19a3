/** @module-tag slow */
import { BasicRole, DataSource, FixedRole, Folder, Team, User } from 'cdktf-grafana-rbac';
import { describe, expect, it } from 'vitest';
import type { Declare } from '../../e2e/terraform';
import { alter, connectedStandIn, connectTo } from '../../sources/live/servers';
import { containing, judge, type StateEntry } from './setup';

describe('the licence', () => {
  const everything: Declare = (grafana) => {
    const team = new Team(grafana, 'Team', { name: 'sre', externalGroups: ['ops'] });
    DataSource.fromUid(grafana, 'ledger').grant('Query', team);
    FixedRole.fromName(grafana, 'fixed:reports:reader').assignTo(team);
  };
  const cases = [
    ['team sync', 'no team sync. Take the team sync out'],
    ['data source grants', 'no data source grants. Take the data source grants out'],
    ['roles', 'no role API. Take the role assignments out'],
  ] as const;

  it.each(cases)('without %s, refuses that part alone', async (feature, message) => {
    const server = await connectedStandIn({ unlicensed: [feature] });
    server.addDataSource({ uid: 'ledger', name: 'Ledger' });
    expect((await judge(server, everything)).errors).toEqual(containing(message));
  });

  it.each(cases)('is not believed where it lists %s and the route is refused', async (feature, message) => {
    const server = await connectedStandIn({ unlicensed: [feature] });
    server.addDataSource({ uid: 'ledger', name: 'Ledger' });
    server.addTeam({ name: 'other' });
    const licenseInfo = { enabledFeatures: { accesscontrol: true, teamsync: true, dspermissions: true } };
    await alter(server, ({ pathname }, body) =>
      pathname.endsWith('/settings') ? { ...body, licenseInfo } : undefined,
    );
    expect((await judge(server, everything)).errors).toEqual(containing(message));
  });

  it('passes data source grants on a server without a role API', async () => {
    const server = await connectedStandIn({ unlicensed: ['roles'] });
    server.addDataSource({ uid: 'ledger', name: 'Ledger' });
    const verdict = await judge(server, (grafana) => DataSource.fromUid(grafana, 'ledger').grant('Edit', 'Editor'));
    expect([verdict.deployable, verdict.problems]).toEqual([true, []]);
  });
});

describe('an Editor token that creates a folder', () => {
  it.each([
    ['11.1', false, false],
    ['11.2', false, true],
    ['13.0', false, true],
    ['13.0', true, true],
    ['11.1', true, false],
  ])('on %s, with private: %s, can deploy: %s', async (version, isPrivate, deployable) => {
    const server = await connectedStandIn({ version });
    connectTo(server.url, server.addServiceAccount({ name: 'ci', role: 'Editor' }).token);
    const declare: Declare = (grafana) => new Folder(grafana, 'Folder', { uid: 'f', title: 'F', private: isPrivate });
    const verdict = await judge(server, declare, { version });
    expect(verdict.deployable).toBe(deployable);
    expect(verdict.warnings).toEqual(
      isPrivate && deployable ? containing('will stay Admin of private folder "f"') : [],
    );
  });
});

it('warns of owning, or granting on, a folder that Git Sync or a plugin manages', async () => {
  const server = await connectedStandIn();
  server.addFolder({ uid: 'git', title: 'Git', managedBy: 'repo' });
  server.addFolder({ uid: 'k6-app', title: 'k6' });
  const { warnings } = await judge(server, (grafana) => {
    new Folder(grafana, 'Git', { uid: 'git', title: 'Git', adopt: true });
    Folder.fromUid(grafana, 'k6-app').grant('View', 'Viewer');
  });
  expect(warnings).toEqual(
    containing(
      'owns folder "git", which Git Sync manages',
      'grants on folder "k6-app", which the plugin k6-app manages',
    ),
  );
});

it('says that the user is no member of its organization, and lists no permissions for it', async () => {
  const server = await connectedStandIn({ adminEmail: 'me@example.com' });
  server.removeUser({ email: 'me@example.com' });
  connectTo(server.url, server.basicAuth);
  const { errors, lacks } = await judge(server, (grafana) => new Team(grafana, 'Team', { name: 'sre' }));
  expect([errors, lacks]).toEqual([
    containing('organization 1, of which the user of GRAFANA_AUTH is not a member'),
    [],
  ]);
});

describe('a reference to what was deleted', () => {
  it('is an error that names the construct and the edit', async () => {
    const { errors } = await judge(await connectedStandIn(), (grafana) => {
      new Team(grafana, 'Team', { name: 'sre', members: ['left@example.com'] });
      Folder.fromUid(grafana, 'old').grant(
        'View',
        Team.fromName(grafana, 'gone'),
        User.fromEmail(grafana, 'ann@example.com'),
      );
      DataSource.fromName(grafana, 'Ledger').grant('Edit', 'Editor');
    });
    expect(errors.map((message) => /remove (.*) and its uses, or write optional: true/.exec(message)?.[1])).toEqual([
      'Team.fromName("gone")',
      'User.fromEmail("ann@example.com")',
      'User.fromEmail("left@example.com"), or its email, from team "sre",',
      'DataSource.fromName("Ledger")',
      'Folder.fromUid("old")',
    ]);
  });
});

it('warns of an optional reference that is missing, and says where Terraform must be told', async () => {
  const optional = { optional: true };
  const { deployable, warnings } = await judge(await connectedStandIn(), (grafana) => {
    const holders = [Team.fromName(grafana, 'gone', optional), User.fromEmail(grafana, 'ann@example.com', optional)];
    Folder.fromUid(grafana, 'old', optional).grant('View', ...holders);
    DataSource.fromName(grafana, 'Ledger', optional).grant('Edit', 'Editor');
  });
  expect([deployable, warnings.map((message) => message.replace(/.*It is optional, /, ''))]).toEqual([
    true,
    [
      'so the deploy skips it.',
      'but the plan fails unless the Terraform variable grafana_rbac_missing lists "grafana/user:ann@example.com".',
      'but the plan fails unless the Terraform variable grafana_rbac_missing lists "grafana/data-source:Ledger".',
      'so the deploy skips it.',
    ],
  ]);
});

it.each([
  ['terraform@example.com', false, false],
  ['terraform@example.com', true, true],
  ['admin@localhost', false, true],
])('as the user %s, a team that exists (%s) can be deployed: %s', async (adminEmail, exists, deployable) => {
  const server = await connectedStandIn({ adminEmail });
  if (exists) server.addTeam({ name: 'sre' });
  connectTo(server.url, server.basicAuth);
  const { errors } = await judge(server, (grafana) => new Team(grafana, 'Team', { name: 'sre', adopt: exists }));
  expect(errors).toEqual(deployable ? [] : containing('fails with "inconsistent result". Create teams with a service'));
});

describe('an old release, whatever version the code declares', () => {
  const team: Declare = (grafana) => new Team(grafana, 'Team', { name: 'sre' });
  const closed: Declare = (grafana) => new Folder(grafana, 'Folder', { uid: 'new', title: 'New', private: true });
  const state: StateEntry[] = [['grafana_folder.grafana_old', { uid: 'old', title: 'Old' }]];

  it.each<[string, string, Declare, object, string?]>([
    ['10.0', 'a team', team, {}, 'gives a team no uid'],
    ['10.0', 'a team and legacyProvider', team, { legacyProvider: true }],
    ['10.1', 'a team', team, {}],
    ['9.2', 'a private folder', closed, {}, 'folder "new" would stay open'],
    ['9.3', 'a private folder', closed, {}],
    ['10.1', 'a dropped folder', () => {}, { state }, 'Delete folder "old" in Grafana first'],
    ['10.2', 'a dropped folder', () => {}, { state }],
  ])('%s, with %s', async (version, _, declare, props, ...messages) => {
    const server = await connectedStandIn({ version });
    server.addFolder({ uid: 'old', title: 'Old' });
    expect((await judge(server, declare, props)).errors).toEqual(
      containing(...messages.filter((each) => each !== undefined)),
    );
  });
});

describe('a basic role without its record', () => {
  const edited =
    (adopt = false): Declare =>
    (grafana) =>
      new BasicRole(grafana, 'Admin', { role: 'Admin', add: [{ action: 'users:create' }], adopt });

  async function serverWith(isEdited: boolean, description = '') {
    const server = await connectedStandIn();
    const defaults = server.state().basicRoles.Admin.permissions;
    const permissions = [...defaults, 'users:create'];
    server.putRole({ name: 'basic:admin', description, permissions: isEdited ? permissions : defaults });
    const stored = permissions.map((key) => ({ action: key.split(' ')[0], scope: key.split(' ')[1] ?? '' }));
    const state: StateEntry[] = [
      [
        'grafana_role.grafana_basic_admin',
        { uid: 'basic_admin', name: 'basic:admin', global: true, permissions: stored },
      ],
    ];
    return { server, state };
  }

  it.each([true, false])('is an error where the state shows the edit (still in the role: %s)', async (isEdited) => {
    const { server, state } = await serverWith(isEdited);
    expect((await judge(server, edited(), { state })).errors).toEqual(containing('The record of edits is gone'));
    expect((await judge(server, edited(true), { state })).problems).toEqual([]);
  });

  it('is a warning where only the server shows the edit, or the code has dropped it', async () => {
    const { server, state } = await serverWith(true);
    const emptied: Declare = (grafana) => new BasicRole(grafana, 'Admin', { role: 'Admin' });
    expect((await judge(server, edited())).warnings).toEqual(containing('the record is lost'));
    expect((await judge(server, emptied, { state })).warnings).toEqual(containing('the record is lost'));
  });

  it('is a warning after a reset of the role, where no state is given', async () => {
    const { server } = await serverWith(false);
    expect((await judge(server, edited())).warnings).toEqual(containing('Unless this deploy is the first'));
  });

  it('is nothing before the first deploy, or with a record', async () => {
    expect((await judge((await serverWith(false)).server, edited(), { state: [] })).problems).toEqual([]);
    const { server, state } = await serverWith(true, '[grafana-rbac v1 {"added":["users:create"],"removed":[]}]');
    expect((await judge(server, edited(), { state })).problems).toEqual([]);
  });
});
