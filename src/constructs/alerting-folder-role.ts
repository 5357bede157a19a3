import type { Construct } from 'constructs';
import {
  ALERTING_ACCESS,
  alertingPermissions,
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
import { listOf, quote } from '../support/words';
import { DataSource } from './data-source';
import { Folder } from './folder';
import type { Declarations } from './private/declarations';
import { OWNED_ROLE_PROPS, OwnedRole, type OwnedRoleProps } from './private/owned-role';
import { rawResource, type RawResource } from './raw-resource';

export interface AlertingFolderRoleProps extends OwnedRoleProps {
  /** One folder or several. The role reaches the folders inside them too. */
  readonly folder: Folder | readonly Folder[];
  /**
   * `read` the rules; also `silence` them; read and `edit` them; or edit them through the provisioning API too,
   * as Terraform does (`provision`). Editing does not include silencing.
   */
  readonly access: AlertingAccess;
  /**
   * The data sources that the rules query. Query rights are granted only where `access` needs them on this version.
   * @default - none
   */
  readonly dataSources?: readonly DataSource[];
  /**
   * The names of the contact points that its holders may see, and so name in a rule.
   * @default - none; rules are routed by notification policies
   */
  readonly contactPoints?: readonly string[];
  /** @default - `custom:alerting:<folder uids>:<access>` */
  readonly name?: string;
}

/** A role for the alert rules of some folders, with the least that works on the instance's version. */
export class AlertingFolderRole extends OwnedRole {
  constructor(
    scope: Construct,
    id: string,
    private readonly props: AlertingFolderRoleProps,
  ) {
    super(scope, id);
  }

  get resource(): RawResource {
    const folders = (): string[] => [this.props.folder].flat().map((folder) => folder._resolve(folder.uid));
    return rawResource(this, () => this._home.addresses.role(this._uidOf(this.nameFor(folders()), this.props)));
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
    declarations.checkProps(props, [...OWNED_ROLE_PROPS, 'folder', 'access', 'dataSources', 'contactPoints']);
    if (props.name !== undefined) declarations.text('name', props.name);
    const given = [props.folder].flat();
    const folders = given.flatMap((folder) => Folder._uidOf(folder, 'folder', this, declarations) ?? []);
    if (given.length === 0) declarations.error('"folder" is an empty list. Give at least one folder.');
    if (folders.includes(GENERAL_FOLDER))
      declarations.error('Alert rules cannot live in the General folder. Give a real folder.');
    const dataSources = declarations.list('dataSources', props.dataSources).flatMap((dataSource) => {
      if (dataSource instanceof DataSource)
        return this._accepts(dataSource, declarations) ? [dataSource._resolve(dataSource.uid)] : [];
      declarations.error('"dataSources" takes DataSource objects. Write DataSource.fromUid(grafana, uid).');
      return [];
    });
    const contactPoints = declarations
      .list('contactPoints', props.contactPoints)
      .map((name) => declarations.text('contactPoints', name));

    const obstacle = this.obstacle(declarations, contactPoints);
    if (obstacle) declarations.error(obstacle);
    if (obstacle || folders.length === 0) return;
    if (contactPoints.length > 0 && !writesRules(access)) {
      declarations.warn(`Access ${quote(access)} needs no contact point. "contactPoints" only lets holders see them.`);
    }
    const permissions = alertingPermissions({ access, folders, dataSources, contactPoints }, declarations.catalog);
    this._declareRole(declarations, props, { name: this.nameFor(folders), permissions });
  }

  /** Why this version cannot give what is asked without an organization-wide action. */
  private obstacle({ catalog }: Declarations, contactPoints: readonly string[]): string | undefined {
    const { access } = this.props;
    const instead = (role: string): string => `To allow it in the whole organization, assign ${quote(role)}.`;
    if (!ALERTING_ACCESS.includes(access)) return `"access" must be ${listOf(ALERTING_ACCESS.map(quote), 9, 'or')}.`;
    if (access === 'silence' && !catalog.action('alert.silences:create')) {
      return `${catalog.label} cannot confine silences to a folder; that came in ${FEATURES['silences by folder']}. ${instead('fixed:alerting.instances:writer')}`;
    }
    if (access === 'provision' && !catalog.action(PROVENANCE_ACTION)) {
      return `${catalog.label} cannot confine provisioning to a folder; that came in ${FEATURES['provisioning by folder']}. ${instead('fixed:alerting.provisioning:writer')}`;
    }
    if (contactPoints.length > 0 && !catalog.action(RECEIVER_READ_ACTION)) {
      return `${catalog.label} has no permissions on single contact points. Leave "contactPoints" out.`;
    }
    return contactPoints.some(hasUnknown)
      ? "A contact point's scope is derived from its name. Write the name as text, not as a token."
      : undefined;
  }
}
