import type { TerraformProvider, TerraformVariable } from 'cdktf';
import type { RiskRule } from '../access/risk/rule';
import type { Edition } from '../catalog/catalog';
import type { OrgRole } from '../catalog/names';
import type { GrafanaVersion } from '../catalog/version';

/** Which Grafana a `GrafanaInstance` is, and how Terraform reaches it. */
export interface GrafanaInstanceProps {
  /**
   * Describes the server. Every check, and what each role grants, follows from its version. `'cloud'` means the newest
   * roles that this package knows, so upgrading the package can change what `from` copies. A pulled `catalog` pins that.
   */
  readonly version: GrafanaVersion;
  /**
   * Stacks that give the same URL are checked and answered as one Grafana.
   * @default - the URL of `provider`, or else GRAFANA_URL at deploy
   */
  readonly url?: string;
  /**
   * Describes the server. With `'oss'`, synthesis refuses what needs a licence, such as custom roles.
   * @default 'enterprise'
   */
  readonly edition?: Edition;
  /**
   * A sensitive Terraform variable, or a cdktf token, that holds a service account token or `user:password`.
   * Never the secret itself.
   * @default - GRAFANA_AUTH at deploy
   */
  readonly auth?: TerraformVariable | string;
  /**
   * The first part of every Terraform address. When you change the construct's id, put the old one here.
   * @default - the construct's id
   */
  readonly name?: string;
  /**
   * Describes the server. The organization that the credentials belong to. It tells apart instances with one URL and
   * different credentials.
   * @default 1
   */
  readonly defaultOrgId?: number;
  /**
   * Your own Grafana provider, from generated bindings. It then holds the URL and the credentials.
   * @default - one is made
   */
  readonly provider?: TerraformProvider;
  /**
   * The exact release of the Grafana provider to deploy with, such as `'4.45.1'`, from 4.29.0. Synthesis refuses what
   * that release cannot do. All instances of a stack must give the same.
   * @default - the release of your own `provider`, or else the newest 4.x that Terraform finds, from 4.42.0
   */
  readonly providerVersion?: string;
  /**
   * The same as `providerVersion: '4.33.0'`: for teams on a Grafana before 10.1, and for one before 11.6 that refuses
   * role updates without a rising version.
   * @default false
   */
  readonly legacyProvider?: boolean;
  /**
   * Describes the server. The path of a file from `grafana-rbac pull`. It takes the place of the built-in catalog.
   * @default - the built-in catalog
   */
  readonly catalog?: string;
  /**
   * Describes the server. It has `editors_can_admin` on.
   * @default false
   */
  readonly editorsCanAdmin?: boolean;
  /**
   * Describes the server. It has `viewers_can_edit` on.
   * @default false
   */
  readonly viewersCanEdit?: boolean;
  /**
   * Describes the server. It has anonymous access on, with this `org_role`. Answers then count `anonymous:visitor`.
   * @default - anonymous access is off
   */
  readonly anonymousRole?: OrgRole;
  /**
   * Describes the server. The organization that anonymous visitors are in.
   * @default - `defaultOrgId`
   */
  readonly anonymousOrgId?: number;
  /**
   * Describes the server. It serves alert history as annotations, which every reader of the organization's annotations
   * sees. It does with `backend = loki` too. Write `false` only with `backend = multiple` without annotations, or with
   * history off.
   * @default true
   */
  readonly historyInAnnotations?: boolean;
  /**
   * Describes the server. The uids of the data sources that hold alert history. Whoever can query one reads the history
   * of every folder.
   * @default - only those that a role names as its `historyDataSource`
   */
  readonly historyDataSources?: readonly string[];
  /**
   * Describes the server. It forwards its alerts to an external Alertmanager, where no folder confines them.
   * @default false
   */
  readonly externalAlertmanager?: boolean;
  /**
   * Your own risk rules, beside the built-in ones. They warn at synthesis and show in reviews.
   * @default - none
   */
  readonly riskRules?: readonly RiskRule[];
  /**
   * Every warning of this instance fails synthesis, a risk that is not acknowledged too. A newer release of this
   * package may bring new warnings.
   * @default false
   */
  readonly strict?: boolean;
}
