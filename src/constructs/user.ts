import type { Construct } from 'constructs';
import type { OrgRole } from '../catalog/names';
import type { PrincipalKey } from '../model/principal';
import { hasUnknown } from '../support/unknown';
import { quote } from '../support/words';
import { GrafanaConstruct } from './private/base/grafana-construct';
import { Identity } from './private/base/identity';
import { OrganizationScope } from './private/base/organization-scope';
import { ReferenceOptions } from './private/base/reference-options';
import type { Declarations } from './private/diagnostics/declarations';

const CANNOT_SET_ROLE =
  "A person's basic role cannot be set here. Set it in Grafana or in your identity provider. " +
  '"basicRole" only states the one they have, for answers about access.';

/** Options of `User.fromEmail`, which `ServiceAccount.fromName` has too. */
export interface PrincipalReferenceOptions {
  /**
   * Describes the server. The basic role that it has in Grafana. Nothing sets it; it only lets answers about access be
   * complete.
   * @default - not known
   */
  readonly basicRole?: OrgRole;
  /**
   * A deploy may skip it, with a warning, while Grafana lacks it. Terraform finds a missing team by itself. It must be
   * told of a missing user or account, in the variable `grafana_rbac_missing`.
   * @default false - the plan fails without it
   */
  readonly optional?: boolean;
  /**
   * What the code called it before somebody renamed it in Grafana, or those names from the oldest. Its grants are then
   * left as they are. Without this they are revoked and given again in no set order, which can lose some.
   * @default - never renamed
   */
  readonly renamedFrom?: string | readonly string[];
}

/**
 * A person who is already in the organization. The provider cannot set a person's basic role.
 *
 * @example
 * cards.grant('View', User.fromEmail(grafana, 'ana@example.com'));
 */
export class User extends GrafanaConstruct {
  private readonly identity: Identity;
  private readonly options = new ReferenceOptions<PrincipalReferenceOptions>(this);

  private constructor(
    scope: Construct,
    id: string,
    /** The email by which Terraform looks the user up. */
    readonly email: string,
  ) {
    super(scope, id);
    this.identity = new Identity(this, 'user', {
      name: email,
      owned: false,
      isOptional: () => this.options.has('optional'),
    });
  }

  /** The email must have the same case as in Grafana. */
  static fromEmail(scope: Construct, email: string, options: PrincipalReferenceOptions = {}): User {
    const organization = OrganizationScope.of(scope);
    const user = organization.reference('User', email, (id) => new User(organization.construct, id, email));
    user.options.add(options);
    return user;
  }

  /** @internal */
  get _key(): PrincipalKey {
    return this.identity.key;
  }

  /** @internal */
  override _declare(declarations: Declarations): void {
    const options = this.options.read(declarations);
    declarations.checkProps(options, ['basicRole', 'optional', 'renamedFrom'], {
      advice: (key) => (/^(org)?roles?$/i.test(key) ? CANNOT_SET_ROLE : undefined),
    });
    if (!this._key.includes('@') && !hasUnknown(this._key)) {
      declarations.warn(
        'not-an-email',
        `${quote(this.email)} does not look like an email. The provider does not look users up by login.`,
      );
    }
    this.identity.declare(declarations, { basicRole: options.basicRole }, options);
  }
}
