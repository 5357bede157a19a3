import type { Construct } from 'constructs';
import type { OrgRole } from '../catalog/names';
import { SERVICE_ACCOUNT_SCOPE } from '../catalog/scope';
import type { PrincipalKey } from '../model/principal';
import { onlyWhenOwned, type Declarations } from './private/declarations';
import { OrganizationScope } from './private/organization-scope';
import { Identity, type OwnedPrincipalProps } from './private/identity';
import { GrafanaConstruct, REFERENCE } from './private/grafana-construct';
import { ReferenceOptions, withoutOptions } from './private/reference-options';
import { rawResource, type RawResource } from './raw-resource';
import type { PrincipalReferenceOptions } from './user';

/** A service account that the stack creates or adopts. */
export interface ServiceAccountProps extends OwnedPrincipalProps {
  /**
   * Its basic role.
   * @default 'None'
   */
  readonly role?: OrgRole;
  /**
   * A disabled account keeps its roles and grants, and can use none of them.
   * @default false
   */
  readonly disabled?: boolean;
}

type Props = ServiceAccountProps & { readonly [REFERENCE]?: { readonly id?: string | number } };

/**
 * A service account. Its credentials are not made here, since they would land in the state.
 *
 * @example
 * const pipeline = new ServiceAccount(grafana, 'Pipeline', { name: 'payments-ci' });
 * cards.grant('Edit', pipeline);
 */
export class ServiceAccount extends GrafanaConstruct {
  /** Its name in Grafana, or the one given to `fromId`. */
  readonly name: string;
  private readonly identity: Identity;
  private readonly options = new ReferenceOptions<PrincipalReferenceOptions>(this);

  constructor(
    scope: Construct,
    id: string,
    private readonly props: ServiceAccountProps,
  ) {
    super(scope, id);
    const reference = (props as Props)[REFERENCE];
    this.name = props.name;
    this.identity = new Identity(this, 'service-account', {
      ...props,
      owned: !reference,
      id: reference?.id,
      isOptional: () => this.options.has('optional'),
    });
  }

  /** An account that exists. Terraform looks up its id. */
  static fromName(scope: Construct, name: string, options: PrincipalReferenceOptions = {}): ServiceAccount {
    const account = ServiceAccount.refer(scope, name);
    account.options.add(options);
    return account;
  }

  /** An account that exists, by its id or a token for it. `name` is how addresses and reviews call it. */
  static fromId(scope: Construct, id: string | number, name = Identity.nameForId(id)): ServiceAccount {
    // eslint-disable-next-line prefer-rest-params -- a parameter would offer options in the public signature
    return withoutOptions(ServiceAccount.refer(scope, name, id), arguments[3]);
  }

  private static refer(scope: Construct, name: string, id?: string | number): ServiceAccount {
    const organization = OrganizationScope.of(scope);
    const props: Props = { name, [REFERENCE]: { id } };
    const create = (free: string): ServiceAccount => new ServiceAccount(organization.construct, free, props);
    return organization.reference('ServiceAccount', id === undefined ? name : `${name} (${id})`, create);
  }

  /** A token for the numeric id. */
  get id(): string {
    return this.identity.id;
  }

  /** `serviceaccounts:id:…`, for permissions on this account. */
  get scope(): string {
    return SERVICE_ACCOUNT_SCOPE + this.id;
  }

  /** The `grafana_service_account` behind it. Throws for a reference, which has none. */
  get resource(): RawResource {
    return rawResource(this, this.identity.address);
  }

  /** @internal */
  get _key(): PrincipalKey {
    return this.identity.key;
  }

  /** @internal */
  override _declare(declarations: Declarations): void {
    const options = this.options.read(declarations);
    declarations.checkProps(this.props, ['name', 'role', 'disabled', 'renamedFrom', 'adopt']);
    declarations.checkProps(options, ['basicRole', 'optional', 'renamedFrom'], {
      advice: onlyWhenOwned('ServiceAccount', ['role', 'disabled']),
    });
    const { role = 'None', disabled, adopt } = this.props;
    if (adopt && this.props.role === undefined)
      declarations.error(
        'basic-role-needed',
        'Adopting sets the basic role too. Write the "role" that it should have.',
      );
    const fields = this.identity.address ? { basicRole: role, disabled } : { basicRole: options.basicRole };
    this.identity.declare(declarations, fields, options);
  }
}
