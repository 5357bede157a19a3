import type { TerraformStack } from 'cdktf';
import type { IConstruct } from 'constructs';
import type { PrincipalKey } from '../../model/principal';
import { getOrAdd } from '../../support/collections';
import { InputError } from '../../support/errors';
import { Addresses, type InstanceSettings } from '../../terraform/addresses';
import type { GrafanaInstanceProps } from '../grafana-instance';
import type { Declarations } from './declarations';
import type { GrafanaProvider } from '../../terraform/provider';
import type { ActionDefinition, RoleDefinition } from '../../catalog/catalog';

export interface Declarer extends IConstruct {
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
  readonly homes: Map<number, Home>;
  readonly actions: ActionDefinition[];
  readonly roles: RoleDefinition[];
  readonly overrides: { readonly address: () => string; readonly path: string; readonly value: unknown }[];
}

let revision = 0;

/** Rises with every declaration, so that what was built from earlier ones is known to be stale. */
export function currentRevision(): number {
  return revision;
}

export function noteChange(): void {
  revision++;
}

const homes = new WeakMap<IConstruct, Home>();

/** One organization of one instance: where constructs register, and where references are shared. */
export class Home {
  readonly addresses: Addresses;
  readonly members: Declarer[] = [];
  readonly owners: { readonly key: PrincipalKey }[] = [];
  private ownedKeys?: { size: number; keys: Set<PrincipalKey> };
  private readonly references = new Map<string, IConstruct>();

  constructor(
    readonly construct: IConstruct,
    readonly instance: InstanceState,
    readonly orgId: number,
  ) {
    this.addresses = new Addresses(instance.settings, orgId);
    homes.set(construct, this);
    instance.homes.set(orgId, this);
    noteChange();
  }

  static of(scope: IConstruct): Home {
    for (let construct: IConstruct | undefined = scope; construct; construct = construct.node.scope) {
      const home = homes.get(construct);
      if (home) return home;
    }
    throw new InputError(
      `${scope.node.path}: this scope is not inside a GrafanaInstance. Pass the instance, or a construct inside it.`,
    );
  }

  /** Whether a construct here owns the team or service account. */
  owns(key: PrincipalKey): boolean {
    if (this.ownedKeys?.size !== this.owners.length)
      this.ownedKeys = { size: this.owners.length, keys: new Set(this.owners.map((owner) => owner.key)) };
    return this.ownedKeys.keys.has(key);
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
