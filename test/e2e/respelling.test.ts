import { TerraformResource } from 'cdktf';
import { Dashboard, ServiceAccount, Team } from 'cdktf-grafana-rbac';
import { expect, test } from 'vitest';
import { reviewOf } from '../helpers';
import { Rehearsal, run, type Declare } from './terraform';
import { TOOL } from './tools';

// The code names the same resource in another way. Destroying a whole list empties it in Grafana.

test.each([true, undefined])(
  'a dashboard whose token gives way to its uid keeps its grants, with private %s',
  async (isPrivate) => {
    const rehearsal = await Rehearsal.start();
    rehearsal.server.addTeam({ name: 'sre' });
    const estate =
      (uid?: string): Declare =>
      (grafana, stack) => {
        const own = new TerraformResource(stack, 'own', {
          terraformResourceType: 'grafana_dashboard',
          provider: grafana.provider,
        });
        own.addOverride('config_json', JSON.stringify({ uid: 'slo', title: 'SLO' }));
        const dashboard = Dashboard.fromUid(grafana, uid ?? own.getStringAttribute('uid'), {
          name: 'SLO',
          private: isPrivate,
        });
        dashboard.grant('Edit', Team.fromName(grafana, 'sre'));
      };
    await rehearsal.deploy(estate());
    rehearsal.server.clearRequests();
    await rehearsal.deploy(estate('slo'));
    expect(rehearsal.writes).toEqual([]);
  },
);

test('where the address cannot follow, the review stops the deploy, and its remedy keeps the grants', async () => {
  const rehearsal = await Rehearsal.start();
  const { server, terraform } = rehearsal;
  server.addTeam({ name: 'sre' });
  const { id } = server.addServiceAccount({ name: 'ci' });
  const options = { private: true };
  await rehearsal.deploy((grafana) =>
    ServiceAccount.fromName(grafana, 'ci', options).grant('Edit', Team.fromName(grafana, 'sre')),
  );
  rehearsal.synth((grafana) =>
    ServiceAccount.fromId(grafana, id, undefined, options).grant('Edit', Team.fromName(grafana, 'sre')),
  );

  const { severity, unclear } = await reviewOf((await terraform.plan()).path);
  expect(severity).toBe('high');
  const [, from, to] = /terraform state mv (\S+) (\S+)$/.exec(unclear[0].text)!;
  expect((await run(TOOL, ['state', 'mv', from!, to!], terraform.directory)).code).toBe(0);
  expect(await reviewOf((await terraform.plan()).path)).toMatchObject({ changed: false });
  await terraform.apply();
  expect(server.grantsOn({ serviceAccount: 'ci' })).toEqual({ 'team:sre': 'Edit' });
});
