import {
  AlertingFolderRole,
  ContactPoint,
  Folder,
  NotificationRole,
  PolicyTree,
  ServiceAccount,
  Team,
  type DataSource,
} from 'cdktf-grafana-rbac';
import { Construct } from 'constructs';

export interface ProductAreaProps {
  /** Names the team, its identity-provider group, its pipeline, its folder, its contact point and its policy tree. */
  readonly slug: string;
  readonly title: string;
  readonly dataSources: readonly DataSource[];
  readonly editsByHand: boolean;
}

/** A product team that owns its alerting: the rules and silences of a private folder, a contact point and its routing. */
export class ProductArea extends Construct {
  readonly team: Team;
  readonly pipeline: ServiceAccount;
  readonly folder: Folder;
  readonly pager: ContactPoint;
  readonly routes: PolicyTree;

  constructor(scope: Construct, { slug, title, dataSources, editsByHand }: ProductAreaProps) {
    super(scope, title);
    const team = (this.team = new Team(this, 'Team', { name: slug, externalGroups: [`idp-${slug}`] }));
    const pipeline = (this.pipeline = new ServiceAccount(this, 'Pipeline', { name: `${slug}-ci` }));
    const folder = (this.folder = new Folder(this, 'Folder', { uid: slug, title, private: true }));
    folder.grant('View', team);

    // An Admin makes these two, and removes their grants to Viewer and Editor. `grafana-rbac drift` checks that.
    const pager = (this.pager = ContactPoint.fromName(this, `${slug}-pager`, { defaultGrants: 'removed' }));
    const routes = (this.routes = PolicyTree.fromName(this, slug, { defaultGrants: 'removed' }));
    new NotificationRole(this, 'Paging', {
      name: `custom:${slug}:paging`,
      access: 'edit',
      contactPoints: [pager],
      policyTrees: [routes],
    }).assignTo(team);

    const rule = 'query-data-source';
    const reason = 'Saving an alert rule takes query rights on its data sources.';
    const writing = { folder, dataSources, contactPoints: [pager] };
    new AlertingFolderRole(this, 'Provision', { ...writing, access: 'provision' })
      .assignTo(pipeline)
      .acknowledge({ rule, holder: pipeline, reason });
    if (editsByHand) {
      new AlertingFolderRole(this, 'Edit', { ...writing, access: 'edit', silence: true })
        .assignTo(team)
        .acknowledge({ rule, holder: team, reason });
    } else new AlertingFolderRole(this, 'Silence', { folder, access: 'silence' }).assignTo(team);
  }
}
