/** @module-tag slow */
import { BasicRole, CustomRole, DataSource, FixedRole, Folder, ServiceAccount, Team } from 'cdktf-grafana-rbac';
import { describe, expect, it } from 'vitest';
import type { Declare } from '../../e2e/terraform';
import { connectedStandIn, connectTo, useToken } from '../../sources/live/servers';
import { containing, judge } from './setup';

const DELEGATE = 'permissions:type:delegate';
const TO_ASSIGN = ['teams', 'users'].flatMap((kind) => [
  `${kind}.roles:add ${DELEGATE}`,
  `${kind}.roles:read ${kind}:id:*`,
  `${kind}.roles:remove ${DELEGATE}`,
]);
// An owned role always has its list of holders, even an empty one.
const TO_WRITE_ROLES = ['roles:read roles:*', `roles:write ${DELEGATE}`, ...TO_ASSIGN];
const role =
  (permissions: any[], more = {}): Declare =>
  (grafana) =>
    void new CustomRole(grafana, 'Role', { name: 'custom:r', uid: 'r', permissions, ...more });

describe('delegation', () => {
  it('takes each permission of a role, on a scope that covers it', async () => {
    const server = await connectedStandIn();
    server.addDataSource({ uid: 'mimir', name: 'Mimir' });
    useToken(server, 'ci', [...TO_WRITE_ROLES, 'datasources:read datasources:*', 'reports:read reports:id:1']);
    const { lacks, missingPermissions } = await judge(server, (grafana, stack) =>
      role([
        { action: 'datasources:read', scope: 'datasources:uid:*' },
        { action: 'datasources:query', scope: DataSource.fromName(grafana, 'Mimir').scope },
        { action: 'reports:read', scope: 'reports:*' },
      ])(grafana, stack),
    );
    expect(lacks).toEqual(['datasources:query datasources:uid:mimir', 'reports:read reports:*']);
    expect(missingPermissions[0]?.neededTo).toEqual([
      'create role "custom:r"',
      'change the holders of role "custom:r"',
    ]);
  });

  it('takes what a change removes, and nothing yet for a role that stays as it is', async () => {
    const server = await connectedStandIn();
    server.putRole({ name: 'custom:r', uid: 'r', permissions: ['teams:create', 'users:create'] });
    useToken(server, 'ci', [...TO_WRITE_ROLES, 'teams:create']);
    const [kept, removed] = [{ action: 'teams:create' }, { action: 'users:create' }];
    expect((await judge(server, role([kept], { adopt: true }))).lacks).toEqual(['users:create']);
    const same = await judge(server, role([kept, removed], { adopt: true }));
    expect(same).toMatchObject({ deployable: true, mayLack: ['users:create'] });
  });

  it("takes a fixed role's permissions as this server has them", async () => {
    const server = await connectedStandIn();
    server.addTeam({ name: 'sre' });
    server.putRole({ name: 'fixed:reports:reader', permissions: ['reports.settings:read'] });
    useToken(server, 'ci', ['roles:read roles:*', 'teams:read teams:*']);
    const { lacks } = await judge(server, (grafana) => {
      FixedRole.fromName(grafana, 'fixed:reports:reader').assignTo(Team.fromName(grafana, 'sre'));
    });
    expect(lacks).toEqual(['reports.settings:read', ...TO_ASSIGN]);
  });

  it('takes the whole of an edited basic role', async () => {
    const server = await connectedStandIn({ version: 'cloud' });
    server.putRole({ name: 'basic:admin', permissions: ['teams:create'] });
    useToken(server, 'ci', TO_WRITE_ROLES);
    const edit: Declare = (grafana) =>
      void new BasicRole(grafana, 'Admin', { role: 'Admin', add: [{ action: 'reports:create' }] });
    const verdict = await judge(server, edit, { version: 'cloud', state: [] });
    expect(verdict).toMatchObject({ problems: [], lacks: ['reports:create', 'teams:create'] });
  });

  it('takes a Grafana Admin for a global role on a self-managed server', async () => {
    const server = await connectedStandIn();
    const global = role([{ action: 'teams:create' }], { global: true });
    useToken(server, 'ci', [...TO_WRITE_ROLES, 'teams:create']);
    expect((await judge(server, global)).errors).toEqual(containing('user and password of a Grafana Admin'));
    connectTo(server.url, server.basicAuth);
    expect((await judge(server, global)).deployable).toBe(true);
  });

  it('takes the right to delete what the state has and the code has dropped, without showing the state', async () => {
    const server = await connectedStandIn();
    const team = server.addTeam({ name: 'old' });
    server.addFolder({ uid: 'old', title: 'Old' });
    server.putRole({ name: 'custom:old', uid: 'old', permissions: ['users:create'] });
    server.putRole({ name: 'fixed:reports:reader', permissions: ['reports.settings:read'] });
    useToken(server, 'ci', [...TO_WRITE_ROLES, 'teams:read teams:*', 'folders:read folders:*']);
    const { lacks, output } = await judge(server, () => {}, {
      state: [
        ['grafana_team.SECRET', { name: 'SECRET', team_id: team }],
        ['grafana_folder.SECRET', { uid: 'old', title: 'SECRET' }],
        ['grafana_role.SECRET', { uid: 'old', name: 'SECRET' }],
        ['data.grafana_role.reader', { uid: 'u', name: 'fixed:reports:reader' }],
        ['grafana_role_assignment_item.SECRET', { role_uid: 'u', team_id: String(team) }],
      ],
    });
    expect(lacks).toEqual([
      'folders:delete folders:uid:old',
      'reports.settings:read',
      `roles:delete ${DELEGATE}`,
      `teams.permissions:read teams:id:${team}`,
      `teams:delete teams:id:${team}`,
      'users:create',
    ]);
    expect(output).not.toContain('SECRET');
  });

  it('takes sight of what the code has dropped', async () => {
    const server = await connectedStandIn();
    useToken(server, 'ci', []);
    const { lacks } = await judge(server, () => {}, { state: [['grafana_folder.old', { uid: 'old' }]] });
    expect(lacks).toEqual(['folders:read folders:uid:*']);
  });
});

describe('routes', () => {
  it('count a permission on a parent folder, also for a folder that is not there yet', async () => {
    const server = await connectedStandIn();
    server.addFolder({ uid: 'top', title: 'Top' });
    useToken(server, 'ci', ['folders:read folders:uid:top', 'folders.permissions:read folders:uid:top']);
    const { lacks } = await judge(server, (grafana) => {
      new Folder(grafana, 'F', { uid: 'new', title: 'New', parent: Folder.fromUid(grafana, 'top'), private: true });
    });
    expect(lacks).toEqual(['folders.permissions:write folders:uid:new', 'folders:create folders:uid:top']);
  });

  it('take a wildcard for a team that has no id yet, and a basic role as high as the one given', async () => {
    const server = await connectedStandIn();
    useToken(server, 'ci', ['serviceaccounts:read serviceaccounts:*', 'teams:read teams:id:1']);
    const { lacks, errors } = await judge(server, (grafana) => {
      new Team(grafana, 'Team', { name: 'sre', externalGroups: ['idp'] });
      new ServiceAccount(grafana, 'Account', { name: 'bot', role: 'Editor' });
    });
    expect(lacks).toEqual([
      'serviceaccounts:create',
      'teams.permissions:read teams:id:*',
      'teams.permissions:write teams:id:*',
      'teams:create',
      'teams:read teams:id:*',
    ]);
    expect(errors).toEqual(containing('the basic role Editor, and the credentials are only None'));
  });
});
