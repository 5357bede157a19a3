import { App, TerraformResource, TerraformStack } from 'cdktf';
import {
  ContactPoint,
  Dashboard,
  FixedRole,
  Folder,
  GrafanaInstance,
  NotificationRole,
  PolicyTree,
  ServiceAccount,
  Team,
  User,
} from 'cdktf-grafana-rbac';

/** Grants on dashboards and accounts, and optional references. Commit bcdad01 made the fixture from this: never change it. */
export function synthesizeGrants(outdir: string): void {
  const app = new App({ outdir, stackTraces: false });
  const stack = new TerraformStack(app, 'grants');
  stack.addOverride('terraform.backend.local.path', '../../state');
  const grafana = new GrafanaInstance(stack, 'grafana', { version: '13.0' });
  const team = new Team(grafana, 'Pay', { name: 'pay', externalGroups: ['idp'] });
  const [here, gone] = ['here', 'gone'].map((name) =>
    User.fromEmail(grafana, `${name}@example.com`, { optional: true }),
  ) as [User, User];

  const folder = new Folder(grafana, 'Closed', { uid: 'closed', title: 'Closed', private: true });
  const own = new TerraformResource(stack, 'own', {
    terraformResourceType: 'grafana_dashboard',
    provider: grafana.provider,
  });
  own.addOverride('folder', folder.securedUid);
  own.addOverride('config_json', JSON.stringify({ uid: 'own', title: 'Own' }));
  Dashboard.fromUid(grafana, own.getStringAttribute('uid'), { name: 'Own', private: true }).grant('View', team);
  Dashboard.fromUid(grafana, 'open', { name: 'Open' }).grant('View', team, here, gone);
  Dashboard.fromUid(grafana, 'maybe', { name: 'Maybe', private: true, optional: true }).grant('Edit', here, gone);

  new ServiceAccount(grafana, 'Ci', { name: 'ci', private: true }).grant('Edit', team);
  ServiceAccount.fromName(grafana, 'bot', { optional: true }).grant('Edit', team, gone);
  FixedRole.fromName(grafana, 'fixed:reports:reader').assignTo(here, gone);
  new NotificationRole(grafana, 'Paging', {
    name: 'custom:paging',
    access: 'edit',
    contactPoints: [ContactPoint.fromName(grafana, 'pager', { defaultGrants: 'kept' })],
    policyTrees: [PolicyTree.fromName(grafana, 'pay', { defaultGrants: 'kept' })],
  }).assignTo(team);
  app.synth();
}
