import type { TerraformStack } from 'cdktf';
import type { IConstruct } from 'constructs';
import type { ActionDefinition, RoleDefinition } from '../../../catalog/catalog';
import type { PrincipalKey } from '../../../model/principal';
import { getOrAdd } from '../../../support/collections';
import { Addresses, type InstanceSettings } from '../../../terraform/addresses';
import type { GrafanaProvider } from '../../../terraform/provider';
import type { GrafanaInstanceProps } from '../../grafana-instance-props';
import type { Declarations } from '../diagnostics/declarations';
import { mistake } from '../diagnostics/mistake';
import { refuseNonScope } from '../diagnostics/placement';
import { Derived, Journal } from './journal';
import { refuseOtherCopy } from './package-copy';

export interface Declarable extends IConstruct {
  _declare(declarations: Declarations): void;
}

/** What a `GrafanaInstance` knows, kept out of its public type. */
export interface InstanceState {
  readonly construct: IConstruct;
  readonly stack: TerraformStack;
  readonly props: GrafanaInstanceProps;
  readonly settings: InstanceSettings;
  /** Absent where the user brought a provider. */
  readonly provider?: GrafanaProvider;
  readonly organizations: Journal<OrganizationScope>;
  /** Without `scopes`, an action keeps those that the catalog knows. */
  readonly actions: Journal<Pick<ActionDefinition, 'action'> & Partial<ActionDefinition>>;
  readonly roles: Journal<RoleDefinition>;
  readonly overrides: Journal<{ readonly address: () => string; readonly path: string; readonly value: unknown }>;
  /** Options given to `from…` calls that take none. */
  readonly strayOptions: Journal<{ readonly reference: IConstruct; readonly options: unknown }>;
}

const organizations = new WeakMap<IConstruct, OrganizationScope>();

/** One organization of one instance: where constructs register, and where references are shared. */
export class OrganizationScope {
  readonly addresses: Addresses;
  readonly declared: Journal<Declarable>;
  /** The teams and service accounts that constructs here create. */
  readonly ownedPrincipals: Journal<{ readonly key: PrincipalKey }>;
  private readonly ownedKeys: Derived<ReadonlySet<PrincipalKey>>;
  private readonly references = new Map<string, IConstruct>();

  constructor(
    readonly construct: IConstruct,
    readonly instance: InstanceState,
    readonly orgId: number,
  ) {
    this.addresses = new Addresses(instance.settings, orgId);
    this.declared = new Journal(construct);
    this.ownedPrincipals = new Journal(construct);
    this.ownedKeys = new Derived(construct, () => new Set(this.ownedPrincipals.entries.map(({ key }) => key)));
    organizations.set(construct, this);
    instance.organizations.add(this);
  }

  static of(scope: IConstruct): OrganizationScope {
    refuseNonScope(scope, 'the GrafanaInstance');
    for (let construct: IConstruct | undefined = scope; construct; construct = construct.node.scope) {
      const organization = organizations.get(construct);
      if (organization) return organization;
      refuseOtherCopy(construct);
    }
    throw mistake(
      `${scope.node.path}: this scope is not inside a GrafanaInstance. Pass the instance, or a construct inside it.`,
    );
  }

  /** Whether a construct here owns the team or service account. */
  owns(key: PrincipalKey): boolean {
    return this.ownedKeys.value.has(key);
  }

  /** The one reference of this kind and name. `create` gets a free construct id. */
  reference<T extends IConstruct>(kind: string, name: string, create: (id: string) => T): T {
    return getOrAdd(this.references, `${kind} ${name}`, () => {
      const readable = `${kind}:${String(name).replace(/\$\{TfToken\[.*?\]\}/g, 'token')}`;
      let id = readable;
      for (let suffix = 2; this.construct.node.tryFindChild(id); suffix++) id = `${readable}~${suffix}`;
      return create(id);
    }) as T;
  }
}
