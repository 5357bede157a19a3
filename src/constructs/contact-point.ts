import type { Construct } from 'constructs';
import { contactPointUid } from '../catalog/contact-point';
import { RECEIVER_SCOPE } from '../catalog/scope';
import { CDKTF_TOKEN } from '../support/cdktf-text';
import { NotificationResource, type NotificationReferenceOptions } from './private/base/notification-resource';
import { OrganizationScope } from './private/base/organization-scope';
import type { Declarations } from './private/diagnostics/declarations';
import type { ReferenceType } from './private/permissions/read-references';

/**
 * A contact point that exists, or that your own Terraform makes.
 *
 * @example
 * const pager = ContactPoint.fromName(grafana, 'cards-pager');
 * new AlertingFolderRole(grafana, 'Rules', { folder: cards, access: 'edit', contactPoints: [pager] }).assignTo(sre);
 */
export class ContactPoint extends NotificationResource {
  /** `receivers:uid:…`, for permissions on this contact point. Grafana derives it from the name. */
  readonly scope: string;
  /** @internal */
  readonly _kind = 'contact point';

  private constructor(
    scope: Construct,
    id: string,
    /** Its name in Grafana. */
    readonly name: string,
  ) {
    super(scope, id);
    this.scope = RECEIVER_SCOPE + this._uid;
  }

  /** By its name, as text. When you rename it in Grafana, change it here too. */
  static fromName(scope: Construct, name: string, options: NotificationReferenceOptions = {}): ContactPoint {
    const organization = OrganizationScope.of(scope);
    const create = (id: string): ContactPoint => new ContactPoint(organization.construct, id, name);
    const contactPoint = organization.reference('ContactPoint', name, create);
    contactPoint._options.add(options);
    return contactPoint;
  }

  /** @internal */
  get _uid(): string {
    return contactPointUid(String(this.name).normalize());
  }

  /** @internal */
  override _declare(declarations: Declarations): void {
    if (CDKTF_TOKEN.test(String(this.name))) refuseTokenName(declarations, 'name');
    else super._declare(declarations);
  }
}

export const CONTACT_POINTS: ReferenceType<ContactPoint> = {
  is: (value) => value instanceof ContactPoint,
  className: 'ContactPoint',
  call: 'fromName(grafana, name)',
};

export function refuseTokenName(declarations: Declarations, field: string): void {
  declarations.error(
    'unknown-until-apply',
    "A contact point's scope is derived from its name. Write the name as text, not as a token.",
    field,
  );
}
