import { AlertingFolderRole, Folder, ServiceAccount, Team, type DataSource } from 'cdktf-grafana-rbac';
import { Construct } from 'constructs';

export interface ProductAreaProps {
  /** Names the team, its identity-provider group, its pipeline and its folder. */
  readonly slug: string;
  readonly title: string;
  readonly dataSources: readonly DataSource[];
  readonly editsByHand: boolean;
}

/** A product team with a private folder, and a pipeline that deploys the alert rules in it. */
export class ProductArea extends Construct {
  readonly team: Team;
  readonly pipeline: ServiceAccount;
  readonly folder: Folder;

  constructor(scope: Construct, { slug, title, dataSources, editsByHand }: ProductAreaProps) {
    super(scope, title);
    const team = (this.team = new Team(this, 'Team', { name: slug, externalGroups: [`idp-${slug}`] }));
    const pipeline = (this.pipeline = new ServiceAccount(this, 'Pipeline', { name: `${slug}-ci` }));
    const folder = (this.folder = new Folder(this, 'Folder', { uid: slug, title, private: true }));
    folder.grant('View', team);

    const rule = 'query-data-source';
    const reason = 'Saving an alert rule takes query rights on its data sources.';
    const writing = { folder, dataSources, contactPoints: [`${slug}-pager`] };
    new AlertingFolderRole(this, 'Silence', { folder, access: 'silence' }).assignTo(team);
    new AlertingFolderRole(this, 'Provision', { ...writing, access: 'provision' })
      .assignTo(pipeline)
      .acknowledge({ rule, holder: pipeline, reason });
    if (editsByHand) {
      new AlertingFolderRole(this, 'Edit', { ...writing, access: 'edit' })
        .assignTo(team)
        .acknowledge({ rule, holder: team, reason });
    }
  }
}
