import { TerraformVariable } from 'cdktf';
import { CustomRole, DataSource, Folder, Organization, ServiceAccount, Team } from 'cdktf-grafana-rbac';
import { expect, test } from 'vitest';
import { CREATOR_GRANT, Rehearsal, type Declare } from './terraform';

// Changes of who owns an object, or of how the code names it.

test('what the code stops stating stays in Grafana: an object referred to by id, groups and default grants', async () => {
  const rehearsal = await Rehearsal.start();
  const { server } = rehearsal;
  server.addDataSource({ uid: 'mimir', name: 'Mimir' });
  await rehearsal.deploy((grafana) => {
    new Team(grafana, 'ById', { name: 'by-id' });
    new Team(grafana, 'Synced', { name: 'synced', externalGroups: ['idp'] });
    new ServiceAccount(grafana, 'Ci', { name: 'ci' });
    for (const uid of ['adopted', 'referred']) new Folder(grafana, uid, { uid, title: uid });
    DataSource.fromUid(grafana, 'mimir', { private: false });
  });
  const before = server.state();
  server.clearRequests();

  await rehearsal.deploy((grafana) => {
    Team.fromId(grafana, before.teams.find(({ name }) => name === 'by-id')!.id, 'by-id');
    new Team(grafana, 'Synced', { name: 'synced' });
    ServiceAccount.fromId(grafana, before.serviceAccounts.find(({ name }) => name === 'ci')!.id, 'ci');
    new Folder(grafana, 'adopted', { uid: 'adopted', title: 'adopted', adopt: true });
    Folder.fromUid(grafana, 'referred');
    DataSource.fromUid(grafana, 'mimir');
  });
  expect(rehearsal.writes).toEqual([]);
  expect(server.state()).toEqual(before);
});

test("a grant that takes the place of one of Grafana's defaults, and gives it back", async () => {
  const rehearsal = await Rehearsal.start();
  const grants = async (level?: 'Admin') => {
    await rehearsal.deploy((grafana) => {
      const folder = new Folder(grafana, 'Folder', { uid: 'f', title: 'F' });
      if (level) folder.grant(level, 'Editor');
    });
    return rehearsal.server.state().folders[0]!.grants;
  };
  const defaults = { ...CREATOR_GRANT, 'basic:Editor': 'Edit', 'basic:Viewer': 'View' };
  expect(await grants()).toEqual(defaults);
  expect(await grants('Admin')).toEqual({ ...defaults, 'basic:Editor': 'Admin' });
  expect(await grants()).toEqual(defaults);
});

test('a referenced role that is adopted while its holders change has exactly the new ones', async () => {
  const rehearsal = await Rehearsal.start();
  const { server } = rehearsal;
  for (const name of ['a', 'b', 'c']) server.addTeam({ name });
  server.putRole({ name: 'custom:r', uid: 'r', permissions: ['reports:create'] });
  const teams = (grafana: any, ...names: string[]) => names.map((name) => Team.fromName(grafana, name));
  await rehearsal.deploy((g) => void CustomRole.fromName(g, 'custom:r').assignTo(...teams(g, 'a', 'b')));

  server.latencyMs = 50;
  const props = { name: 'custom:r', uid: 'r', permissions: [{ action: 'reports:create' }] } as const;
  for (const adopt of [true, false]) {
    await rehearsal.deploy((g) => void new CustomRole(g, 'Role', { ...props, adopt }).assignTo(...teams(g, 'a', 'c')));
    expect(server.state().holders).toEqual({ 'custom:r': ['team:a', 'team:c'] });
  }
});

test('a role that moves to another organization leaves the first', async () => {
  const rehearsal = await Rehearsal.start();
  const { server, terraform } = rehearsal;
  const second = server.addOrganization('second');
  terraform.env.GRAFANA_AUTH = server.basicAuth;
  for (const orgId of [1, second]) server.addTeam({ name: 'a', orgId });
  const estate =
    (moved: boolean): Declare =>
    (grafana) => {
      const scope = moved ? Organization.fromId(grafana, second) : grafana;
      new CustomRole(scope, 'Role', { name: 'custom:r', uid: 'r', from: ['fixed:reports:reader'] }).assignTo(
        Team.fromName(scope, 'a'),
      );
    };
  await rehearsal.deploy(estate(false));
  // The uid is unique across organizations, so the first run may meet the role that it is still deleting.
  await rehearsal.synth(estate(true)).run(['apply', '-input=false', '-auto-approve']);
  await terraform.apply();
  expect(server.state().roles).toEqual([]);
  expect(server.state(second).roles).toMatchObject([{ uid: 'r', holders: ['team:a'] }]);
});

test('with a name, renaming the construct behind a token uid writes nothing', async () => {
  const rehearsal = await Rehearsal.start();
  const { server } = rehearsal;
  server.addTeam({ name: 'a' });
  server.addDataSource({ uid: 'x', name: 'Mimir' });
  server.addFolder({ uid: 'x', title: 'Cards' });
  const estate =
    (id: string): Declare =>
    (grafana, stack) => {
      const uid = new TerraformVariable(stack, id, { default: 'x' }).stringValue;
      DataSource.fromUid(grafana, uid, { name: 'Mimir' }).grant('Query', Team.fromName(grafana, 'a'));
      Folder.fromUid(grafana, uid, { name: 'Cards', private: true }).grant('View', Team.fromName(grafana, 'a'));
    };
  await rehearsal.deploy(estate('first'));
  expect(server.state().folders[0]!.grants).toEqual({ 'team:a': 'View' });
  server.clearRequests();
  await rehearsal.deploy(estate('second'));
  expect(rehearsal.writes).toEqual([]);
});
