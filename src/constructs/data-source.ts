import { Lazy } from 'cdktf';
import type { Construct } from 'constructs';
import type { DataSourceLevel } from '../catalog/levels';
import { DATA_SOURCE_SCOPE } from '../catalog/scope';
import { normalSelector } from '../model/label-rules';
import type { Grant, LabelRule } from '../model/model';
import { principalKind } from '../model/principal';
import type { CallSite } from '../support/call-site';
import { quote } from '../support/words';
import { isAboutHolder } from './private/base/access-source';
import { Journal } from './private/base/journal';
import { OrganizationScope } from './private/base/organization-scope';
import { ProtectedResource } from './private/base/protected-resource';
import { ReferenceOptions } from './private/base/reference-options';
import { recordCall } from './private/diagnostics/calls';
import type { Declarations } from './private/diagnostics/declarations';
import { mistake } from './private/diagnostics/mistake';
import type { ReferenceType } from './private/permissions/read-references';
import type { Team } from './team';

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

/** What a team may see, for `grantFilteredQuery`. */
export interface FilteredQueryOptions {
  /** Label selectors, such as `{ namespace = "payments" }`. The team sees the data that any of them matches. */
  readonly anyOf: readonly string[];
  /**
   * Takes Query away and keeps the rule. To drop a team, deploy this once, and then take the call out.
   * @default false
   */
  readonly withoutQuery?: boolean;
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

  private readonly filters = new Journal<{ team: Team; options: FilteredQueryOptions; call: CallSite }>(this);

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

  /**
   * Gives a team Query, with a label rule that confines it to some of the data. The data source must be private.
   *
   * @example
   * DataSource.fromUid(grafana, 'loki', { private: true }).grantFilteredQuery(sre, { anyOf: ['{ namespace = "sre" }'] });
   */
  grantFilteredQuery(team: Team, options: FilteredQueryOptions): this {
    if (!options) throw mistake(`${this.node.path}: grantFilteredQuery() takes a team and { anyOf }.`);
    this.filters.add({ team, options, call: recordCall(this, (problem) => isAboutHolder(problem, [team])) });
    return this;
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
    const fields = { kind: 'data source', ...identity, ...flags, ...this.readFilters(declarations) } as const;
    this._declareResource(declarations, fields, options.private === false);
  }

  private readFilters(declarations: Declarations): { labelRules?: LabelRule[]; grants: Grant[] } {
    const labelRules: LabelRule[] = [];
    const grants: Grant[] = [];
    for (const { team, options, call } of this.filters.entries) {
      declarations.inCall(call, () => {
        declarations.checkProps(options, ['anyOf', 'withoutQuery']);
        const selectors = selectorsOf(options, declarations);
        const holder = this._keyOf(team, declarations);
        if (holder === undefined) return;
        if (principalKind(holder) !== 'team')
          return declarations.error('ungrantable-holder', 'Only a team can have a label rule. Pass a Team.', holder);
        labelRules.push({ team: holder, selectors });
        if (!options.withoutQuery) grants.push({ holder, level: 'Query', place: declarations.place, isFiltered: true });
      });
    }
    return { grants, ...(labelRules.length > 0 && { labelRules }) };
  }
}

export const DATA_SOURCES: ReferenceType<DataSource> = {
  is: (value) => value instanceof DataSource,
  className: 'DataSource',
  call: 'fromUid(grafana, uid)',
};

function selectorsOf({ anyOf }: FilteredQueryOptions, declarations: Declarations): string[] {
  const given = declarations.list('anyOf', anyOf).map((each) => declarations.text('anyOf', each));
  if (given.length === 0)
    declarations.error(
      'invalid-selector',
      '"anyOf" is empty, and a team without a rule sees everything. List a selector.',
    );
  const selectors = given.flatMap((each) => {
    const selector = normalSelector(each);
    const advice = 'Write it like { namespace = "payments", env != "dev" }, with no quote or brace in a value.';
    if (selector === undefined && each !== '')
      declarations.error('invalid-selector', `${quote(each)} is not a label selector. ${advice}`, each);
    return selector ?? [];
  });
  return [...new Set(selectors)];
}
