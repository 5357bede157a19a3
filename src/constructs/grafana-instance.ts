import { TerraformStack, type TerraformProvider } from 'cdktf';
import { Construct } from 'constructs';
import { areasIn, faultOfAreas, type AlertingAreas } from '../catalog/alerting-areas';
import type { Declared } from '../catalog/names';
import { quote } from '../support/words';
import { terraformName } from '../terraform/names';
import { GrafanaProvider } from '../terraform/provider';
import type { GrafanaInstanceProps } from './grafana-instance-props';
import { Journal } from './private/base/journal';
import { OrganizationScope, type InstanceState } from './private/base/organization-scope';
import { markAsOurs } from './private/base/package-copy';
import { recordCreation } from './private/diagnostics/calls';
import { mistake, reportMistakesPlainly } from './private/diagnostics/mistake';
import { refuseNonScope, refuseOutsideStack, refuseTakenId } from './private/diagnostics/placement';
import { instancesOf } from './private/synthesis/app-models';
import { Emitter } from './private/synthesis/emitter';
import { givenUrl } from './private/synthesis/instance-model';
import { providerReleaseOf } from './private/synthesis/provider-version';

/**
 * One Grafana server or Cloud stack. Everything else is declared inside it.
 *
 * @example
 * const staging = new GrafanaInstance(new TerraformStack(app, 'staging'), 'grafana', {
 *   url: 'https://grafana.staging.example.com',
 *   version: '13.0',
 * });
 * new Team(staging, 'Payments', { name: 'payments' });
 */
export class GrafanaInstance extends Construct {
  /** For your own resources on the same server, and for `addOverride` of settings such as `retries` or `ca_cert`. */
  readonly provider: TerraformProvider;
  private readonly state: InstanceState;

  constructor(scope: Construct, id: string, props: GrafanaInstanceProps) {
    reportMistakesPlainly();
    refuseNonScope(scope, 'a TerraformStack');
    refuseTakenId(scope, id);
    refuseOutsideStack(scope, id);
    super(scope, id);
    if (!props) throw mistake(`${this.node.path}: the third argument is missing. Pass at least { version: "13.0" }.`);
    recordCreation(this);
    markAsOurs(this, { url: givenUrl(props) });
    const { name = id, defaultOrgId = 1 } = props;
    const providerRelease = providerReleaseOf(props);
    const stack = TerraformStack.of(this);
    const own = props.provider
      ? undefined
      : new GrafanaProvider(this, 'Provider', { alias: providerAlias(name), release: providerRelease });
    this.provider = own ?? (props.provider as TerraformProvider);
    const settings = { name, provider: this.provider.fqn, defaultOrgId, providerRelease };
    this.state = {
      construct: this,
      stack,
      props,
      settings,
      provider: own,
      organizations: new Journal(this),
      actions: new Journal(this),
      roles: new Journal(this),
      overrides: new Journal(this),
      strayOptions: new Journal(this),
    };
    new OrganizationScope(this, this.state, defaultOrgId);
    instancesOf(this).add(this.state);
    Emitter.addTo(stack);
  }

  /**
   * Adds an action that the catalog lacks. Use the result as the `action` of a permission.
   * `scopes` are the prefixes that it takes, such as `'folders:uid:'`. `areas` are what it opens of a folder's alerting,
   * or `[]` for nothing. Without them, a proof of isolation is undecided while an outsider holds the action.
   */
  declareAction(
    action: string,
    { scopes, areas }: { readonly scopes?: readonly string[]; readonly areas?: AlertingAreas } = {},
  ): Declared<'action'> {
    const fault = areas === undefined ? undefined : faultOfAreas(areas, { mayBeEmpty: true });
    if (fault) throw mistake(`${this.node.path}: "areas" of declareAction(${quote(action)}) ${fault}`);
    const prefixes = (scopes ?? (areas ? undefined : []))?.map((prefix) => prefix.replace(/\*$/, ''));
    this.state.actions.add({ action, scopes: prefixes, areas: areas && areasIn(areas) });
    return action as Declared<'action'>;
  }

  /** Adds a fixed or plugin role that the catalog lacks. With `permissions` it can be copied, and answers are complete. */
  declareRole(
    name: string,
    { permissions }: { readonly permissions?: readonly { readonly action: string; readonly scope?: string }[] } = {},
  ): Declared<'role'> {
    this.state.roles.add({ name, permissions: permissions?.map(({ action, scope = '' }) => ({ action, scope })) });
    return name as Declared<'role'>;
  }
}

// Always aliased: once an instance leaves the code, Terraform then stops, rather than send its deletions to GRAFANA_URL.
function providerAlias(name: string): string {
  return terraformName([String(name)]);
}
