import type { Construct } from 'constructs';
import type { ServiceAccountLevel } from '../catalog/levels';
import type { OrgRole } from '../catalog/names';
import { SERVICE_ACCOUNT_SCOPE } from '../catalog/scope';
import { viaKey, type Grant } from '../model/model';
import { principalName, type PrincipalKey } from '../model/principal';
import type { CallSite } from '../support/call-site';
import { AccessSource, isAboutHolder } from './private/base/access-source';
import { readDependsOn } from './private/base/depends-on';
import { REFERENCE } from './private/base/grafana-construct';
import { Identity, type OwnedPrincipalProps } from './private/base/identity';
import { Journal } from './private/base/journal';
import { OrganizationScope } from './private/base/organization-scope';
import { ReferenceOptions } from './private/base/reference-options';
import { recordCall } from './private/diagnostics/calls';
import { onlyWhenOwned, type Declarations } from './private/diagnostics/declarations';
import { refuseMissingProps } from './private/diagnostics/placement';
import { rawResource, type RawResource } from './raw-resource';
import type { Team } from './team';
import type { PrincipalReferenceOptions, User } from './user';

/** Options of `ServiceAccount.fromName`. */
export interface ServiceAccountReferenceOptions extends PrincipalReferenceOptions {
  /**
   * The grants in the code are the only ones on the account, so its creator's Admin goes. Roles that reach it, such as
   * the basic role Admin, count either way.
   * @default false - its other grants are left alone
   */
  readonly private?: boolean;
}

/** A service account that the stack creates or adopts. */
export interface ServiceAccountProps extends OwnedPrincipalProps, Pick<ServiceAccountReferenceOptions, 'private'> {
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
 * pipeline.grant('Edit', sre);
 */
export class ServiceAccount extends AccessSource {
  /** Its name in Grafana, or the one given to `fromId`. */
  readonly name: string;
  private readonly identity: Identity;
  private readonly options = new ReferenceOptions<ServiceAccountReferenceOptions>(this);
  private readonly optionsById = new ReferenceOptions<Pick<ServiceAccountReferenceOptions, 'private'>>(this);
  private readonly grants = new Journal<{ level: ServiceAccountLevel; holder: unknown; call: CallSite }>(this);

  constructor(
    scope: Construct,
    id: string,
    private readonly props: ServiceAccountProps,
  ) {
    refuseMissingProps(id, props, '{ name: "ci" }');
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
  static fromName(scope: Construct, name: string, options: ServiceAccountReferenceOptions = {}): ServiceAccount {
    const account = ServiceAccount.refer(scope, name);
    account.options.add(options);
    return account;
  }

  /** An account that exists, by its id or a token for it. `name` is how addresses and reviews call it. */
  static fromId(
    scope: Construct,
    id: string | number,
    name = Identity.nameForId(id),
    options?: Pick<ServiceAccountReferenceOptions, 'private'>,
  ): ServiceAccount {
    const account = ServiceAccount.refer(scope, name, id);
    account.optionsById.add(options ?? {});
    return account;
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

  /** Gives each of them a level on this account. Whoever has one can make its tokens, and so do all that it may. */
  grant(level: ServiceAccountLevel, ...holders: (Team | User | ServiceAccount)[]): this {
    const call = recordCall(this, (problem) =>
      problem.code === 'no-such-level' ? problem.subject === level : isAboutHolder(problem, holders),
    );
    for (const holder of holders) this.grants.add({ level, holder, call });
    return this;
  }

  /** @internal */
  get _key(): PrincipalKey {
    return this.identity.key;
  }

  /** @internal */
  override _declare(declarations: Declarations): void {
    const options = this.options.read(declarations);
    const optionsById = this.optionsById.read(declarations);
    declarations.checkProps(this.props, ['name', 'role', 'disabled', 'renamedFrom', 'adopt', 'private', 'dependsOn']);
    declarations.checkProps(optionsById, ['private'], { level: 'warning' });
    declarations.checkProps(options, ['basicRole', 'optional', 'renamedFrom', 'private'], {
      advice: onlyWhenOwned('ServiceAccount', ['role', 'disabled']),
    });
    const { role = 'None', disabled, adopt } = this.props;
    if (adopt && this.props.role === undefined)
      declarations.error(
        'basic-role-needed',
        'Adopting sets the basic role too. Write the "role" that it should have.',
      );
    const dependsOn = readDependsOn(declarations, this.props);
    const fields = this.identity.address ? { basicRole: role, disabled, dependsOn } : { basicRole: options.basicRole };
    this.identity.declare(declarations, fields, options);
    const exclusive = [this.props, options, optionsById].some((stated) => stated.private === true);
    this.declareGrants(declarations, exclusive);
  }

  private declareGrants(declarations: Declarations, exclusive: boolean): void {
    const { place } = declarations;
    const kind = 'service account' as const;
    const uid = this.identity.modelId();
    const grants = this.grants.entries.flatMap(({ level, holder: given, call }): Grant[] => {
      const holder = declarations.inCall(call, () => this._keyOf(given, declarations));
      return holder ? [{ holder, level, place }] : [];
    });
    if (exclusive || grants.length > 0)
      declarations.organization.resources.push({
        kind,
        uid,
        title: principalName(this._key),
        grants,
        exclusive,
        place,
      });
    this._declareAcknowledgements(declarations, [[viaKey(kind, uid)]]);
  }
}
