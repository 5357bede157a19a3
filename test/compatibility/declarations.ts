import { App, TerraformStack } from 'cdktf';
import {
  AlertingFolderRole,
  BasicRole,
  CustomRole,
  DataSource,
  FixedRole,
  Folder,
  GrafanaInstance,
  Organization,
  ServiceAccount,
  Team,
  User,
} from 'cdktf-grafana-rbac';

/** One of everything that has an address. The fixtures beside it were made from this, so it must never change. */
export function synthesizeDeclarations(outdir: string): void {
  const app = new App({ outdir, stackTraces: false });
  const stack = new TerraformStack(app, 'fixed');
  stack.addOverride('terraform.backend.local.path', '../../state');
  const grafana = new GrafanaInstance(stack, 'grafana', { version: '13.0' });

  const team = new Team(grafana, 'Team', {
    name: 'Équipe 支払い',
    renamedFrom: 'payments',
    members: ['a@example.com'],
    externalGroups: ['idp'],
  });
  const account = new ServiceAccount(grafana, 'Account', { name: 'payments-ci' });
  const holders = [
    team,
    account,
    Team.fromName(grafana, 'sre'),
    ServiceAccount.fromName(grafana, 'Old CI'),
    User.fromEmail(grafana, 'a@example.com'),
  ];

  const closed = new Folder(grafana, 'Closed', { uid: 'payments', title: 'Payments', private: true }).grant(
    'View',
    team,
    'Editor',
  );
  const open = new Folder(grafana, 'Open', { uid: 'Open_1', title: 'Open' }).grant('Edit', account);
  new Folder(grafana, 'Nested', { uid: 'cards', title: 'Cards', parent: closed });
  Folder.fromUid(grafana, 'existing').grant('View', team);
  const mimir = DataSource.fromUid(grafana, 'mimir').grant('Query', team);
  DataSource.fromName(grafana, 'Ledger DB', { private: true }).grant('Query', account);

  new AlertingFolderRole(grafana, 'Alerts', {
    folder: [closed, open],
    access: 'provision',
    dataSources: [mimir],
  }).assignTo(account);
  new CustomRole(grafana, 'Derived', { name: 'custom:reporter', from: ['fixed:reports:reader'] }).assignTo(...holders);
  new CustomRole(grafana, 'Global', {
    name: 'Global',
    uid: 'given_uid',
    global: true,
    permissions: [{ action: 'teams:read', scope: team.scope }],
  });
  CustomRole.fromName(grafana, 'Hand made').assignTo(team);
  FixedRole.fromName(grafana, 'fixed:datasources:explorer').assignTo(...holders);
  FixedRole.fromName(grafana, 'fixed:teams:creator', { exclusive: true }).assignTo(team);
  new BasicRole(grafana, 'Viewer', {
    role: 'Viewer',
    add: [{ action: 'reports:create' }],
    remove: [{ action: 'alert.instances:read' }],
    carryUp: true,
  });

  const second = Organization.fromId(grafana, 2);
  new CustomRole(second, 'Derived', { name: 'custom:reporter', from: ['fixed:reports:reader'] }).assignTo(
    new Team(second, 'Team', { name: 'sre' }),
  );
  app.synth();
}
