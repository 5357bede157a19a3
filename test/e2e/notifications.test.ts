import { ContactPoint, NotificationRole, PolicyTree, Team } from 'cdktf-grafana-rbac';
import { expect, test } from 'vitest';
import { cli } from '../helpers';
import { driftOf, reviewedDeploy, teamWithMember } from './questions';
import { Rehearsal, type Declare } from './terraform';

const API = '/apis/notifications.alerting.grafana.app/v1beta1/namespaces/default';

test('a team edits its own contact point and tree through a role, until that is revoked', async () => {
  const rehearsal = await Rehearsal.start();
  const { server } = rehearsal;
  const asMember = teamWithMember(server, 'payments');
  server.addTeam({ name: 'other' });
  const seed = (name: string) => [server.addContactPoint({ name }), server.addPolicyTree({ name })];
  ['cards', 'loans'].forEach(seed);
  const estate =
    (isAssigned: boolean): Declare =>
    (grafana) => {
      const role = new NotificationRole(grafana, 'Paging', {
        name: 'custom:paging',
        access: 'edit',
        contactPoints: [ContactPoint.fromName(grafana, 'cards', { defaultGrants: 'removed' })],
        policyTrees: [PolicyTree.fromName(grafana, 'cards', { defaultGrants: 'removed' })],
      });
      const payments = Team.fromName(grafana, 'payments');
      if (isAssigned) role.assignTo(payments);
    };
  const deletes = async (name: string) => [
    await asMember(`DELETE ${API}/receivers/${Buffer.from(name).toString('base64url')}`),
    await asMember(`DELETE ${API}/routingtrees/${name}`),
  ];
  expect(await deletes('cards')).toEqual([403, 403]);

  const { lines } = await reviewedDeploy(rehearsal, estate(true));
  expect(lines).toEqual([expect.stringMatching(/^team payments gets role custom:paging/)]);
  expect(lines[0]).toMatch(/contact point cards.*policy tree cards|policy tree cards.*contact point cards/);

  const open = await driftOf(rehearsal);
  expect([open.code, open.unclear.map(({ text }: any) => text.includes('remove-default-grants'))]).toEqual([
    1,
    [true, true],
  ]);
  expect((await cli('remove-default-grants', rehearsal.outdir, '--apply')).code).toBe(0);
  expect((await driftOf(rehearsal)).code).toBe(0);
  for (const resource of [{ contactPoint: 'cards' }, { policyTree: 'cards' }]) {
    server.setGrants(resource, { 'team:other': 'Edit' });
    expect(Object.keys((await driftOf(rehearsal)).gains)).toEqual(['team:other']);
    server.setGrants(resource, {});
  }

  expect([await deletes('loans'), await deletes('cards')]).toEqual([
    [403, 403],
    [200, 200],
  ]);
  expect((await driftOf(rehearsal)).unclear).toMatchObject([
    { text: 'The contact point cards is not in Grafana.' },
    { text: 'The policy tree cards is not in Grafana.' },
  ]);
  seed('cards');
  expect((await reviewedDeploy(rehearsal, estate(false))).lines).toEqual(['team payments loses role custom:paging']);
  expect(await deletes('cards')).toEqual([403, 403]);
});
