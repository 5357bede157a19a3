import {
  ContactPoint,
  Folder,
  PolicyTree,
  ServiceAccount,
  Team,
  TeamAlerting,
  type DataSource,
} from 'cdktf-grafana-rbac';
import { Construct } from 'constructs';

export interface ProductAreaProps {
  /** Names the team, its identity-provider group, its pipeline, its folder, its contact point and its policy tree. */
  readonly slug: string;
  readonly title: string;
  readonly dataSources: readonly DataSource[];
  readonly editsByHand: boolean;
  readonly onCall: Team;
}

/** A product team that owns its alerting: the rules and silences of a private folder, a contact point and its routing. */
export class ProductArea extends Construct {
  readonly team: Team;
  readonly pipeline: ServiceAccount;
  readonly folder: Folder;
  readonly pager: ContactPoint;
  readonly routes: PolicyTree;

  constructor(scope: Construct, { slug, title, dataSources, editsByHand, onCall }: ProductAreaProps) {
    super(scope, title);
    const team = (this.team = new Team(this, 'Team', { name: slug, externalGroups: [`idp-${slug}`] }));
    const pipeline = (this.pipeline = new ServiceAccount(this, 'Pipeline', { name: `${slug}-ci` }));
    const folder = (this.folder = new Folder(this, 'Folder', { uid: slug, title, private: true }));
    folder.grant('View', team);

    // An Admin makes these two. `grafana-rbac remove-default-grants --apply` closes them to Viewers and Editors.
    this.pager = ContactPoint.fromName(this, `${slug}-pager`, { defaultGrants: 'removed' });
    this.routes = PolicyTree.fromName(this, slug, { defaultGrants: 'removed' });
    const { teamRole, pipelineRole } = new TeamAlerting(this, 'Alerting', {
      team,
      folder,
      dataSources,
      access: editsByHand ? 'edit' : 'silence',
      contactPoints: [this.pager],
      policyTree: this.routes,
      pipeline,
      onCall: [onCall],
    });

    const rule = 'query-data-source';
    const reason = 'Saving an alert rule takes query rights on its data sources.';
    pipelineRole?.acknowledge({ rule, holder: pipeline, reason });
    if (editsByHand) teamRole.acknowledge({ rule, holder: team, reason });
  }
}
