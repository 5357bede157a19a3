import { Lazy } from 'cdktf';
import type { Construct } from 'constructs';
import type { DataSourceLevel } from '../catalog/levels';
import { DATA_SOURCE_SCOPE } from '../catalog/scope';
import { OrganizationScope } from './private/base/organization-scope';
import { ProtectedResource } from './private/base/protected-resource';
import { ReferenceOptions } from './private/base/reference-options';
import type { Declarations } from './private/diagnostics/declarations';

/** Options of `DataSource.fromUid` and `DataSource.fromName`. */
export interface DataSourceOptions {
  /**
   * `true`: the grants in the code are the only ones on it, so Grafana's default Viewer and Editor access goes.
   * `false`: it gets those defaults back.
   * @default - its other grants are left alone
   */
  readonly private?: boolean;
  /**
   * What addresses and reviews call it when its uid is a token.
   * @default - the token's expression, which changes when you rename the construct behind it
   */
  readonly name?: string;
  /**
   * A deploy may skip it while Grafana lacks it. If it has grants or is found by name, Terraform must be told that it is
   * missing, in the variable `grafana_rbac_missing`.
   * @default false - the plan fails without it
   */
  readonly optional?: boolean;
}

/**
 * A data source that exists. Refer to each in one way only, by uid or by name.
 *
 * @example
 * DataSource.fromName(grafana, 'Ledger', { private: true }).grant('Query', sre);
 */
export class DataSource extends ProtectedResource<DataSourceLevel> {
  /** A token, for a data source that is looked up by name. */
  readonly uid: string;
  /** `datasources:uid:…`, for permissions on this data source. */
  readonly scope: string;
  private readonly options = new ReferenceOptions<DataSourceOptions>(this);

  private constructor(
    scope: Construct,
    id: string,
    private readonly by: 'uid' | 'name',
    private readonly given: string,
  ) {
    super(scope, id);
    const produce = (): string =>
      this._token(this._organization.addresses.dataSourceUid(this._resolve(given), this.options.has('optional')));
    this.uid = by === 'uid' ? given : Lazy.stringValue({ produce });
    this.scope = DATA_SOURCE_SCOPE + this.uid;
  }

  /** By its uid, or a token for it. */
  static fromUid(scope: Construct, uid: string, options: DataSourceOptions = {}): DataSource {
    return DataSource.refer(scope, 'uid', uid, options);
  }

  /** By its name. Terraform looks up the uid. */
  static fromName(scope: Construct, name: string, options: Omit<DataSourceOptions, 'name'> = {}): DataSource {
    return DataSource.refer(scope, 'name', name, options);
  }

  private static refer(scope: Construct, by: 'uid' | 'name', given: string, options: DataSourceOptions): DataSource {
    const organization = OrganizationScope.of(scope);
    const kind = by === 'uid' ? 'DataSource' : 'DataSourceNamed';
    const dataSource = organization.reference(
      kind,
      given,
      (id) => new DataSource(organization.construct, id, by, given),
    );
    dataSource.options.add(options);
    return dataSource;
  }

  /** @internal */
  override _declare(declarations: Declarations): void {
    const options = this.options.read(declarations);
    declarations.checkProps(options, this.by === 'uid' ? ['private', 'optional', 'name'] : ['private', 'optional']);
    const given = declarations.text(this.by, this.given);
    if (given === '') return;
    const identity =
      this.by === 'uid'
        ? { uid: given, title: declarations.optionalText('name', options.name) }
        : { uid: this._resolve(this.uid), title: given, byName: true };
    const flags = { exclusive: options.private === true, optional: options.optional === true || undefined };
    this._declareResource(declarations, { kind: 'data source', ...identity, ...flags }, options.private === false);
  }
}
