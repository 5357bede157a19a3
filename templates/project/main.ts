import { App, LocalBackend, TerraformStack } from 'cdktf';
import { Folder, GrafanaInstance, Team } from 'cdktf-grafana-rbac';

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

app.synth();
