import type { Construct } from 'constructs';
import { needsQueryRights } from '../catalog/alerting';
import { Version } from '../catalog/version';
import { AlertingFolderRole } from './alerting-folder-role';
import type { ContactPoint } from './contact-point';
import { DATA_SOURCES, type DataSource } from './data-source';
import { Folder } from './folder';
import { NotificationRole } from './notification-role';
import { onlyOneTree, type PolicyTree } from './policy-tree';
import type { Holder } from './principals';
import type { DependsOnProps } from './private/base/depends-on';
import { GrafanaConstruct } from './private/base/grafana-construct';
import { refuseOtherCopy } from './private/base/package-copy';
import type { Declarations } from './private/diagnostics/declarations';
import { mistake } from './private/diagnostics/mistake';
import { refuseMissingProps } from './private/diagnostics/placement';
import { readReferences } from './private/permissions/read-references';
import type { ServiceAccount } from './service-account';
import type { Team } from './team';

/** Whose alerting a `TeamAlerting` is, and what its rules use. */
export interface TeamAlertingProps extends DependsOnProps {
  /** The team that owns the alerting. */
  readonly team: Team;
  /** The folder of its rules. One that is not private warns. */
  readonly folder: Folder;
  /** Those that the rules query. Whoever writes rules may run any query on them. */
  readonly dataSources: readonly DataSource[];
  /**
   * The team may `edit` the rules and silence them, or only read and `silence` them, where they come from a pipeline.
   * @default 'edit'
   */
  readonly access?: 'edit' | 'silence';
  /**
   * The team may edit these, and its rules may name them: objects, or their names. A name claims nothing about default grants.
   * @default - none
   */
  readonly contactPoints?: readonly (ContactPoint | string)[];
  /**
   * The team may edit this tree, and its rules may name it. From Grafana 13.0.
   * @default - none; each rule names its contact point, or the default tree routes it
   */
  readonly policyTree?: PolicyTree;
  /**
   * An account that provisions the rules, as Terraform does, and reads the contact points.
   * @default - none
   */
  readonly pipeline?: ServiceAccount;
  /**
   * Those who may read the rules and silence them.
   * @default - none
   */
  readonly onCall?: readonly Holder[];
}

const PROPS = [
  'team',
  'folder',
  'dataSources',
  'access',
  'contactPoints',
  'policyTree',
  'pipeline',
  'onCall',
  'dependsOn',
];

/**
 * The roles that give one team its own alerting. To keep everybody else out, also write `confineAlerting: 'all'` on a
 * `BasicRole` for Viewer and for Editor, once for the instance.
 *
 * @example
 * const contactPoints = [ContactPoint.fromName(grafana, 'cards-pager', { defaultGrants: 'removed' })];
 * new TeamAlerting(grafana, 'CardAlerting', { team: sre, folder: cards, dataSources: [mimir], contactPoints });
 */
export class TeamAlerting extends GrafanaConstruct {
  /** The folder of its rules. */
  readonly folder: Folder;
  /** `custom:team-alerting:<folder uid>:team`, for the rules and silences. */
  readonly teamRole: AlertingFolderRole;
  /** `…:pipeline`, where there is a `pipeline`. */
  readonly pipelineRole?: AlertingFolderRole;
  /** `…:on-call`, where somebody is `onCall`. */
  readonly onCallRole?: AlertingFolderRole;
  /** `…:notifications`, where there is a contact point or a policy tree. The team holds it. */
  readonly notificationRole?: NotificationRole;

  constructor(
    scope: Construct,
    id: string,
    private readonly props: TeamAlertingProps,
  ) {
    refuseMissingProps(id, props, '{ team, folder, dataSources }');
    super(scope, id);
    const { team, folder, dataSources, access, contactPoints, pipeline, onCall, dependsOn } = props;
    refuseOtherCopy(folder);
    if (!(folder instanceof Folder))
      throw mistake(
        `${this.node.path}: "folder" takes a Folder. For one that exists, write Folder.fromUid(grafana, uid).`,
      );
    this.folder = folder;
    const name = (role: string): string => `custom:team-alerting:${folder.uid}:${role}`;
    const policyTrees = props.policyTree && this.mayOwnTrees() ? [props.policyTree] : [];
    const uses = { folder, dataSources, contactPoints, policyTrees, dependsOn };

    this.teamRole = new AlertingFolderRole(this, 'Team', {
      ...uses,
      name: name('team'),
      dataSources: this.teamQueries() ? dataSources : undefined,
      access: access === 'silence' ? access : 'edit',
      silence: true,
      ruleForm: true,
    }).assignTo(team);
    if (pipeline !== undefined)
      this.pipelineRole = new AlertingFolderRole(this, 'Pipeline', {
        ...uses,
        name: name('pipeline'),
        access: 'provision',
      }).assignTo(pipeline);
    if (Array.isArray(onCall) && onCall.length > 0)
      this.onCallRole = new AlertingFolderRole(this, 'OnCall', {
        folder,
        name: name('on-call'),
        access: 'silence',
        dependsOn,
      }).assignTo(...(onCall as readonly Holder[]));
    if (contactPoints?.length || policyTrees.length > 0)
      this.notificationRole = new NotificationRole(this, 'Notifications', {
        name: name('notifications'),
        access: 'edit',
        contactPoints,
        policyTrees,
        dependsOn,
      }).assignTo(team);
  }

  /** @internal */
  get _policyTree(): PolicyTree | undefined {
    return this.props.policyTree;
  }

  /** Otherwise the tree is refused once, here, and not by each role. */
  private mayOwnTrees(): boolean {
    return this.version()?.has('policy tree permissions') ?? false;
  }

  /** Otherwise the team's role would warn of the data sources, which this construct requires. */
  private teamQueries(): boolean {
    const version = this.version();
    return this.props.access !== 'silence' || !version || needsQueryRights('silence', version);
  }

  /** A version that is invalid has its own error. */
  private version(): Version | undefined {
    try {
      return Version.parse(this._organization.instance.props.version);
    } catch {
      return undefined;
    }
  }

  /** @internal */
  override _declare(declarations: Declarations): void {
    const { props } = this;
    declarations.checkProps(props, PROPS);
    declarations.list('onCall', props.onCall);
    if (!this.teamQueries() && !this.pipelineRole)
      readReferences(this, declarations, 'dataSources', props.dataSources, DATA_SOURCES);
    if (props.dataSources === undefined)
      declarations.error(
        'wrong-type',
        'Give "dataSources": those that the rules query, without which nobody can save one.',
        'dataSources',
      );
    if (props.access !== undefined && props.access !== 'edit' && props.access !== 'silence')
      declarations.error('wrong-type', '"access" must be "edit" or "silence".', 'access');
    if (props.policyTree !== undefined && !this.mayOwnTrees())
      declarations.error(
        'not-in-version',
        `${onlyOneTree(declarations.catalog)} Leave "policyTree" out.`,
        'policyTree',
      );
  }
}
