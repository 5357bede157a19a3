import { TerraformStack } from 'cdktf';
import {
  AlertingFolderRole,
  BasicRole,
  CustomRole,
  DataSource,
  FixedRole,
  Folder,
  GrafanaInstance,
  Team,
  User,
} from 'cdktf-grafana-rbac';
import type { Construct } from 'constructs';
import type { Environment } from './environments';
import { ProductArea } from './product-area';
import { SignIn } from './sign-in';

/** Who can do what at an online shop. It is written once, and deployed to each environment. */
export class CompanyStack extends TerraformStack {
  readonly grafana: GrafanaInstance;
  readonly payments: ProductArea;
  readonly search: ProductArea;
  readonly cards: Folder;
  readonly onCall: Team;
  readonly auditor: User;

  constructor(scope: Construct, id: string, { url, version, providerVersion, editsByHand }: Environment) {
    super(scope, id);
    const grafana = (this.grafana = new GrafanaInstance(this, 'grafana', {
      url,
      version,
      providerVersion,
      strict: true,
    }));

    // These exist already, and are managed elsewhere.
    const sre = (this.onCall = Team.fromName(grafana, 'sre'));
    const auditor = (this.auditor = User.fromEmail(grafana, 'audit@example.com', { basicRole: 'None' }));
    const mimir = DataSource.fromUid(grafana, 'mimir');
    const ledger = DataSource.fromUid(grafana, 'ledger', { private: true });

    const payments = (this.payments = new ProductArea(grafana, {
      slug: 'payments',
      title: 'Payments',
      dataSources: [mimir, ledger],
      editsByHand,
      onCall: sre,
    }));
    const search = (this.search = new ProductArea(grafana, {
      slug: 'search',
      title: 'Search',
      dataSources: [mimir],
      editsByHand,
      onCall: sre,
    }));
    this.cards = new Folder(grafana, 'Cards', { uid: 'cards', title: 'Cards', parent: payments.folder });
    const products = [payments.folder, search.folder];

    ledger
      .grant('Query', payments.team)
      .acknowledge({ rule: 'query-data-source', holder: payments.team, reason: 'The ledger is their own database.' });

    // One Loki holds everybody's logs, and each team sees its own.
    const loki = DataSource.fromUid(grafana, 'loki', { private: true });
    for (const [namespace, { team }] of Object.entries({ payments, search })) {
      loki.grantFilteredQuery(team, { anyOf: [`{ namespace = "${namespace}" }`] });
      loki.acknowledge({ rule: 'query-data-source', holder: team, reason: 'They read their own logs.' });
      if (editsByHand)
        loki.acknowledge({
          rule: 'filtered-team-writes-rules',
          holder: team,
          reason: 'The logs here hold no customer data.',
        });
    }

    new AlertingFolderRole(grafana, 'Audit', { name: 'custom:audit', folder: products, access: 'read' }).assignTo(
      auditor,
    );
    FixedRole.fromName(grafana, 'fixed:datasources:explorer').assignTo(sre, payments.team, search.team);
    FixedRole.fromName(grafana, 'fixed:roles:reader', { exclusive: true }).assignTo(auditor);

    const slos = grafana.declareRole('plugins:grafana-slo-app:reader', {
      permissions: [{ action: 'grafana-slo-app.slo:read' }],
    });
    FixedRole.fromName(grafana, slos).assignTo(sre);
    CustomRole.fromName(grafana, 'custom:incident-notes', {
      permissions: [{ action: 'annotations:create', scope: 'annotations:type:organization' }],
    }).assignTo(sre);

    const finance = new Team(grafana, 'Finance', { name: 'finance', members: ['controller@example.com'] });
    new CustomRole(grafana, 'Reporter', {
      name: 'custom:reporter',
      description: 'Schedules reports, and cannot delete them.',
      from: ['fixed:reports:writer'],
      remove: [{ action: 'reports:delete', scope: 'reports:*' }],
    }).assignTo(finance);
    new CustomRole(grafana, 'CardDashboards', {
      name: 'custom:card-dashboards',
      from: ['fixed:folders:reader'],
      narrowTo: this.cards,
    }).assignTo(finance);

    new SignIn(grafana, ['idp-payments', 'idp-search']);

    // By default, Viewers see the alerts and history of private folders, and Editors silence and reroute them.
    new BasicRole(grafana, 'Viewer', { role: 'Viewer', confineAlerting: 'all' });
    new BasicRole(grafana, 'Editor', { role: 'Editor', confineAlerting: 'all' });
  }
}
