import { TerraformStack } from 'cdktf';
import { FixedRole, Folder, GrafanaInstance, Team } from 'cdktf-grafana-rbac';
import { newInstance, type Declare } from '../helpers';

/** Of 300 teams, t153 and t293 have Edit on one folder, and the others View. */
export const crowdedFolder: Declare = (grafana) => {
  const folder = new Folder(grafana, 'Shared', { uid: 'shared', title: 'Shared', private: true });
  for (let index = 0; index < 300; index++)
    folder.grant([153, 293].includes(index) ? 'Edit' : 'View', Team.fromName(grafana, `t${index}`));
};

/** An output directory. Only the second instance, test/grafana, has findings and a team helpdesk. */
export function twoInstances(): string {
  const { app, grafana } = newInstance();
  new Team(grafana, 'Pay', { name: 'pay' });
  const other = new GrafanaInstance(new TerraformStack(app, 'test'), 'grafana', {
    url: 'https://test.example.com',
    version: '13.0',
  });
  FixedRole.fromName(other, 'fixed:users:writer').assignTo(Team.fromName(other, 'helpdesk'));
  app.synth();
  return app.outdir;
}
