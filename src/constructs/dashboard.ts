import type { Construct } from 'constructs';
import type { DashboardLevel } from '../catalog/levels';
import { DASHBOARD_SCOPE } from '../catalog/scope';
import { Folder } from './folder';
import { OrganizationScope } from './private/base/organization-scope';
import { ProtectedResource } from './private/base/protected-resource';
import { ReferenceOptions } from './private/base/reference-options';
import type { Declarations } from './private/diagnostics/declarations';

/** Options of `Dashboard.fromUid`. */
export interface DashboardReferenceOptions {
  /**
   * Describes the server. The folder that it is in, or `null` for none. Nothing is moved; it only lets answers about
   * access be complete.
   * @default - not known
   */
  readonly folder?: Folder | null;
  /**
   * `true`: the grants in the code are the only ones on the dashboard, so its creator's Admin goes, and Grafana's default
   * Viewer and Editor access. `false`: one in no folder gets those defaults. Grants on the folders above count either way.
   * @default - its other grants are left alone
   */
  readonly private?: boolean;
  /**
   * What addresses and reviews call it when its uid is a token.
   * @default - the token's expression, which changes when you rename the construct behind it
   */
  readonly name?: string;
  /**
   * A deploy may skip it while Grafana lacks it. If it has grants, Terraform must be told that it is missing, in the
   * variable `grafana_rbac_missing`.
   * @default false - the plan fails without it
   */
  readonly optional?: boolean;
}

/**
 * A dashboard that exists, or that your own Terraform makes.
 *
 * @example
 * Dashboard.fromUid(grafana, 'slo', { folder: cards }).grant('View', sre);
 */
export class Dashboard extends ProtectedResource<DashboardLevel> {
  /** `dashboards:uid:…`, for permissions on this dashboard. */
  readonly scope: string;
  private readonly options = new ReferenceOptions<DashboardReferenceOptions>(this);

  private constructor(
    scope: Construct,
    id: string,
    /** Its uid as it was given. */
    readonly uid: string,
  ) {
    super(scope, id);
    this.scope = DASHBOARD_SCOPE + uid;
  }

  /** By its uid. For a dashboard that the same stack makes, pass a token for its `uid`, so that the grants wait for it. */
  static fromUid(scope: Construct, uid: string, options: DashboardReferenceOptions = {}): Dashboard {
    const organization = OrganizationScope.of(scope);
    const dashboard = organization.reference('Dashboard', uid, (id) => new Dashboard(organization.construct, id, uid));
    dashboard.options.add(options);
    return dashboard;
  }

  /** @internal */
  override _declare(declarations: Declarations): void {
    const options = this.options.read(declarations);
    declarations.checkProps(options, ['folder', 'private', 'name', 'optional'], {
      advice: (key) => (key === 'parent' ? 'Write "folder".' : undefined),
    });
    const uid = declarations.text('uid', this.uid);
    if (uid === '') return;
    const { folder } = options;
    const parent =
      folder === undefined || folder === null ? folder : Folder._uidOf(folder, 'folder', this, declarations);
    if (options.private === false && folder === undefined) {
      declarations.error(
        'parent-needed',
        'Only a dashboard in no folder has default grants. Write folder: null if it is one, or leave "private" out.',
      );
    }
    const title = declarations.optionalText('name', options.name);
    const flags = { exclusive: options.private === true, optional: options.optional === true || undefined };
    const isOpen = options.private === false && parent === null;
    this._declareResource(declarations, { kind: 'dashboard', uid, title, parent, ...flags }, isOpen);
  }
}
