import { App, LocalBackend, TerraformStack } from 'cdktf';
import {
  AlertingFolderRole,
  BasicRole,
  ContactPoint,
  DataSource,
  Folder,
  GrafanaInstance,
  NotificationRole,
  PolicyTree,
  Team,
} from 'cdktf-grafana-rbac';

/** A team's own alerting without `TeamAlerting`, as users have written it. `fixtures/recipe-2` is its released output. */
export function synthesizeRecipe(outdir: string) {
  const app = new App({ outdir });
  const stack = new TerraformStack(app, 'recipe');
  new LocalBackend(stack, { path: '../../state' });
  const grafana = new GrafanaInstance(stack, 'grafana', { version: '13.0' });
  const payments = Team.fromName(grafana, 'payments');
  const folder = new Folder(grafana, 'Payments', { uid: 'payments', title: 'Payments', private: true });
  const dataSources = [DataSource.fromUid(grafana, 'mimir')];
  new AlertingFolderRole(grafana, 'Rules', { folder, access: 'edit', silence: true, dataSources }).assignTo(payments);
  new NotificationRole(grafana, 'Paging', {
    name: 'custom:payments:paging',
    access: 'edit',
    contactPoints: [ContactPoint.fromName(grafana, 'payments-pager', { defaultGrants: 'removed' })],
    policyTrees: [PolicyTree.fromName(grafana, 'payments', { defaultGrants: 'removed' })],
  }).assignTo(payments);
  new BasicRole(grafana, 'Viewer', { role: 'Viewer', confineAlerting: true });
  new BasicRole(grafana, 'Editor', {
    role: 'Editor',
    confineAlerting: true,
    remove: [
      { action: 'alert.notifications.receivers:write', scope: 'receivers:*' },
      { action: 'alert.notifications.receivers:delete', scope: 'receivers:*' },
    ],
  });
  app.synth();
  return { folder, payments };
}
