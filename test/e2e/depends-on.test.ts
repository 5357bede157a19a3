import { TerraformOutput, TerraformResource } from 'cdktf';
import { CustomRole, Folder, Team, type DriftOutput } from 'cdktf-grafana-rbac';
import { expect, onTestFinished, test, vi } from 'vitest';
import { jsonOf, reviewOf } from '../helpers';
import { Rehearsal, type Declare } from './terraform';

test('owned objects wait for dependsOn, and a change in what they wait for is no change in access', async () => {
  const rehearsal = await Rehearsal.start();
  const { server, terraform } = rehearsal;
  server.addTeam({ name: 'support' });
  server.putRole({ name: 'custom:old', uid: 'old_uid' });
  const estate =
    (input: string): Declare =>
    (grafana, stack) => {
      const gate = new TerraformResource(stack, 'gate', { terraformResourceType: 'terraform_data' });
      gate.addOverride('triggers_replace', input);
      const support = Team.fromName(grafana, 'support');
      const role = new CustomRole(grafana, 'Role', {
        name: 'custom:a',
        from: ['fixed:reports:reader'],
        dependsOn: [gate],
      });
      const team = new Team(grafana, 'Team', { name: 'sre', dependsOn: [role.resource] });
      role.assignTo(team, support);
      new Folder(grafana, 'Cards', { uid: 'cards', title: 'Cards', private: true, dependsOn: [team.resource] }).grant(
        'View',
        support,
      );
      new TerraformOutput(stack, 'uids', {
        value: [CustomRole.fromName(grafana, 'custom:old').uid, team.uid, support.uid],
      });
    };

  await rehearsal.deploy(estate('first'));
  const created = ['POST /api/access-control/roles', 'POST /api/teams', 'POST /api/folders'];
  expect(rehearsal.writes.filter((each) => created.includes(each))).toEqual(created);
  const uids = JSON.parse((await terraform.succeed('output', '-json', 'uids')).stdout);
  expect(uids).toEqual(['old_uid', expect.stringMatching(/\w/), expect.stringMatching(/\w/)]);

  const { path, changes } = await rehearsal.synth(estate('second')).plan();
  expect(changes.map(({ address }) => address)).toEqual(['terraform_data.gate']);
  expect(await reviewOf(path)).toMatchObject({ changed: false, unclear: [] });

  onTestFinished(() => void vi.unstubAllEnvs());
  vi.stubEnv('GRAFANA_URL', server.url);
  vi.stubEnv('GRAFANA_AUTH', server.token);
  expect(await jsonOf<DriftOutput>('drift', rehearsal.outdir)).toMatchObject({ changes: [], unclear: [] });
});
