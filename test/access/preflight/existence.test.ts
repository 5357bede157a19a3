/** @module-tag slow */
import { TerraformVariable } from 'cdktf';
import {
  BasicRole,
  CustomRole,
  DataSource,
  FixedRole,
  Folder,
  Organization,
  ServiceAccount,
  Team,
  User,
} from 'cdktf-grafana-rbac';
import { describe, expect, it } from 'vitest';
import type { Declare } from '../../e2e/terraform';
import { connectedStandIn, connectTo, useToken } from '../../sources/live/servers';
import { containing, judge, type StateEntry } from './setup';

const references: Declare = (grafana) => {
  const team = Team.fromName(grafana, 'sre');
  Folder.fromUid(grafana, 'ops').grant('View', team, User.fromEmail(grafana, 'Ann@example.com'));
  DataSource.fromName(grafana, 'Mimir').grant('Query', ServiceAccount.fromName(grafana, 'ci'));
  CustomRole.fromName(grafana, 'custom:theirs').assignTo(Team.fromId(grafana, 1));
};
const owned =
  (adopt: boolean): Declare =>
  (grafana) => {
    new Team(grafana, 'Team', { name: 'sre', adopt });
    new ServiceAccount(grafana, 'Account', { name: 'ci', role: 'Viewer', adopt });
    new Folder(grafana, 'Folder', { uid: 'ops', title: 'Ops', adopt });
    new CustomRole(grafana, 'Role', { name: 'custom:theirs', uid: 'theirs', from: ['fixed:teams:creator'], adopt });
  };

async function seeded() {
  const server = await connectedStandIn();
  const team = server.addTeam({ name: 'sre' });
  const account = server.addServiceAccount({ name: 'ci' }).id;
  server.addFolder({ uid: 'ops', title: 'Ops' });
  server.addDataSource({ uid: 'mimir', name: 'Mimir' });
  server.putRole({ name: 'custom:theirs', uid: 'theirs', permissions: ['teams:create'] });
  return { server, team, account };
}

describe('references', () => {
  it('are each reported when the server lacks them', async () => {
    const { errors, deployable } = await judge(await connectedStandIn(), references);
    expect(deployable).toBe(false);
    expect(errors.map((message) => /refers to (.*), which does not exist\./.exec(message)?.[1]).sort()).toEqual([
      'data source "Mimir"',
      'folder "ops"',
      'role "custom:theirs"',
      'service account "ci"',
      'team "#1"',
      'team "sre"',
      'user "Ann@example.com"',
    ]);
  });

  it('match in exact case, as the provider does', async () => {
    const { server } = await seeded();
    server.addUser({ email: 'ann@example.com' });
    expect((await judge(server, references)).errors).toEqual(containing('Did you mean "ann@example.com"?'));
    server.addUser({ email: 'Ann@example.com' });
    expect(await judge(server, references)).toMatchObject({ deployable: true, problems: [], missingPermissions: [] });
  });

  it('are not called missing when the token cannot look', async () => {
    const { server } = await seeded();
    useToken(server, 'weak', []);
    const { errors, lacks, unchecked } = await judge(server, references);
    expect(errors).toEqual([]);
    expect(lacks).toEqual(
      expect.arrayContaining(['teams:read teams:id:*', 'folders:read folders:uid:ops', 'roles:read roles:uid:*']),
    );
    expect(unchecked).toEqual(expect.arrayContaining(containing('each team', 'each user', "server's own actions")));
  });

  it('are left unchecked when they come from a variable', async () => {
    const verdict = await judge(await connectedStandIn(), (grafana, stack) => {
      Folder.fromUid(grafana, new TerraformVariable(stack, 'uid', {}).stringValue).grant('View', 'Viewer');
    });
    expect(verdict).toMatchObject({ deployable: true, unchecked: expect.arrayContaining(containing('‹var.uid›')) });
  });

  it('clash when one data source is private by name and granted by uid', async () => {
    const { server } = await seeded();
    const twice = (isPrivate: boolean) =>
      judge(server, (grafana) => {
        DataSource.fromName(grafana, 'Mimir', { private: isPrivate }).grant('Query', Team.fromName(grafana, 'sre'));
        DataSource.fromUid(grafana, 'mimir').grant('Query', ServiceAccount.fromName(grafana, 'ci'));
      });
    expect((await twice(true)).errors).toEqual(containing('their grants would undo each other'));
    expect(await twice(false)).toMatchObject({ deployable: true, warnings: containing('both by name and by its uid') });
  });
});

describe('what the code owns', () => {
  it('must exist to be adopted', async () => {
    const absent = await judge(await connectedStandIn(), owned(true));
    expect(absent.errors).toEqual(containing(...Array(4).fill('Leave out "adopt"')));
    expect((await judge((await seeded()).server, owned(true))).problems).toEqual([]);
  });

  it('is a warning if it exists, an error if the state lacks it, and fine if the state has it', async () => {
    const { server, team, account } = await seeded();
    const four = (text: string) => containing(...Array(4).fill(text));
    const state = (provider: string): StateEntry[] => [
      ['grafana_team.a', { name: 'sre', team_id: team, org_id: '1' }, provider],
      ['grafana_service_account.b', { name: 'ci', id: `1:${account}` }, provider],
      ['grafana_folder.c', { uid: 'ops' }, provider],
      ['grafana_role.d', { uid: 'theirs', name: 'custom:theirs' }, provider],
    ];
    expect(await judge(server, owned(false))).toMatchObject({ deployable: true, warnings: four('Unless an earlier') });
    expect((await judge(server, owned(false), { state: state('other') })).errors).toEqual(four('not in the state'));
    expect(await judge(server, owned(false), { state: state('grafana') })).toMatchObject({
      problems: [],
      unchecked: [],
    });
  });

  it('cannot have the name of a role with another uid', async () => {
    const { errors } = await judge((await seeded()).server, (grafana) => {
      new CustomRole(grafana, 'Role', { name: 'custom:theirs', from: ['fixed:teams:creator'] });
    });
    expect(errors).toEqual(containing('uid: "theirs" and adopt: true'));
  });

  it('is found under its former name', async () => {
    const { problems } = await judge((await seeded()).server, (grafana) => {
      new Team(grafana, 'Team', { name: '__proto__', renamedFrom: 'sre', adopt: true });
    });
    expect(problems).toEqual([]);
  });
});

describe('the server', () => {
  it('must have a licence for roles, and need not for folders', async () => {
    const server = await connectedStandIn({ edition: 'oss' });
    expect((await judge(server, owned(false))).errors).toEqual(
      containing('and the code has custom roles and role assignments.'),
    );
    const folders = await judge(server, (grafana) => void new Folder(grafana, 'F', { uid: 'f', title: 'F' }));
    expect(folders).toMatchObject({ deployable: true, warnings: containing('Write edition: "oss"') });
  });

  it('must have the actions and the fixed and plugin roles that the code names', async () => {
    const server = await connectedStandIn({ version: '11.0' });
    const { errors, warnings } = await judge(server, (grafana) => {
      new CustomRole(grafana, 'Role', { name: 'custom:a', permissions: [{ action: 'snapshots:read' }] });
      FixedRole.fromName(grafana, 'plugins:acme-app:reader').assignTo(new Team(grafana, 'Team', { name: 't' }));
    });
    expect(warnings).toEqual(containing('Write version: "11.0.0"'));
    expect(errors).toEqual(
      containing('"snapshots:read" is not a Grafana 11.0 action', '"plugins:acme-app:reader" is not'),
    );
    expect(errors.join()).not.toContain('declare');
  });

  it('must have a readable record of edits', async () => {
    const server = await connectedStandIn();
    server.putRole({ name: 'basic:admin', description: '[grafana-rbac v2 {}]' });
    const { errors } = await judge(server, (grafana) => {
      new BasicRole(grafana, 'Admin', { role: 'Admin', add: [{ action: 'licensing:read' }] });
    });
    expect(errors).toEqual(containing('basic role Admin cannot be read'));
  });

  it('is asked about other organizations with basic auth only', async () => {
    const server = await connectedStandIn();
    const elsewhere: Declare = (grafana) => {
      Folder.fromUid(Organization.fromId(grafana, 2), 'far').grant('View', 'Viewer');
    };
    expect((await judge(server, elsewhere)).errors).toEqual(containing('a token can name no organization'));
    connectTo(server.url, server.basicAuth);
    expect((await judge(server, elsewhere)).errors).toEqual(
      containing('organization 2, of which the user of GRAFANA_AUTH is not a member'),
    );
    const orgId = server.addOrganization('Second');
    expect((await judge(server, elsewhere)).errors).toEqual(containing('folder "far" in organization 2'));
    server.addFolder({ uid: 'far', title: 'Far', orgId });
    expect((await judge(server, elsewhere)).problems).toEqual([]);
  });
});
