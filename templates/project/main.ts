import { App, LocalBackend, TerraformStack } from 'cdktf';
import {
  BasicRole,
  ContactPoint,
  DataSource,
  Folder,
  GrafanaInstance,
  PolicyTree,
  Team,
  TeamAlerting,
} from 'cdktf-grafana-rbac';

const app = new App();
const stack = new TerraformStack(app, 'grafana');
// The state is a file beside this one. To deploy from a pipeline, use a remote backend, such as S3Backend.
new LocalBackend(stack, { path: '../../../terraform.grafana.tfstate' });
// A deploy finds the server in GRAFANA_URL, and its token in GRAFANA_AUTH.
const grafana = new GrafanaInstance(stack, 'grafana', { version: '13.0' });

const payments = new Team(grafana, 'Payments', { name: 'payments' });

// Without "private", Grafana opens a new folder to every Viewer and Editor.
const cards = new Folder(grafana, 'Cards', { uid: 'cards', title: 'Cards', private: true });
cards.grant('View', payments);

// The team's own alerting. Name a data source and a contact point that your Grafana has.
const mimir = DataSource.fromUid(grafana, 'mimir');
const pager = ContactPoint.fromName(grafana, 'payments-pager', { defaultGrants: 'removed' });
const alerting = new TeamAlerting(grafana, 'CardAlerting', {
  team: payments,
  folder: cards,
  dataSources: [mimir],
  contactPoints: [pager],
});
alerting.teamRole.acknowledge({ rule: 'query-data-source', holder: payments, reason: 'Their rules query Mimir.' });

// This keeps everybody else out, and takes rights from all Viewers and Editors. Before you deploy it, read "What Viewers
// and Editors lose" in node_modules/cdktf-grafana-rbac/docs/alerting-roles.md.
new BasicRole(grafana, 'Viewer', { role: 'Viewer', confineAlerting: 'all' });
new BasicRole(grafana, 'Editor', { role: 'Editor', confineAlerting: 'all' });
PolicyTree.default(grafana, { defaultGrants: 'removed' });

app.synth();
