import { TerraformStack, type TerraformProvider, type TerraformVariable } from 'cdktf';
import { Construct } from 'constructs';
import type { RiskRule } from '../access/risk/rule';
import type { Edition } from '../catalog/catalog';
import type { Declared } from '../catalog/names';
import type { GrafanaVersion } from '../catalog/version';
import { terraformName } from '../terraform/names';
import { GrafanaProvider } from '../terraform/provider';
import { Emitter } from './private/emitter';
import { instancesOf } from './private/estate';
import { Home, noteChange, type InstanceState } from './private/home';

export interface GrafanaInstanceProps {
  /** Every check, and what each role grants, follows from this. */
  readonly version: GrafanaVersion;
  /**
   * Stacks that give the same URL are checked and answered as one Grafana.
   * @default - the URL of `provider`, or else GRAFANA_URL at deploy
   */
  readonly url?: string;
  /** @default 'enterprise' */
  readonly edition?: Edition;
  /**
   * A sensitive Terraform variable, or a token, for a service account token or `user:password`. Never the secret itself.
   * @default - GRAFANA_AUTH at deploy
   */
  readonly auth?: TerraformVariable | string;
  /**
   * The first part of every Terraform address. When you change the construct's id, put the old one here.
   * @default - the construct's id
   */
  readonly name?: string;
  /**
   * The organization that the credentials belong to. It tells apart instances with one URL and different tokens.
   * @default 1
   */
  readonly defaultOrgId?: number;
  /**
   * Your own Grafana provider, from generated bindings. It then holds the URL and the credentials.
   * @default - one is made
   */
  readonly provider?: TerraformProvider;
  /**
   * Use provider 4.33, for a Grafana before 11.6 that refuses role updates without a rising version.
   * @default false
   */
  readonly legacyProvider?: boolean;
  /**
   * The path of a file from `grafana-rbac pull`. It takes the place of the built-in catalog.
   * @default - the built-in catalog
   */
  readonly catalog?: string;
  /**
   * The server has `editors_can_admin` on.
   * @default false
   */
  readonly editorsCanAdmin?: boolean;
  /**
   * The server has `viewers_can_edit` on.
   * @default false
   */
  readonly viewersCanEdit?: boolean;
  /**
   * Your own risk rules, beside the built-in ones. They warn at synthesis and show in reviews.
   * @default - none
   */
  readonly riskRules?: readonly RiskRule[];
}

/** One Grafana server or Cloud stack. Everything else is declared inside it. */
export class GrafanaInstance extends Construct {
  /** For your own resources on the same server, and for `addOverride` of settings such as `retries` or `ca_cert`. */
  readonly provider: TerraformProvider;
  private readonly state: InstanceState;

  constructor(scope: Construct, id: string, props: GrafanaInstanceProps) {
    super(scope, id);
    const { name = id, defaultOrgId = 1, legacyProvider = false } = props;
    const stack = TerraformStack.of(this);
    const own = props.provider
      ? undefined
      : new GrafanaProvider(this, 'Provider', { alias: providerAlias(name), legacy: legacyProvider });
    this.provider = own ?? (props.provider as TerraformProvider);
    const settings = { name, provider: this.provider.fqn, defaultOrgId, legacyProvider };
    this.state = {
      construct: this,
      stack,
      props,
      settings,
      provider: own,
      homes: new Map(),
      actions: [],
      roles: [],
      overrides: [],
    };
    new Home(this, this.state, defaultOrgId);
    instancesOf(this).push(this.state);
    Emitter.addTo(stack);
  }

  /**
   * Adds an action that the catalog lacks. Use the result as the `action` of a permission.
   * `scopes` are the prefixes that it takes, such as `'folders:uid:'`.
   */
  declareAction(action: string, { scopes = [] }: { readonly scopes?: readonly string[] } = {}): Declared<'action'> {
    this.state.actions.push({ action, scopes: scopes.map((prefix) => prefix.replace(/\*$/, '')) });
    noteChange();
    return action as Declared<'action'>;
  }

  /** Adds a fixed or plugin role that the catalog lacks. With `permissions` it can be copied, and answers are complete. */
  declareRole(
    name: string,
    { permissions }: { readonly permissions?: readonly { readonly action: string; readonly scope?: string }[] } = {},
  ): Declared<'role'> {
    this.state.roles.push({ name, permissions: permissions?.map(({ action, scope = '' }) => ({ action, scope })) });
    noteChange();
    return name as Declared<'role'>;
  }
}

// Always aliased: once an instance leaves the code, Terraform then stops, rather than send its deletions to GRAFANA_URL.
function providerAlias(name: string): string {
  return terraformName([String(name)]);
}
