/** @module-tag slow */
import { CustomRole, DataSource, FixedRole, Folder, Team, User } from 'cdktf-grafana-rbac';
import type { StandInGrafana } from 'cdktf-grafana-rbac/testing';
import { describe, expect, it } from 'vitest';
import { cli, synthesized, type Declare } from '../helpers';
import { connectedStandIn, connectTo } from '../sources/live/servers';
import { asAdmin, withToken } from '../testing/stand-in/client';

async function drift(server: StandInGrafana, declare: Declare): Promise<{ code: number; text: string }> {
  const { code, stdout, stderr } = await cli('drift', synthesized(declare, { url: server.url }), '--verbose');
  return { code, text: (stdout + stderr).replace(/\s+/g, ' ') };
}
const clean = (text = '') => ({ code: 0, text: expect.stringContaining(text) });
const drifted = (text: string) => ({ code: 1, text: expect.stringContaining(text) });

describe("a team's admins", () => {
  const withMembers =
    (...members: string[]): Declare =>
    (grafana) =>
      new Team(grafana, 'Team', { name: 'sre', members });

  it('are drift where the code lists only the members, and not where it lists nobody', async () => {
    const server = await connectedStandIn();
    server.addUser({ email: 'ann@example.com' });
    server.addTeam({ name: 'sre', admins: ['ann@example.com'] });
    expect(await drift(server, withMembers())).toEqual(drifted('ann@example.com'));
    expect(await drift(server, withMembers('ann@example.com'))).toEqual(drifted('ann@example.com'));
    expect(await drift(server, (grafana) => new Team(grafana, 'Team', { name: 'sre' }))).toEqual(clean());
  });

  it('are drift also for a synced member, who is none as a plain member', async () => {
    const server = await connectedStandIn();
    const id = server.addUser({ email: 'ann@example.com' });
    server.addTeam({ name: 'sre', externalGroups: ['ops'] });
    server.signIn({ email: 'ann@example.com', groups: ['ops'] });
    expect(await drift(server, withMembers())).toEqual(clean());
    await asAdmin(server)(`PUT /teams/1/members/${id}`, { permission: 4 });
    expect(await drift(server, withMembers())).toEqual(drifted('ann@example.com'));
  });

  it('may include the user who deploys', async () => {
    const server = await connectedStandIn({ adminEmail: 'terraform@example.com' });
    await asAdmin(server)('POST /teams', { name: 'sre' });
    connectTo(server.url, server.basicAuth);
    expect(await drift(server, withMembers())).toEqual(
      clean('terraform@example.com an admin of the teams that it created'),
    );
  });
});

describe("a creator's grant on a folder", () => {
  const folder =
    (isPrivate = false): Declare =>
    (grafana) =>
      new Folder(grafana, 'Folder', { uid: 'f', title: 'F', private: isPrivate });

  it.each([
    [false, false, true],
    [false, true, true],
    [true, false, true],
    [true, true, false],
  ])(
    'with private: %s, of an Editor that may read itself: %s, is expected: %s',
    async (isPrivate, reads, isExpected) => {
      const server = await connectedStandIn({ version: '12.3' });
      const { token } = server.addServiceAccount({
        name: 'ci',
        role: 'Editor',
        permissions: reads ? ['serviceaccounts:read serviceaccounts:*'] : undefined,
      });
      await withToken(server, token)('POST /folders', { uid: 'f', title: 'F' });
      if (isPrivate) server.setGrants({ folder: 'f' }, { 'service-account:ci': 'Admin' });
      connectTo(server.url, server.token);
      const { text } = await drift(server, folder(isPrivate));
      expect(text.includes('service account ci Admin of the folders that it created: F')).toBe(isExpected);
      expect(text.includes('service account ci has Admin on folder F')).toBe(!isExpected);
    },
  );

  it('is drift for an account that did not make it', async () => {
    const server = await connectedStandIn();
    server.addServiceAccount({ name: 'other', role: 'None' });
    await withToken(server, server.token)('POST /folders', { uid: 'f', title: 'F' });
    expect(await drift(server, folder())).toEqual(clean());
    server.setGrants({ folder: 'f' }, { ...server.state().folders[0]!.grants, 'service-account:other': 'Admin' });
    expect(await drift(server, folder())).toEqual(drifted('service account other has Admin'));
  });
});

describe('what others manage', () => {
  it("takes a plugin's folder and basic-role permissions as they are, with a note", async () => {
    const server = await connectedStandIn();
    const given = 'folders:read folders:uid:slo-app';
    server.putRole({ name: 'plugins:slo-app:reader', permissions: [given] });
    server.putRole({ name: 'basic:viewer', permissions: [...server.state().basicRoles.Viewer.permissions, given] });
    server.addFolder({ uid: 'slo-app', title: 'SLO' });
    expect(await drift(server, () => {})).toEqual(
      clean('The grants of the plugin slo-app on its folders are not compared: SLO'),
    );
  });

  it('expects only the default grants on a folder of Git Sync', async () => {
    const server = await connectedStandIn();
    server.addFolder({ uid: 'git', title: 'Git', managedBy: 'repo' });
    expect(await drift(server, () => {})).toEqual(clean('Git Sync'));
    server.setGrants({ folder: 'git' }, { 'basic:Viewer': 'Admin' });
    expect(await drift(server, () => {})).toEqual(drifted('every Viewer has Admin'));
  });
});

it.each([
  ['team sync', 'team sync'],
  ['data source grants', 'data source grants'],
  ['roles', 'role API'],
] as const)('without a licence for %s, says so and reports nothing as absent', async (feature, name) => {
  const server = await connectedStandIn({ unlicensed: [feature] });
  server.addTeam({ name: 'sre', externalGroups: ['ops'] });
  server.addDataSource({ uid: 'ledger', name: 'Ledger' });
  server.setGrants({ dataSource: 'ledger' }, { 'team:sre': 'Query' });
  server.setHolders({ role: 'fixed:reports:reader', holders: ['team:sre'] });
  const declare: Declare = (grafana) => {
    const team = new Team(grafana, 'Team', { name: 'sre', externalGroups: ['ops'] });
    DataSource.fromUid(grafana, 'ledger', { private: true }).grant('Query', team);
    FixedRole.fromName(grafana, 'fixed:reports:reader').assignTo(team);
  };
  const { code, stdout } = await cli('drift', synthesized(declare, { url: server.url }), '--format', 'json');
  expect([code, JSON.parse(stdout)]).toMatchObject([
    1,
    { widening: false, unclear: [{ text: `The server has no ${name}, which the code needs. Check its licence.` }] },
  ]);
  expect((await drift(server, declare)).text).not.toContain('cannot');
});

it('notes the optional references that are missing, and reports the others', async () => {
  const server = await connectedStandIn();
  server.addTeam({ name: 'sre' });
  server.putRole({ name: 'reader', uid: 'reader', permissions: ['orgs:read'] });
  const referring =
    (optional: boolean): Declare =>
    (grafana) => {
      const gone = Team.fromName(grafana, 'gone', { optional });
      const team = new Team(grafana, 'Team', {
        name: 'sre',
        members: [User.fromEmail(grafana, 'left@example.com', { optional })],
      });
      Folder.fromUid(grafana, 'old', { optional }).grant('View', team);
      const permissions = [
        { action: 'orgs:read' },
        { action: 'teams:read', scope: gone.scope },
        { action: 'datasources:query', scope: DataSource.fromName(grafana, 'Ledger', { optional }).scope },
      ] as const;
      new CustomRole(grafana, 'Role', { name: 'reader', uid: 'reader', permissions }).assignTo(gone);
    };
  expect(await drift(server, referring(true))).toEqual(
    clean('so they are given nothing: team gone, user left@example.com, data source Ledger and folder old'),
  );
  expect(await drift(server, referring(false))).toEqual(drifted('The team gone is not in Grafana'));
});
