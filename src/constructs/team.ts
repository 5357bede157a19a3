import { Lazy, Token } from 'cdktf';
import type { Construct } from 'constructs';
import { TEAM_SCOPE } from '../catalog/scope';
import { viaKey } from '../model/model';
import { principalName, type PrincipalKey } from '../model/principal';
import { PROVIDER_FEATURES } from '../model/provider-release';
import { sortedUnique } from '../support/collections';
import { AccessSource } from './private/base/access-source';
import { readDependsOn } from './private/base/depends-on';
import { REFERENCE } from './private/base/grafana-construct';
import { Identity, type OwnedPrincipalProps } from './private/base/identity';
import { Journal } from './private/base/journal';
import { OrganizationScope } from './private/base/organization-scope';
import { ReferenceOptions, withoutOptions } from './private/base/reference-options';
import { onlyWhenOwned, type Declarations } from './private/diagnostics/declarations';
import { mistake } from './private/diagnostics/mistake';
import { refuseMissingProps } from './private/diagnostics/placement';
import { rawResource, type RawResource } from './raw-resource';
import { User, type PrincipalReferenceOptions } from './user';

/** A team that the stack creates or adopts. */
export interface TeamProps extends OwnedPrincipalProps {
  /**
   * The team's contact address.
   * @default - left alone
   */
  readonly email?: string;
  /**
   * All ordinary members, as users or emails. Others are removed, except those that team sync added and
   * team admins: only `admins` removes those, and without it the plan warns of them.
   * @default - left alone
   */
  readonly members?: readonly (User | string)[];
  /**
   * All team admins. They are members too, and can add anyone to the team.
   * @default - left alone
   */
  readonly admins?: readonly (User | string)[];
  /**
   * All identity-provider groups whose people are synced into the team.
   * @default - left alone
   */
  readonly externalGroups?: readonly string[];
}

/** Options of `Team.fromName`. */
export type TeamReferenceOptions = Pick<PrincipalReferenceOptions, 'optional' | 'renamedFrom'>;

type Props = TeamProps & { readonly [REFERENCE]?: { readonly id?: string | number } };

/**
 * A team. The stack owns it, unless it comes from `fromName` or `fromId`.
 *
 * @example
 * const payments = new Team(grafana, 'Payments', { name: 'payments', members: ['ana@example.com'] });
 * cards.grant('View', payments);
 */
export class Team extends AccessSource {
  /** Its name in Grafana, or the one given to `fromId`. */
  readonly name: string;
  private readonly identity: Identity;
  private readonly options = new ReferenceOptions<TeamReferenceOptions>(this);
  private readonly uidTokens = new Journal<string>(this);
  private readonly members: readonly User[] | undefined;
  private readonly admins: readonly User[] | undefined;

  constructor(
    scope: Construct,
    id: string,
    private readonly props: TeamProps,
  ) {
    refuseMissingProps(id, props, '{ name: "sre" }');
    super(scope, id);
    const reference = (props as Props)[REFERENCE];
    this.name = props.name;
    this.identity = new Identity(this, 'team', {
      ...props,
      owned: !reference,
      id: reference?.id,
      isOptional: () => this.options.has('optional'),
    });
    // Whatever is no list of users is passed on, for synthesis to name.
    const users = (list: TeamProps['members']): readonly User[] | undefined =>
      Array.isArray(list) && !Token.isUnresolved(list)
        ? list.map((user: User | string) => (typeof user === 'string' ? User.fromEmail(this, user) : user))
        : (list as undefined);
    this.members = users(props.members);
    this.admins = users(props.admins);
  }

  /** A team that exists. Its members are left alone. */
  static fromName(scope: Construct, name: string, options: TeamReferenceOptions = {}): Team {
    const team = Team.refer(scope, name);
    team.options.add(options);
    return team;
  }

  /** A team that exists, by its id or a token for it. `name` is how addresses and reviews call it. */
  static fromId(scope: Construct, id: string | number, name = Identity.nameForId(id)): Team {
    // eslint-disable-next-line prefer-rest-params -- a parameter would offer options in the public signature
    return withoutOptions(Team.refer(scope, name, id), arguments[3]);
  }

  private static refer(scope: Construct, name: string, id?: string | number): Team {
    const organization = OrganizationScope.of(scope);
    const props: Props = { name, [REFERENCE]: { id } };
    return organization.reference(
      'Team',
      id === undefined ? name : `${name} (${id})`,
      (free) => new Team(organization.construct, free, props),
    );
  }

  /** A token for the numeric id. */
  get id(): string {
    return this.identity.id;
  }

  /**
   * A token for its uid, which Grafana chooses. For a team from `fromName`, Terraform looks it up. Throws for one from
   * `fromId`, since the provider finds a team's uid only by its name.
   */
  get uid(): string {
    if ((this.props as Props)[REFERENCE]?.id !== undefined)
      throw mistake(`${this.node.path}: the provider finds a team's uid only by its name. Use Team.fromName().`);
    const [earlier] = this.uidTokens.entries;
    if (earlier !== undefined) return earlier;
    const { _organization: organization } = this;
    const token = Lazy.stringValue({
      produce: () => this._token(organization.addresses.teamUid(this._key, organization.owns(this._key))),
    });
    this.uidTokens.add(token);
    return token;
  }

  /** `teams:id:…`, for permissions on this team. */
  get scope(): string {
    return TEAM_SCOPE + this.id;
  }

  /** The `grafana_team` behind it. Throws for a reference, which has none. */
  get resource(): RawResource {
    return rawResource(this, this.identity.address);
  }

  /** @internal */
  get _key(): PrincipalKey {
    return this.identity.key;
  }

  /** @internal */
  override _declare(declarations: Declarations): void {
    const { props } = this;
    declarations.checkProps(props, [
      'name',
      'email',
      'members',
      'admins',
      'externalGroups',
      'renamedFrom',
      'adopt',
      'dependsOn',
    ]);
    const options = this.options.read(declarations);
    declarations.checkProps(options, ['optional', 'renamedFrom'], {
      level: 'warning',
      advice: onlyWhenOwned('Team', ['email', 'members', 'admins', 'externalGroups']),
    });
    const keys = (field: string, users: readonly User[] | undefined): PrincipalKey[] | undefined =>
      users === undefined
        ? undefined
        : sortedUnique(declarations.list(field, users).flatMap((user) => this._keyOf(user, declarations) ?? []));
    const groups = declarations
      .list('externalGroups', props.externalGroups)
      .map((group) => declarations.text('externalGroups', group));
    const { providerRelease } = this._organization.instance.settings;
    if (props.admins && !providerRelease.has('team admins')) {
      declarations.error(
        'needs-newer-provider',
        `Provider ${providerRelease.pinned} has no team admins. Leave "admins" out, or deploy with provider ${PROVIDER_FEATURES['team admins']} or later.`,
      );
    }
    const isUidUsed = this.uidTokens.entries.length > 0 || undefined;
    if (isUidUsed && options.optional && !this._organization.owns(this._key))
      declarations.error(
        'cannot-be-optional',
        'The code uses its "uid", whose lookup fails while Grafana lacks the team. Take "optional" out, or do not use "uid".',
      );
    const fields = {
      isUidUsed,
      dependsOn: readDependsOn(declarations, props),
      email: declarations.optionalText('email', props.email),
      members: keys('members', this.members),
      admins: keys('admins', this.admins),
      externalGroups: props.externalGroups && sortedUnique(groups),
    };
    this.identity.declare(declarations, fields, options);
    this._declareAcknowledgements(declarations, [[viaKey('team', principalName(this._key))]]);
  }
}
