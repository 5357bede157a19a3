import { App, LocalBackend, TerraformStack } from 'cdktf';
import { DataSource, GrafanaInstance, Team } from 'cdktf-grafana-rbac';

/** What wrote fixtures/output-3. Never change it. */
export function synthesizePeople(outdir: string): void {
  const app = new App({ outdir, stackTraces: false });
  const stack = new TerraformStack(app, 'people');
  new LocalBackend(stack, { path: 'terraform.tfstate' });
  const url = 'https://grafana.example.com';
  const grafana = new GrafanaInstance(stack, 'grafana', { url, version: '13.0', anonymousRole: 'Viewer' });
  DataSource.fromUid(grafana, 'loki', { private: true })
    .grantFilteredQuery(new Team(grafana, 'Red', { name: 'Red team' }), { anyOf: ['{ team = "red" }'] })
    .grantFilteredQuery(Team.fromName(grafana, 'blue'), { anyOf: ['{ team = "blue" }'], withoutQuery: true });
  app.synth();
}
