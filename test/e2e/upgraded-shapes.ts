import { App, TerraformStack } from 'cdktf';
import { CustomRole, DataSource, Folder, GrafanaInstance, Team } from 'cdktf-grafana-rbac';

/** Shapes whose Terraform has gained checks, imports or moves. Release 0.1.0 made the fixture from this: never change it. */
export function synthesizeShapes(outdir: string): void {
  const app = new App({ outdir, stackTraces: false });
  const stack = new TerraformStack(app, 'shapes');
  stack.addOverride('terraform.backend.local.path', '../../state');
  const grafana = new GrafanaInstance(stack, 'grafana', { version: '13.0' });

  const team = new Team(grafana, 'Pay', { name: 'pay', renamedFrom: 'old', members: [], externalGroups: [] });
  const sre = new Team(grafana, 'Sre', { name: 'sre', adopt: true, externalGroups: ['idp'] });
  new Folder(grafana, 'Adopted', { uid: 'adopted', title: 'Adopted', adopt: true });
  Folder.fromUid(grafana, 'shared').grant('Edit', team, 'Viewer');
  DataSource.fromName(grafana, 'Ledger', { private: false }).grant('Edit', team);
  const role = { name: 'custom:r', uid: 'r', adopt: true, permissions: [{ action: 'orgs:read' }] } as const;
  new CustomRole(grafana, 'Role', role).assignTo(sre);
  app.synth();
}
