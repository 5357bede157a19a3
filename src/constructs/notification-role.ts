import { Token } from 'cdktf';
import type { Construct } from 'constructs';
import { FEATURES } from '../catalog/features';
import { NOTIFICATION_ACCESS, notificationPermissions, type NotificationAccess } from '../catalog/notification-access';
import { REMOVAL_STEP } from '../catalog/notification-grants';
import { normalizePermissions } from '../catalog/permission';
import { resourceScope } from '../catalog/resource-kinds';
import { quote } from '../support/words';
import { CONTACT_POINTS, ContactPoint } from './contact-point';
import { POLICY_TREES, type PolicyTree } from './policy-tree';
import type { NotificationResource } from './private/base/notification-resource';
import { OWNED_ROLE_PROPS, OwnedRole, type OwnedRoleProps } from './private/base/owned-role';
import type { Declarations } from './private/diagnostics/declarations';
import { refuseMissingProps } from './private/diagnostics/placement';
import { readReferences } from './private/permissions/read-references';
import { rawResource, type RawResource } from './raw-resource';

/** Which contact points and policy trees a `NotificationRole` covers, and what it allows on them. */
export interface NotificationRoleProps extends OwnedRoleProps {
  /** The role's name in Grafana. */
  readonly name: string;
  /**
   * `read` them, or also `edit`, test and delete them. Neither shows a secret, makes a new one, or changes a protected
   * field such as a webhook's URL.
   */
  readonly access: NotificationAccess;
  /**
   * Objects, or their names. A name claims nothing about default grants; `ContactPoint.fromName` can.
   * From Grafana 11.5, or from 11.3 with the feature flag `alertingApiServer`.
   * @default - none
   */
  readonly contactPoints?: readonly (ContactPoint | string)[];
  /**
   * From Grafana 13.0.
   * @default - none
   */
  readonly policyTrees?: readonly PolicyTree[];
}

/**
 * A role for some contact points and policy trees, with the least that works on the instance's version.
 *
 * @example
 * const contactPoints = [ContactPoint.fromName(grafana, 'cards-pager', { defaultGrants: 'removed' })];
 * new NotificationRole(grafana, 'Paging', { name: 'custom:paging', access: 'edit', contactPoints }).assignTo(sre);
 */
export class NotificationRole extends OwnedRole {
  constructor(
    scope: Construct,
    id: string,
    private readonly props: NotificationRoleProps,
  ) {
    refuseMissingProps(id, props, '{ name: "custom:paging", access: "read", contactPoints }');
    super(scope, id);
    // Now, so that a mistake in a name is reported at the user's line.
    if (Array.isArray(props.contactPoints) && !Token.isUnresolved(props.contactPoints))
      this.referTo(props.contactPoints);
  }

  /** Its name in Grafana. */
  get name(): string {
    return this.props.name;
  }

  /** Its uid in Grafana. It is plain text unless it comes from a token, so another stack or app can refer to the role. */
  get uid(): string {
    return this._uidText([this.name], () => this._resolve(this.name), this.props);
  }

  /** The `grafana_role` behind it. */
  get resource(): RawResource {
    const uid = (): string => this._uidOf(this._resolve(this.props.name), this.props);
    return rawResource(this, () => this._organization.addresses.role(uid()));
  }

  /** @internal */
  override _declare(declarations: Declarations): void {
    const { props } = this;
    const { catalog, problems } = declarations;
    const errors = problems.errorCount;
    declarations.checkProps(props, [...OWNED_ROLE_PROPS, 'access', 'contactPoints', 'policyTrees']);
    const name = declarations.text('name', props.name);
    if (!NOTIFICATION_ACCESS.includes(props.access))
      declarations.error('wrong-type', '"access" must be "read" or "edit".', 'access');
    const given = this.referTo(declarations.list('contactPoints', props.contactPoints));
    const contactPoints = readReferences(this, declarations, 'contactPoints', given, CONTACT_POINTS);
    const policyTrees = readReferences(this, declarations, 'policyTrees', props.policyTrees, POLICY_TREES);
    if (contactPoints.length > 0) this.checkContactPointVersion(declarations);
    if (policyTrees.length > 0 && !catalog.version.has('policy tree permissions'))
      this.refuseVersion(declarations, 'policyTrees', 'one policy tree', FEATURES['policy tree permissions']);
    if (problems.errorCount > errors) return;

    const resources = [...contactPoints, ...policyTrees];
    if (resources.length === 0) {
      declarations.error('empty-role', 'The role covers nothing. Give "contactPoints", "policyTrees" or both.');
      return;
    }
    for (const resource of resources)
      warnOfDefaultGrants(
        resource,
        declarations,
        resource instanceof ContactPoint && !props.contactPoints?.includes(resource),
      );
    const names = resources.map((each) => each._resourceName);
    const permissions = notificationPermissions(props.access, names, catalog);
    this._declareRole(declarations, props, { name, permissions: normalizePermissions(permissions) });
  }

  private referTo(contactPoints: readonly unknown[]): unknown[] {
    return contactPoints.map((each) => (typeof each === 'string' ? ContactPoint.fromName(this, each) : each));
  }

  private checkContactPointVersion(declarations: Declarations): void {
    const { version, label } = declarations.catalog;
    const preview = FEATURES['contact point permissions as a preview'];
    const standard = FEATURES['contact point permissions by default'];
    if (!version.has('contact point permissions as a preview')) {
      const since = `${standard} (${preview} with a feature flag)`;
      this.refuseVersion(declarations, 'contactPoints', 'one contact point', since);
    } else if (!version.has('contact point permissions by default')) {
      declarations.warn(
        'needs-feature-flag',
        `On ${label}, a role on one contact point works only where the feature flag alertingApiServer is on. From ${standard} it is on by default.`,
      );
    }
  }

  private refuseVersion(declarations: Declarations, field: string, what: string, since: string): void {
    const role = `fixed:alerting.notifications:${this.props.access === 'read' ? 'reader' : 'writer'}`;
    declarations.error(
      'not-in-version',
      `${declarations.catalog.label} cannot confine a role to ${what}; that came in ${since}. Leave ${quote(field)} out. ` +
        `To allow it in the whole organization, assign ${quote(role)}.`,
      field,
    );
  }
}

function warnOfDefaultGrants(resource: NotificationResource, declarations: Declarations, isByName: boolean): void {
  if (resource._options.read(declarations).defaultGrants !== undefined) return;
  const { _kind: kind, name } = resource;
  const statement = isByName
    ? `ContactPoint.fromName(grafana, ${quote(resource._resolve(name))}, { defaultGrants: 'removed' })`
    : "{ defaultGrants: 'removed' } where you refer to it";
  declarations.warn(
    'default-grants-stay',
    `This role does not keep others out of ${kind} ${quote(resource._resolve(name))}: Grafana gave Viewer View and Editor ` +
      `Edit on it, and the provider cannot remove these default grants. Write ${statement}, ` +
      `and ${REMOVAL_STEP}. Or write 'kept' if they are meant to stay.`,
    resourceScope(resource._resourceName),
  );
}
