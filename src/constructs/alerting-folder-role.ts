import type { Construct } from 'constructs';
import {
  ALERTING_ACCESS,
  alertingPermissions,
  needsQueryRights,
  PROVENANCE_ACTION,
  RECEIVER_READ_ACTION,
  writesRules,
  type AlertingAccess,
} from '../catalog/alerting';
import { FEATURES } from '../catalog/features';
import { GENERAL_FOLDER } from '../catalog/scope';
import { LONGEST_NAME } from '../model/checks/roles';
import { sortedUnique } from '../support/collections';
import { digest } from '../support/digest';
import { hasUnknown } from '../support/unknown';
import { choiceOf, quote } from '../support/words';
import { CONTACT_POINTS, refuseTokenName, type ContactPoint } from './contact-point';
import { DATA_SOURCES, type DataSource } from './data-source';
import { Folder } from './folder';
import { onlyOneTree, POLICY_TREES, type PolicyTree } from './policy-tree';
import { OWNED_ROLE_PROPS, OwnedRole, type OwnedRoleProps } from './private/base/owned-role';
import { refuseOtherCopy } from './private/base/package-copy';
import type { Declarations } from './private/diagnostics/declarations';
import { mistake } from './private/diagnostics/mistake';
import { refuseMissingProps } from './private/diagnostics/placement';
import { readReferences } from './private/permissions/read-references';
import { rawResource, type RawResource } from './raw-resource';

/** Which alert rules an `AlertingFolderRole` covers, and what it allows on them. */
export interface AlertingFolderRoleProps extends OwnedRoleProps {
  /** One folder or several. The role reaches the folders inside them too. */
  readonly folder: Folder | readonly Folder[];
  /**
   * `read` the rules; also `silence` them; read and `edit` them; or edit them through the provisioning API too,
   * as Terraform does (`provision`).
   */
  readonly access: AlertingAccess;
  /**
   * Also allow silencing the rules' alerts, which `edit` and `provision` do not include. The role's name stays the same.
   * @default false
   */
  readonly silence?: boolean;
  /**
   * The data sources that the rules query. Query rights are granted only where `access` needs them on this version.
   * Where it does not, synthesis warns.
   * @default - none
   */
  readonly dataSources?: readonly DataSource[];
  /**
   * The data source that keeps alert state history, which the history page queries. Holders can run
   * any query on it, and so read the history of other folders too.
   * @default - none
   */
  readonly historyDataSource?: DataSource;
  /**
   * The contact points that its holders may see, and so name in a rule: objects, or their names.
   * @default - none; rules are routed by notification policies
   */
  readonly contactPoints?: readonly (ContactPoint | string)[];
  /**
   * The policy trees that its holders may see, and so name in a rule. From Grafana 13.0.
   * @default - none
   */
  readonly policyTrees?: readonly PolicyTree[];
  /**
   * Its holders use Grafana's rule form, and not only the API. To edit, they then also read the data sources, and before
   * Grafana 12.1 may rename the folder and make dashboards in it, without which the form does not offer it.
   * @default false
   */
  readonly ruleForm?: boolean;
  /**
   * The role's name in Grafana.
   * @default - `custom:alerting:<folder uids>:<access>`
   */
  readonly name?: string;
}

const OWN_PROPS = [
  'folder',
  'access',
  'silence',
  'dataSources',
  'historyDataSource',
  'contactPoints',
  'policyTrees',
  'ruleForm',
];

/**
 * A role for the alert rules of some folders, with the least that works on the instance's version.
 *
 * @example
 * new AlertingFolderRole(grafana, 'Rules', { folder: cards, access: 'edit', dataSources: [mimir] }).assignTo(sre);
 */
export class AlertingFolderRole extends OwnedRole {
  constructor(
    scope: Construct,
    id: string,
    private readonly props: AlertingFolderRoleProps,
  ) {
    refuseMissingProps(id, props, '{ folder, access: "read" }');
    super(scope, id);
  }

  /** Its name in Grafana: the one that was given, or else the one that follows from its folders and `access`. */
  get name(): string {
    return this.props.name ?? this._derive(this.nameInputs(), () => this.modelName());
  }

  /** Its uid in Grafana. It is plain text unless it comes from a token, so another stack or app can refer to the role. */
  get uid(): string {
    return this._uidText(this.nameInputs(), () => this.modelName(), this.props);
  }

  /** The `grafana_role` behind it. */
  get resource(): RawResource {
    return rawResource(this, () => this._organization.addresses.role(this._uidOf(this.modelName(), this.props)));
  }

  private folders(): Folder[] {
    const given = [this.props.folder].flat();
    given.forEach(refuseOtherCopy);
    if (given.every((folder) => folder instanceof Folder)) return given;
    throw mistake(
      `${this.node.path}: "folder" takes a Folder. For one that exists, write Folder.fromUid(grafana, uid).`,
    );
  }

  private nameInputs(): string[] {
    return this.props.name === undefined ? this.folders().map(({ uid }) => uid) : [this.props.name];
  }

  private modelName(): string {
    return this.nameFor(this.folders().map((folder) => folder._resolve(folder.uid)));
  }

  private nameFor(folders: readonly string[]): string {
    if (this.props.name !== undefined) return this._resolve(this.props.name);
    const uids = sortedUnique(folders);
    const name = (middle: string): string => `custom:alerting:${middle}:${this.props.access}`;
    const full = name(uids.join('+'));
    return full.length <= LONGEST_NAME || uids.length === 1 ? full : name(`${uids.length}-folders-${digest(uids, 8)}`);
  }

  /** @internal */
  override _declare(declarations: Declarations): void {
    const { props } = this;
    const { access } = props;
    declarations.checkProps(props, [...OWNED_ROLE_PROPS, ...OWN_PROPS]);
    if (props.name !== undefined) declarations.text('name', props.name);
    const given = [props.folder].flat();
    const folders = given.flatMap((folder) => Folder._uidOf(folder, 'folder', this, declarations) ?? []);
    if (given.length === 0) declarations.error('no-folder', '"folder" is an empty list. Give at least one folder.');
    if (folders.includes(GENERAL_FOLDER))
      declarations.error('general-folder', 'Alert rules cannot live in the General folder. Give a real folder.');
    const uidsOf = (field: string, values: readonly unknown[] | undefined): string[] =>
      readReferences(this, declarations, field, values, DATA_SOURCES).map((each) => each._resolve(each.uid));
    const dataSources = uidsOf('dataSources', props.dataSources);
    const [historyDataSource] =
      props.historyDataSource === undefined ? [] : uidsOf('historyDataSource', [props.historyDataSource]);
    const contactPoints = declarations
      .list('contactPoints', props.contactPoints)
      .flatMap((each) =>
        typeof each === 'object' && each !== null
          ? readReferences(this, declarations, 'contactPoints', [each], CONTACT_POINTS).map(({ name }) =>
              this._resolve(name),
            )
          : [declarations.text('contactPoints', each)],
      );
    const policyTrees = readReferences(this, declarations, 'policyTrees', props.policyTrees, POLICY_TREES).map(
      ({ _uid }) => _uid,
    );

    const errors = declarations.problems.errorCount;
    this.checkAccess(declarations, contactPoints);
    if (policyTrees.length > 0 && !declarations.catalog.version.has('policy tree permissions'))
      declarations.error(
        'not-in-version',
        `${onlyOneTree(declarations.catalog)} Leave "policyTrees" out.`,
        'policyTrees',
      );
    if (declarations.problems.errorCount > errors || folders.length === 0) return;
    if (contactPoints.length > 0 && !writesRules(access) && !props.ruleForm) {
      declarations.warn(
        'unneeded-contact-points',
        `Access ${quote(access)} needs no contact point. "contactPoints" only lets holders see them.`,
      );
    }
    if (dataSources.length > 0 && !needsQueryRights(access, declarations.catalog.version)) {
      declarations.warn(
        'unneeded-data-sources',
        `On ${declarations.catalog.label}, access ${quote(access)} needs no data source, so "dataSources" grants nothing. ` +
          'Leave it out. To let holders query one, write dataSource.grant("Query", holder).',
      );
    }
    if (historyDataSource !== undefined) declarations.model.historyDataSources.push(historyDataSource);
    const { silence, ruleForm } = props;
    const intent = { access, silence, ruleForm, folders, dataSources, historyDataSource, contactPoints, policyTrees };
    const permissions = alertingPermissions(intent, declarations.catalog);
    this._declareRole(declarations, props, { name: this.nameFor(folders), permissions });
  }

  /** Refuses what this version could give only through an organization-wide action. */
  private checkAccess(declarations: Declarations, contactPoints: readonly string[]): void {
    const { catalog } = declarations;
    const { access, silence } = this.props;
    const tooOld = (what: string, since: string, role: string): void =>
      declarations.error(
        'not-in-version',
        `${catalog.label} cannot confine ${what} to a folder; that came in ${since}. ` +
          `To allow it in the whole organization, assign ${quote(role)}.`,
        'access',
      );
    if (!ALERTING_ACCESS.includes(access)) {
      declarations.error('wrong-type', `"access" must be ${choiceOf(ALERTING_ACCESS)}.`, 'access');
    } else if (silence !== undefined && typeof silence !== 'boolean') {
      declarations.error('wrong-type', '"silence" must be true or false, and known at synthesis.', 'silence');
    } else if (access === 'silence' && silence === false) {
      declarations.error(
        'conflicting-options',
        'Access "silence" contradicts silence: false. Write "read".',
        'silence',
      );
    } else if ((access === 'silence' || silence) && !catalog.action('alert.silences:create')) {
      tooOld('silences', FEATURES['silences by folder'], 'fixed:alerting.instances:writer');
    } else if (access === 'provision' && !catalog.action(PROVENANCE_ACTION)) {
      tooOld('provisioning', FEATURES['provisioning by folder'], 'fixed:alerting.provisioning:writer');
    } else if (contactPoints.length > 0 && !catalog.action(RECEIVER_READ_ACTION)) {
      declarations.error(
        'not-in-version',
        `${catalog.label} has no permissions on single contact points. Leave "contactPoints" out.`,
        'contactPoints',
      );
    } else if (contactPoints.some(hasUnknown)) {
      refuseTokenName(declarations, 'contactPoints');
    }
  }
}
