import { Organization, ServiceAccount, Team, User, type ServiceAccountProps } from 'cdktf-grafana-rbac';
import { expect, test } from 'vitest';
import { driftOf, reviewedDeploy, teamWithMember } from './questions';
import { Rehearsal, type Declare } from './terraform';
import { unlistedTeam } from './tools';

const owned =
  (props: ServiceAccountProps, ...teams: string[]): Declare =>
  (grafana) => {
    const payments = Team.fromName(grafana, 'payments');
    const holders = teams.map((name) => (name === 'payments' ? payments : Team.fromName(grafana, name)));
    new ServiceAccount(grafana, 'Pipeline', props).grant('Edit', ...holders);
  };

test('a grant follows its account through renames and switches, and is revoked, on the open-source edition', async () => {
  const rehearsal = await Rehearsal.start({ edition: 'oss' }, { edition: 'oss' });
  const { server } = rehearsal;
  const asMember = teamWithMember(server, 'payments');
  server.addTeam({ name: 'other' });
  const account = () => server.state().serviceAccounts.find(({ name }) => name.startsWith('ci'))!;
  const grants = () => server.grantsOn({ serviceAccount: account().name });
  const makeToken = () => asMember(`POST /api/serviceaccounts/${account().id}/tokens`, { name: 'mine' });

  const first = await reviewedDeploy(rehearsal, owned({ name: 'ci' }, 'payments'));
  expect(first.lines).toEqual([expect.stringMatching(/^team payments gets Edit on (new )?service account ci\b/)]);
  expect([first.severity, first.noted, await makeToken()]).toEqual(['critical', '', 200]);
  expect((await driftOf(rehearsal)).code).toBe(0);
  server.setGrants({ serviceAccount: 'ci' }, { ...grants(), 'team:other': 'Edit' });
  expect(await driftOf(rehearsal)).toMatchObject({ code: 1, severity: 'critical' });

  const levels = new Set<string | undefined>();
  server.onRequest = () => void levels.add(grants()['team:payments']);
  const steps: [Partial<ServiceAccountProps>, string[]][] = [
    [{}, ['team:other', 'team:payments']],
    [{ private: true }, ['team:payments']],
    [{ private: true }, ['team:payments']],
    [{}, ['team:payments']],
  ];
  const names = ['ci'];
  for (const [props, holders] of steps) {
    const name = `ci-${names.length}`;
    const review = await reviewedDeploy(rehearsal, owned({ ...props, name, renamedFrom: [...names] }, 'payments'));
    expect([review.gains, review.losses, Object.keys(grants())], name).toEqual([{}, {}, holders]);
    expect(review.lines.join().includes('anyone with another grant loses that'), name).toBe(name === 'ci-2');
    names.push(name);
  }
  expect(levels).toEqual(new Set(['Edit']));

  const last = await reviewedDeploy(rehearsal, owned({ name: 'ci-4' }));
  expect([last.lines, await makeToken()]).toEqual([['team payments loses Edit on service account ci-4'], 403]);
});

test("a private list removes the creator's grant, and lists come back on an account that is replaced", async () => {
  const rehearsal = await Rehearsal.start();
  const { server, terraform } = rehearsal;
  terraform.env.GRAFANA_AUTH = server.basicAuth;
  const orgId = server.addOrganization('Second');
  server.addTeam({ name: 'payments', orgId });
  const estate: Declare = (grafana) => {
    const second = Organization.fromId(grafana, orgId);
    const [team, robot] = [Team.fromName(second, 'payments'), new ServiceAccount(second, 'Robot', { name: 'robot' })];
    new ServiceAccount(second, 'Closed', { name: 'closed', private: true }).grant('Edit', team, robot);
    new ServiceAccount(second, 'Open', { name: 'open' }).grant('Edit', team, robot);
  };
  const stated = { 'service-account:robot': 'Edit', 'team:payments': 'Edit' };
  const expected = [stated, { ...stated, 'user:stand-in-admin@example.com': 'Admin' }];
  const grants = () => ['closed', 'open'].map((serviceAccount) => server.grantsOn({ serviceAccount, orgId }));

  expect((await reviewedDeploy(rehearsal, estate)).noted).toBe('');
  expect([grants(), (await driftOf(rehearsal)).code]).toEqual([expected, 0]);
  await terraform.apply(
    ...['closed', 'open', 'robot'].map((name) => `-replace=grafana_service_account.grafana_org2_${name}`),
  );
  expect(grants()).toEqual(expected);
  await terraform.succeed('destroy', '-input=false', '-auto-approve');
  expect(server.state(orgId).serviceAccounts).toEqual([]);
});

test('taking over the list of an account that exists shows who loses, however the code names it', async () => {
  const rehearsal = await Rehearsal.start();
  const { server } = rehearsal;
  const names = ['adopted', 'named', 'numbered', 'optional'];
  server.addTeam({ name: 'payments' });
  const ids = names.map((name) => {
    const { id } = server.addServiceAccount({ name, role: 'None' });
    server.addTeam({ name: `had-${name}` });
    server.setGrants({ serviceAccount: name }, { [`team:had-${name}`]: 'Admin', 'team:payments': 'Edit' });
    return id;
  });
  const review = await reviewedDeploy(rehearsal, (grafana) => {
    for (const account of [
      new ServiceAccount(grafana, 'Adopted', { name: 'adopted', role: 'None', adopt: true, private: true }),
      ServiceAccount.fromName(grafana, 'named', { private: true }),
      ServiceAccount.fromId(grafana, ids[2]!, 'numbered', { private: true }),
      ServiceAccount.fromName(grafana, 'optional', { private: true, optional: true }),
    ])
      account.grant('Edit', Team.fromName(grafana, 'payments'));
  });
  expect(review.lines).toEqual(
    names.map((name) => `team ${unlistedTeam(server, `had-${name}`)} loses Admin on service account ${name}`),
  );
  for (const serviceAccount of names) expect(server.grantsOn({ serviceAccount })).toEqual({ 'team:payments': 'Edit' });

  const gone: Declare = (grafana) => {
    ServiceAccount.fromName(grafana, 'adopted');
    ServiceAccount.fromName(grafana, 'gone', { private: true, optional: true }).grant(
      'Edit',
      Team.fromName(grafana, 'payments'),
    );
  };
  await rehearsal
    .synth(gone)
    .succeed('apply', '-auto-approve', '-var=grafana_rbac_missing=["grafana/service-account:gone"]');
  for (const serviceAccount of names) expect(server.grantsOn({ serviceAccount })).toEqual({});
});

test('a plan knows a referenced account in an acknowledgement, and names it after it has left the code', async () => {
  const rehearsal = await Rehearsal.start();
  rehearsal.server.addUser({ email: 'ana@example.com' });
  for (const name of ['open', 'closed']) rehearsal.server.addServiceAccount({ name, role: 'None' });
  const granting = await reviewedDeploy(rehearsal, (grafana) => {
    const ana = User.fromEmail(grafana, 'ana@example.com');
    for (const name of ['open', 'closed']) {
      const account = ServiceAccount.fromName(grafana, name, { private: name === 'closed' }).grant('Edit', ana);
      account.acknowledge({ rule: 'act-as-service-account', holder: ana, reason: 'Hers.', scopes: [account.scope] });
    }
  });
  expect([granting.widening, granting.severity]).toEqual([true, null]);
  const { lines } = await reviewedDeploy(rehearsal, (grafana) => void User.fromEmail(grafana, 'ana@example.com'));
  expect(lines.sort()).toEqual(
    ['closed', 'open'].map((name) => `user ana@example.com loses Edit on service account ${name}`),
  );
});
