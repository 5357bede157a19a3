import { DataSource, FixedRole, Folder, ServiceAccount, Team, type TeamProps } from 'cdktf-grafana-rbac';
import { describe, expect, test } from 'vitest';
import { reviewOf } from '../helpers';
import { Rehearsal, type Declare } from './terraform';
import { testFrom } from './tools';

const APPLY = ['apply', '-input=false', '-auto-approve'];
const READER = 'fixed:reports:reader';
const pay =
  (props: Partial<TeamProps> = {}): Declare =>
  (grafana) =>
    void FixedRole.fromName(grafana, READER).assignTo(new Team(grafana, 'Pay', { name: 'pay', ...props }));
const teamOf = ({ server }: Rehearsal) => server.state().teams[0]!;

testFrom('4.42.0')(
  'a member who was made a team admin by hand is named by the plan, until "admins" removes them',
  async () => {
    const rehearsal = await Rehearsal.start();
    const ann = rehearsal.server.addUser({ email: 'ann@example.com' });
    const first = await rehearsal.synth(pay({ members: ['ann@example.com'] })).succeed(...APPLY);
    expect(first.output).not.toContain('Warning');
    await rehearsal.byHand('PUT', `/teams/${teamOf(rehearsal).id}/members/${ann}`, { permission: 4 });

    const { output } = await rehearsal.synth(pay({ members: [] })).succeed('plan', '-input=false');
    expect(output).toContain('have admins that the code does not list: "pay" has ann@example.com');

    const { notes } = await reviewOf((await rehearsal.terraform.plan()).path);
    expect(notes[0].text).toContain('"pay" has ann@example.com');

    const last = await rehearsal.synth(pay({ members: [], admins: [] })).succeed(...APPLY);
    expect(last.output).not.toContain('Warning');
    expect(teamOf(rehearsal)).toMatchObject({ members: [], admins: [] });
  },
);

testFrom('4.42.0')(
  'promoting a member without "members" fails in the plan, which the provider would let pass',
  async () => {
    const rehearsal = await Rehearsal.start();
    for (const name of ['ann', 'bob']) rehearsal.server.addUser({ email: `${name}@example.com` });
    await rehearsal.deploy(pay({ members: ['ann@example.com'] }));
    await rehearsal.deploy(pay({ admins: ['bob@example.com'] }));

    expect(await rehearsal.refused(pay({ admins: ['ann@example.com'] }))).toContain(
      'ordinary members of it in Grafana: ann@example.com. Write "members"',
    );
    await rehearsal.deploy(pay({ admins: ['ann@example.com'], members: [] }));
    expect(teamOf(rehearsal)).toMatchObject({ members: [], admins: ['user:ann@example.com'] });
  },
);

test('a team without "members" keeps those added by hand, through a plan and through a rename', async () => {
  const rehearsal = await Rehearsal.start();
  const userId = rehearsal.server.addUser({ email: 'ann@example.com' });
  await rehearsal.deploy(pay());
  await rehearsal.byHand('POST', `/teams/${teamOf(rehearsal).id}/members`, { userId });
  await rehearsal.terraform.expectEmptyPlan();
  await rehearsal.deploy(pay({ name: 'payments', renamedFrom: 'pay' }));
  expect(teamOf(rehearsal)).toMatchObject({ name: 'payments', members: ['user:ann@example.com'] });

  await rehearsal.deploy(pay({ name: 'payments', members: [] }));
  expect(teamOf(rehearsal).members).toEqual([]);
});

describe('externalGroups', () => {
  async function withGroups(...groups: string[]) {
    const rehearsal = await Rehearsal.start();
    await rehearsal.deploy(pay());
    for (const groupId of groups) await rehearsal.byHand('POST', `/teams/${teamOf(rehearsal).id}/groups`, { groupId });
    return rehearsal;
  }

  for (const props of [{}, { name: 'payments', renamedFrom: 'pay' }])
    testFrom('4.36.0')(`is complete when it is first stated: ${JSON.stringify(props)}`, async () => {
      const rehearsal = await withGroups('contractors', 'idp');
      const terraform = rehearsal.synth(pay({ ...props, externalGroups: ['idp', 'new'] }));
      const { gains, losses } = await reviewOf((await terraform.plan()).path);
      expect([Object.keys(gains), Object.keys(losses)]).toEqual([['group:new'], ['group:contractors']]);
      await terraform.apply();
      expect(teamOf(rehearsal).externalGroups).toEqual(['idp', 'new']);
    });

  test('is complete on any provider when the team is adopted in that deploy', async () => {
    const rehearsal = await withGroups('contractors', 'idp');
    await rehearsal.deploy(pay({ adopt: true, externalGroups: ['idp', 'new'] }));
    expect(teamOf(rehearsal).externalGroups).toEqual(['idp', 'new']);
  });

  testFrom('4.36.0')('can be empty when it is first stated, and comes back after it was taken out', async () => {
    const rehearsal = await withGroups('contractors');
    for (const [externalGroups, expected] of [
      [[], []],
      [['idp'], ['idp']],
      [undefined, ['idp']],
      [['idp'], ['idp']],
    ]) {
      await rehearsal.deploy(pay({ externalGroups }));
      expect(teamOf(rehearsal).externalGroups).toEqual(expected);
    }
  });

  testFrom('4.36.0')(
    "leaves alone somebody else's team of that name, and follows ours through a deletion by hand",
    async () => {
      const rehearsal = await Rehearsal.start();
      rehearsal.server.addTeam({ name: 'pay', externalGroups: ['theirs'] });
      expect(await rehearsal.refused(pay({ externalGroups: ['idp'] }), 'apply')).toContain('The team exists already');
      expect(rehearsal.writes).toEqual([]);
      for (let round = 0; round < 2; round++) {
        await rehearsal.byHand('DELETE', `/teams/${teamOf(rehearsal).id}`);
        await rehearsal.terraform.apply();
        expect(teamOf(rehearsal).externalGroups).toEqual(['idp']);
      }
      await rehearsal.terraform.succeed('destroy', '-auto-approve');
      expect(rehearsal.server.state().teams).toEqual([]);
    },
  );
});

describe('following a rename by hand', () => {
  const estate =
    (team: string, account: string, followed = false): Declare =>
    (grafana) => {
      const holders = [
        Team.fromName(grafana, team, { renamedFrom: followed ? 'sre' : undefined }),
        ServiceAccount.fromName(grafana, account, { renamedFrom: followed ? 'ci' : undefined }),
      ];
      FixedRole.fromName(grafana, READER).assignTo(...holders);
      Folder.fromUid(grafana, 'shared').grant('Edit', ...holders);
      DataSource.fromUid(grafana, 'mimir').grant('Query', ...holders);
    };

  async function renamedByHand() {
    const rehearsal = await Rehearsal.start();
    const { server } = rehearsal;
    const [team, account] = [server.addTeam({ name: 'sre' }), server.addServiceAccount({ name: 'ci' }).id];
    server.addFolder({ uid: 'shared', title: 'Shared' });
    server.addDataSource({ uid: 'mimir', name: 'Mimir' });
    await rehearsal.deploy(estate('sre', 'ci'));
    await rehearsal.byHand('PUT', `/teams/${team}`, { name: 'platform' });
    await rehearsal.byHand('PATCH', `/serviceaccounts/${account}`, { name: 'deployer' });
    server.clearRequests();
    return rehearsal;
  }

  test('writes nothing with renamedFrom, so no retry can lose a grant', async () => {
    const rehearsal = await renamedByHand();
    const terraform = rehearsal.synth(estate('platform', 'deployer', true));
    expect(await reviewOf((await terraform.plan()).path)).toMatchObject({ changed: false });
    await terraform.apply();
    await rehearsal.deploy(estate('platform', 'deployer'));
    expect(rehearsal.writes).toEqual([]);
  });

  test('without it, the review warns that grants may be lost', async () => {
    const rehearsal = await renamedByHand();
    const { notes } = await reviewOf((await rehearsal.synth(estate('platform', 'deployer')).plan()).path);
    expect(notes).toMatchObject([{ text: expect.stringMatching(/may be lost .* and 1 more\. .*"renamedFrom"/) }]);
  });

  test('where the former name is still an account, the review does not say that it loses what it keeps', async () => {
    const rehearsal = await Rehearsal.start();
    const { server } = rehearsal;
    for (const name of ['ci', 'deployer']) server.addServiceAccount({ name });
    server.addFolder({ uid: 'shared', title: 'Shared' });
    const grantTo =
      (name: string, renamedFrom?: string): Declare =>
      (grafana) =>
        void Folder.fromUid(grafana, 'shared').grant('Edit', ServiceAccount.fromName(grafana, name, { renamedFrom }));
    await rehearsal.deploy(grantTo('ci'));
    const terraform = rehearsal.synth(grantTo('deployer', 'ci'));
    const { losses, notes } = await reviewOf((await terraform.plan()).path);
    await terraform.run(['apply', 'tfplan']);
    expect(server.grantsOn({ folder: 'shared' })).toMatchObject({ 'service-account:ci': 'Edit' });
    expect([losses, notes[0].text]).toEqual([{}, expect.stringContaining('the former holder keeps its grant')]);
  });

  testFrom('4.36.0')('warns where the former name is still a team', async () => {
    const rehearsal = await renamedByHand();
    rehearsal.server.addTeam({ name: 'sre' });
    const { output } = await rehearsal.synth(estate('platform', 'deployer', true)).succeed('plan', '-input=false');
    expect(output).toContain('Grafana still has teams of these former names: ["sre"]');
  });
});

// Grafana makes a person who creates a team its admin. The provider then finds an admin that it did not plan, unless
// the email is admin@localhost. Listing that person does not help: adding a member twice is refused.
describe('with basic auth', () => {
  async function start(adminEmail: string) {
    const rehearsal = await Rehearsal.start({}, { adminEmail });
    rehearsal.terraform.env.GRAFANA_AUTH = rehearsal.server.basicAuth;
    return rehearsal;
  }

  test('admin@localhost can create a team', async () => {
    const rehearsal = await start('admin@localhost');
    await rehearsal.deploy(pay({ members: [] }));
    expect(rehearsal.server.state().holders[READER]).toEqual(['team:pay']);
  });

  testFrom('4.42.0')('anybody else fails once, and goes on after an untaint', async () => {
    const rehearsal = await start('terraform@example.com');
    const estate = pay({ admins: [], externalGroups: ['idp'] });
    expect(await rehearsal.refused(estate, 'apply')).toContain('inconsistent result');
    const { id } = teamOf(rehearsal);
    await rehearsal.terraform.succeed('untaint', 'grafana_team.grafana_pay');
    await rehearsal.terraform.apply();
    expect(teamOf(rehearsal)).toMatchObject({ id, admins: [], externalGroups: ['idp'] });
    expect(rehearsal.server.state().holders[READER]).toEqual(['team:pay']);
  });
});
