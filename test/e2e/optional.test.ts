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
import { expect, test } from 'vitest';
import { reviewOf } from '../helpers';
import { Rehearsal, type Declare } from './terraform';
import { hasProvider, IS_OPENTOFU, testFrom } from './tools';

const APPLY = ['apply', '-input=false', '-auto-approve'];
const [READER, CREATOR] = ['fixed:reports:reader', 'fixed:teams:creator'] as const;
const [ANN, BOB] = ['ann@example.com', 'bob@example.com'];
// Text that would be a template, if it were not escaped.
const SRE = 'sre "${x}" %{y}';
const TOLD = JSON.stringify(
  [
    `user:${ANN}`,
    'service-account:ci',
    'data-source:Ledger',
    'data-source:loki',
    ...(hasProvider('4.36.0') ? [] : [`team:${SRE}`]),
  ].map((key) => `grafana/${key}`),
  // Terraform reads the variable as HCL, where these would start a template.
).replace(/([$%])\{/g, '$1$1{');

/** Each kind of reference, in each place where one can stand. */
const estate =
  ({ optional = true, bob = true } = {}): Declare =>
  (grafana) => {
    const sre = Team.fromName(grafana, SRE, { optional, renamedFrom: 'ops' });
    const ann = User.fromEmail(grafana, ANN, { optional });
    const ci = ServiceAccount.fromName(grafana, 'ci', { optional });
    const pay = new Team(grafana, 'Pay', { name: 'pay', members: [ann, BOB] });
    const all = [sre, ann, ci, pay];
    FixedRole.fromName(grafana, READER).assignTo(...all, ...(bob ? [User.fromEmail(grafana, BOB)] : []));
    FixedRole.fromName(grafana, CREATOR, { exclusive: true }).assignTo(...all);
    const folder = new Folder(grafana, 'Own', { uid: 'own', title: 'Own', private: true }).grant('View', ...all);
    Folder.fromUid(grafana, 'shared', { optional }).grant('Edit', ...all, 'Viewer');
    Folder.fromUid(grafana, 'closed', { optional, private: true }).grant('Edit', ...all);
    const dataSources = [
      DataSource.fromName(grafana, 'Ledger', { optional, private: true }).grant('Query', ...all),
      DataSource.fromUid(grafana, 'loki', { optional }).grant('Query', pay),
      DataSource.fromUid(grafana, 'mimir', { optional }),
    ];
    new AlertingFolderRole(grafana, 'Alerts', { name: 'custom:alerts', folder, access: 'edit', dataSources }).assignTo(
      pay,
    );
    const permissions = [{ action: 'teams:read', scope: sre.scope }, { action: 'orgs:read' }] as const;
    new CustomRole(grafana, 'Role', { name: 'custom:role', permissions }).assignTo(...all);
  };

function addReferenced({ server }: Rehearsal) {
  server.addUser({ email: ANN });
  for (const uid of ['shared', 'closed']) server.addFolder({ uid, title: uid });
  for (const name of ['Ledger', 'Loki', 'Mimir']) server.addDataSource({ uid: name.toLowerCase(), name });
  return { team: server.addTeam({ name: SRE }), account: server.addServiceAccount({ name: 'ci' }).id };
}

async function start() {
  const rehearsal = await Rehearsal.start();
  rehearsal.server.addUser({ email: BOB });
  return rehearsal;
}

test('what does not exist yet is skipped with a warning, and gets its grants once it does', async () => {
  const rehearsal = await start();
  const { server, terraform } = rehearsal;
  terraform.env.TF_VAR_grafana_rbac_missing = TOLD;
  const first = await reviewOf((await rehearsal.synth(estate()).plan()).path);
  expect(Object.keys(first.gains).sort()).toEqual(['team:pay', `user:${BOB}`]);
  expect(first.unclear).toEqual([]);
  expect(first.notes.map(({ text }: any) => text)).toEqual([
    expect.stringContaining('These optional references of grafana'),
    ...(IS_OPENTOFU ? [expect.stringContaining('Whether this plan is partial')] : []),
  ]);
  const { output } = await terraform.succeed(...APPLY);
  expect(output).toContain(
    `gives them nothing: ServiceAccount.fromName("ci"), Team.fromName(${JSON.stringify(SRE)}), User.fromEmail("${ANN}"), ` +
      'DataSource.fromUid("loki"), DataSource.fromName("Ledger"), Folder.fromUid("closed"), Folder.fromUid("shared").',
  );
  await terraform.expectEmptyPlan();
  expect(server.state().holders[CREATOR]).toEqual(['team:pay']);

  const { team } = addReferenced(rehearsal);
  delete terraform.env.TF_VAR_grafana_rbac_missing;
  const all = ['service-account:ci', 'team:pay', `team:${SRE}`, `user:${ANN}`];
  const { gains } = await reviewOf((await terraform.plan()).path);
  expect(Object.keys(gains)).toEqual(expect.arrayContaining(all));
  expect((await terraform.succeed(...APPLY)).output).not.toContain('Warning');
  await terraform.expectEmptyPlan();

  const { holders, teams, folders, dataSources, roles } = server.state();
  const each = (level: string) => Object.fromEntries(all.map((key) => [key, level]));
  expect(holders).toMatchObject({ [READER]: [...all, `user:${BOB}`], [CREATOR]: all, 'custom:role': all });
  expect(teams[0]!.members).toEqual([ANN, BOB].map((email) => `user:${email}`));
  expect(Object.fromEntries(folders.map(({ uid, grants }) => [uid, grants]))).toEqual({
    own: each('View'),
    closed: each('Edit'),
    shared: { ...each('Edit'), 'basic:Viewer': 'Edit', 'basic:Editor': 'Edit' },
  });
  expect(dataSources[0]!.grants).toEqual(each('Query'));
  expect(roles[0]!.permissions).toContain('datasources:query datasources:uid:ledger');
  expect(roles[1]!.permissions).toEqual(['orgs:read', `teams:read teams:id:${team}`]);
});

test('a revocation goes through on the day that everything optional is deleted', async () => {
  const rehearsal = await start();
  const { server, terraform } = rehearsal;
  const { team, account } = addReferenced(rehearsal);
  // The new team's id is unknown in this plan, and so is each list that holds it.
  const review = await reviewOf((await rehearsal.synth(estate()).plan()).path);
  for (const holder of [`team:${SRE}`, 'service-account:ci', 'team:pay'])
    expect(review.gains[holder]).toEqual(
      expect.arrayContaining(['teams:create', `teams:read teams:id:${team}`, 'folders:read folders:uid:own']),
    );
  expect(review.unclear).toEqual([]);
  await terraform.apply();

  server.removeUser({ email: ANN });
  const dataSources = ['ledger', 'loki', 'mimir'].map((uid) => `datasources/uid/${uid}`);
  for (const path of [
    `teams/${team}`,
    `serviceaccounts/${account}`,
    'folders/shared',
    'folders/closed',
    ...dataSources,
  ])
    await rehearsal.byHand('DELETE', `/${path}`);
  terraform.env.TF_VAR_grafana_rbac_missing = TOLD;
  await rehearsal.deploy(estate({ bob: false }));
  expect(server.state().holders[READER]).toEqual(['team:pay']);
});

test('making references optional, and required again, writes nothing', async () => {
  const rehearsal = await start();
  addReferenced(rehearsal);
  await rehearsal.deploy(estate({ optional: false }));
  rehearsal.server.clearRequests();
  for (const optional of [true, false]) {
    const terraform = rehearsal.synth(estate({ optional }));
    expect(await reviewOf((await terraform.plan()).path)).toMatchObject({ changed: false });
    await terraform.apply();
  }
  expect(rehearsal.writes).toEqual([]);
});

test('a grant survives becoming optional in the deploy that follows a rename', async () => {
  const rehearsal = await Rehearsal.start();
  const id = rehearsal.server.addTeam({ name: 'a' });
  const holding =
    (...args: [string, object?]): Declare =>
    (grafana) =>
      void FixedRole.fromName(grafana, READER).assignTo(Team.fromName(grafana, ...args));
  await rehearsal.deploy(holding('a'));
  for (const [name, options] of [
    ['b', { optional: true, renamedFrom: 'a' }],
    ['c', { renamedFrom: ['a', 'b'] }],
  ] as const) {
    await rehearsal.byHand('PUT', `/teams/${id}`, { name });
    rehearsal.server.clearRequests();
    await rehearsal.deploy(holding(name, options));
    expect(rehearsal.writes).toEqual([]);
  }
});

testFrom('4.36.0')('without optional, the plan names the reference and the edit', async () => {
  const rehearsal = await Rehearsal.start();
  const output = await rehearsal.refused((grafana) => {
    Folder.fromUid(grafana, 'shared').grant('View', Team.fromName(grafana, 'sre'));
    new Team(grafana, 'Team', { name: 'gone', adopt: true });
  });
  for (const call of ['Team.fromName("sre")', 'Folder.fromUid("shared")'])
    expect(output).toContain(`${call}. Correct each, take it out of the code, or pass it { optional: true }`);
  expect(output).toContain('new Team({ name: "gone", adopt: true }). Correct each, or take "adopt" out');
});

test("an optional account with a grant on it is skipped in a role's scope too", async () => {
  const rehearsal = await Rehearsal.start();
  rehearsal.terraform.env.TF_VAR_grafana_rbac_missing = '["grafana/service-account:bot"]';
  await rehearsal.deploy((grafana) => {
    const bot = ServiceAccount.fromName(grafana, 'bot', { optional: true });
    bot.grant('Edit', new Team(grafana, 'Pay', { name: 'pay' }));
    const permissions = [{ action: 'reports:create' }, { action: 'serviceaccounts:read', scope: bot.scope }] as const;
    new CustomRole(grafana, 'Role', { name: 'custom:role', permissions });
  });
  expect(rehearsal.server.state().roles[0]!.permissions).toEqual(['reports:create']);
});

test.each(['folder', 'role'])('a %s does not open in the deploy that first skips one of its holders', async (kind) => {
  const rehearsal = await start();
  const { server, terraform } = rehearsal;
  addReferenced(rehearsal);
  const list =
    (isWhole: boolean, ...emails: string[]): Declare =>
    (grafana) => {
      const users = emails.map((email) => User.fromEmail(grafana, email, { optional: true }));
      if (kind === 'role') FixedRole.fromName(grafana, READER, { exclusive: isWhole }).assignTo(...users);
      else Folder.fromUid(grafana, 'closed', { private: isWhole || undefined }).grant('View', ...users);
    };
  const holders = () =>
    kind === 'role' ? server.state().holders[READER] : Object.keys(server.grantsOn({ folder: 'closed' }));
  await rehearsal.deploy(list(true, ANN, BOB));

  terraform.env.TF_VAR_grafana_rbac_missing = TOLD;
  expect(await rehearsal.refused(list(false, ANN, BOB))).toContain('A skipped reference would keep its access');
  await rehearsal.deploy(list(true, BOB));
  await rehearsal.deploy(list(false, BOB));
  expect(holders()).toEqual([`user:${BOB}`]);
  // Once the list is open, skipping is as on any other.
  await rehearsal.deploy(list(false, ANN, BOB));
  expect(holders()).toEqual([`user:${BOB}`]);
});
