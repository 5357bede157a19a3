import type { Construct } from 'constructs';
import type { AbilityId } from '../access/abilities/abilities';
import { kindsWith, type ResourceAbilityId } from '../access/abilities/resource-abilities';
import { OrgAccess } from '../access/engine/org-access';
import { ruleRequirement, silenceRequirement, type SilenceQuestion } from '../access/engine/requirements';
import { checkIsolation, DEFAULT_AREAS } from '../access/isolation/check-isolation';
import type { Isolation } from '../access/isolation/leak';
import { decide, whoCan, type Decision, type WhoCan } from '../access/questions/decide';
import { findPrincipal } from '../access/questions/find-principal';
import { findResource, prefixOf } from '../access/questions/find-resource';
import { abilityQuestion, actionQuestion, isAction, type Question } from '../access/questions/question';
import type { RuleOperation } from '../catalog/alerting';
import { areasIn, faultOfAreas, type AlertingAreas } from '../catalog/alerting-areas';
import type { Action, BasicRoleName } from '../catalog/names';
import { RESOURCE_KINDS, resourceNamedBy, type ResourceKind, type ResourceName } from '../catalog/resource-kinds';
import type { PrincipalKey } from '../model/principal';
import { isRecord } from '../support/collections';
import { InputError } from '../support/errors';
import { didYouMean, quote } from '../support/words';
import { resolveTokens } from '../terraform/tokens';
import type { BasicRole } from './basic-role';
import type { ContactPoint } from './contact-point';
import type { Dashboard } from './dashboard';
import type { DataSource } from './data-source';
import type { Folder } from './folder';
import type { PolicyTree } from './policy-tree';
import type { Holder } from './principals';
import { GrafanaConstruct } from './private/base/grafana-construct';
import { Derived, propsIn } from './private/base/journal';
import { OrganizationScope } from './private/base/organization-scope';
import { refuseOtherCopy, twoCopiesMessage } from './private/base/package-copy';
import { buildAppModels } from './private/synthesis/app-models';
import type { ServiceAccount } from './service-account';

/**
 * A construct, a basic role such as `'Viewer'` (or `'basic:Viewer'`), or `team:NAME`, `user:EMAIL`, `service-account:NAME`,
 * `group:NAME` or `anonymous:visitor`.
 */
export type AskedPrincipal =
  | Holder
  | BasicRole
  | BasicRoleName
  | 'anonymous:visitor'
  | `${'team' | 'user' | 'service-account' | 'group' | 'basic'}:${string}`;

/** A construct, or `dashboard:`, `data-source:`, `service-account:`, `contact-point:` or `policy-tree:` with a uid or name. */
export type AskedResource = Dashboard | DataSource | ServiceAccount | ContactPoint | PolicyTree | string;

/** A question for `Access.checkAlertRule`. Folders and data sources are constructs or uids. */
export interface AlertRuleCheck {
  /** What is to be done to the rule. */
  readonly operation: RuleOperation;
  /** The folder that the rule is in, or is created in. */
  readonly folder: Folder | string;
  /** Those that the rule queries, after the change. Needed wherever the answer depends on them. */
  readonly dataSources?: readonly (DataSource | string)[];
  /** Where a `move` goes. */
  readonly toFolder?: Folder | string;
  /**
   * Whether the queries or the interval change. It matters from Grafana 12.
   * @default - true for `update`, false for `move`
   */
  readonly changesQuery?: boolean;
  /** Those of the other rules in the group. They matter up to Grafana 11.0. */
  readonly groupDataSources?: readonly (DataSource | string)[];
  /** The contact point that the rule is to notify directly, or its name. */
  readonly contactPoint?: ContactPoint | string;
  /** Ask about the provisioning API, which Terraform uses. */
  readonly via?: 'provisioning';
}

/** A question for `Access.checkSilence`. */
export interface SilenceCheck {
  /** What is to be done to the silence. */
  readonly operation: SilenceQuestion['operation'];
  /**
   * The folder of the rule that is silenced.
   * @default - a general silence, tied to no rule
   */
  readonly folder?: Folder | string;
}

/** What `Access.checkIsolation` and `toBeIsolatedTo` prove. */
export interface IsolationOptions {
  /**
   * The areas that must be closed to outsiders. One that is open and not asked about is named in `unseen`.
   * @default ['rules', 'alerts', 'history']
   */
  readonly areas?: AlertingAreas;
  /**
   * Those that the folder's rules notify, beside any that a role names together with the folder.
   * @default - where no role names one, all count
   */
  readonly contactPoints?: readonly (ContactPoint | string)[];
  /**
   * The same for the policy trees that route its alerts.
   * @default - where no role names one, all count
   */
  readonly policyTrees?: readonly (PolicyTree | string)[];
  /**
   * The same for the data sources that its rules query.
   * @default - where no role names one, all count
   */
  readonly dataSources?: readonly (DataSource | string)[];
}

interface Built {
  readonly access: OrgAccess;
  /** All the instances that declare a part of this Grafana. */
  readonly peers: ReadonlySet<unknown>;
}

const builtByOrganization = new WeakMap<OrganizationScope, { props: unknown[]; built: Derived<Built> }>();

/**
 * Answers as Grafana would once the code is deployed, taking in all stacks of the app with the same URL.
 * A team is asked about what it gives its members, apart from their own basic role.
 *
 * @example
 * const access = Access.of(grafana);
 * access.can(sre, 'edit-rules', cards).allowed;
 * access.checkIsolation(cards, [sre], { areas: 'all' }).leaks;
 * access.check(sre, 'folders:read', cards.scope).allowed;
 * access.checkAlertRule(sre, { operation: 'create', folder: cards, dataSources: [mimir] }).missing;
 */
export class Access {
  private readonly built: Derived<Built>;

  private constructor(private readonly organization: OrganizationScope) {
    // Each matcher makes an Access, and building the model takes longer than most questions.
    const props = propsIn(organization.construct);
    const earlier = builtByOrganization.get(organization);
    const isCurrent =
      earlier?.props.length === props.length && props.every((value, index) => value === earlier.props[index]);
    this.built = isCurrent ? earlier.built : new Derived(organization.construct, () => this.build());
    builtByOrganization.set(organization, { props, built: this.built });
  }

  /** The answers for one organization. `scope` is an instance or an organization, or anything inside one. */
  static of(scope: Construct): Access {
    return new Access(OrganizationScope.of(scope));
  }

  /**
   * Whether the principal has an ability on a folder: a construct, a uid or a title. An ability leaves data sources out;
   * `checkAlertRule` asks about one rule with its own.
   */
  can(principal: AskedPrincipal, ability: AbilityId, folder: Folder | string): Decision;
  /** Whether the principal has an ability on a resource of another kind. */
  can(principal: AskedPrincipal, ability: ResourceAbilityId, resource: AskedResource): Decision;
  can(principal: AskedPrincipal, ability: string, resource: Folder | AskedResource): Decision {
    return this.abilityQuestion(ability, resource).decide(this._keyOf(principal));
  }

  /**
   * Whether anybody reaches the alerting of the folder, or of one inside it, except those listed, their members, and the
   * basic roles Admin and Grafana Admin.
   */
  checkIsolation(
    folder: Folder | string,
    except: readonly AskedPrincipal[],
    options: IsolationOptions = {},
  ): Isolation {
    if (!Array.isArray(except))
      throw new InputError('List who may have access, such as [team, pipeline], or [] for nobody.');
    if (!isRecord(options)) throw new InputError("The options of the proof are an object, such as { areas: 'all' }.");
    refuseOtherFields(options, ['areas', 'contactPoints', 'policyTrees', 'dataSources']);
    const { areas = DEFAULT_AREAS, contactPoints, policyTrees, dataSources }: IsolationOptions = options;
    const fault = faultOfAreas(areas);
    if (fault) throw new InputError(`"areas" ${fault}`);
    return checkIsolation(this._engine, {
      listed: (except as readonly AskedPrincipal[]).map((principal) => this._keyOf(principal)),
      folder: this._folderUidOf(folder),
      areas: areasIn(areas),
      uses: [
        ...this.resourcesOf('contactPoints', 'contact point', contactPoints),
        ...this.resourcesOf('policyTrees', 'policy tree', policyTrees),
        ...this.resourcesOf('dataSources', 'data source', dataSources),
      ],
    });
  }

  /** Whether the principal holds the action on the scope, or without a scope on anything. */
  check(principal: AskedPrincipal, action: Action, scope?: string): Decision {
    return this.actionQuestion(action, scope).decide(this._keyOf(principal));
  }

  /** Whether the principal can do this to an alert rule, which takes several permissions at once. */
  checkAlertRule(principal: AskedPrincipal, check: AlertRuleCheck): Decision {
    refuseOtherFields(check, [
      'operation',
      'folder',
      'dataSources',
      'toFolder',
      'changesQuery',
      'groupDataSources',
      'contactPoint',
      'via',
    ]);
    const { folder, toFolder, dataSources, groupDataSources, contactPoint } = check;
    const question = {
      ...check,
      contactPoint:
        contactPoint && typeof contactPoint === 'object' ? this.resolve(this.own(contactPoint).name) : contactPoint,
      folder: this.uidOf(folder),
      toFolder: toFolder && this.uidOf(toFolder),
      dataSources: dataSources?.map((dataSource) => this.uidOf(dataSource)),
      groupDataSources: groupDataSources?.map((dataSource) => this.uidOf(dataSource)),
    };
    return decide(this._engine, this._keyOf(principal), ruleRequirement(question, this._engine.catalog));
  }

  /** Whether the principal can do this to a silence. */
  checkSilence(principal: AskedPrincipal, check: SilenceCheck): Decision {
    refuseOtherFields(check, ['operation', 'folder']);
    const { operation, folder } = check;
    const question = { operation, folder: folder === undefined ? undefined : this.uidOf(folder) };
    return decide(this._engine, this._keyOf(principal), silenceRequirement(question, this._engine.catalog));
  }

  /** Everybody who holds the action on the scope, or without a scope on anything. */
  whoCan(action: Action, scope?: string): WhoCan;
  /** Everybody who has an ability on a folder. */
  whoCan(ability: AbilityId, folder: Folder | string): WhoCan;
  /** Everybody who has an ability on a resource of another kind. */
  whoCan(ability: ResourceAbilityId, resource: AskedResource): WhoCan;
  whoCan(what: string, where?: Folder | AskedResource): WhoCan {
    return whoCan(this._engine, this._question(what, where).requirement);
  }

  /** @internal */
  _question(what: string, where: Folder | AskedResource = ''): Question {
    return isAction(what) ? this.actionQuestion(what, where) : this.abilityQuestion(what, where);
  }

  /** @internal */
  _folderUidOf(folder: Folder | string): string {
    const { kind, uid } = this.resourceOf('read-rules', folder);
    if (kind === 'folder') return uid;
    throw new InputError('The question is about a folder. Give a Folder, or its uid or title.');
  }

  /** @internal */
  get _engine(): OrgAccess {
    return this.built.value.access;
  }

  /** @internal */
  _keyOf(principal: AskedPrincipal): PrincipalKey {
    if (typeof principal === 'string') return findPrincipal(this._engine, principal);
    refuseOtherCopy(principal);
    if (principal instanceof GrafanaConstruct && '_key' in principal) return this.own(principal)._key;
    throw new InputError(
      "That is not a principal. Pass a Team, User, ServiceAccount or BasicRole, or text such as 'team:sre'.",
    );
  }

  private build(): Built {
    const { instance, orgId } = this.organization;
    const server = buildAppModels(instance.construct).find(({ instances }) =>
      instances.some((each) => each.instance === instance),
    );
    if (!server) throw new Error(`${instance.construct.node.path} has no model.`);
    if (server.unseenInstance)
      throw new InputError(twoCopiesMessage(server.unseenInstance, 'an answer would miss what that instance grants'));
    const peers = new Set(server.instances.map((each) => each.instance));
    return { access: new OrgAccess(server.merged, orgId), peers };
  }

  private own<T extends GrafanaConstruct>(construct: T): T {
    refuseOtherCopy(construct);
    if (
      construct._organization.orgId === this.organization.orgId &&
      this.built.value.peers.has(construct._organization.instance)
    )
      return construct;
    throw new InputError(
      `${construct.node.path} is not in ${this.organization.construct.node.path}. Ask Access.of() its own instance or organization.`,
    );
  }

  private uidOf(object: Folder | DataSource | string): string {
    if (typeof object === 'string') return this.resolve(object.replace(/^(folders|datasources):uid:/, ''));
    if (!object) throw new InputError('The question lacks its "folder".');
    return this.own(object)._resolve(object.uid);
  }

  private resourceOf(ability: string, given: Folder | AskedResource): ResourceName {
    if (typeof given === 'string' && given !== '')
      return findResource(this._engine, ability, this.resolve(given), true);
    refuseOtherCopy(given);
    const named =
      given instanceof GrafanaConstruct && 'scope' in given && resourceNamedBy(this.own(given)._resolve(given.scope));
    if (named) return named;
    throw new InputError(
      kindsWith(ability).includes('folder')
        ? 'The question is about a folder. Give a Folder, or its uid or title.'
        : `${quote(ability)} is asked about a resource. Give a construct such as a DataSource, or text such as 'data-source:mimir'.`,
    );
  }

  private resourcesOf(field: string, kind: ResourceKind, given: readonly AskedResource[] = []): ResourceName[] {
    const wrong = (): InputError =>
      new InputError(`${quote(field)} takes a list of ${kind}s: constructs, uids or names.`);
    if (!Array.isArray(given)) throw wrong();
    return (given as readonly AskedResource[]).map((each) => {
      const isPlain = typeof each === 'string' && !each.startsWith(RESOURCE_KINDS[kind].scopePrefix);
      const resource = this.resourceOf('edit', isPlain ? prefixOf(kind) + each : each);
      if (resource.kind !== kind) throw wrong();
      return resource;
    });
  }

  private abilityQuestion(ability: string, resource: Folder | AskedResource): Question {
    return abilityQuestion(this._engine, ability, this.resourceOf(ability, resource));
  }

  private actionQuestion(action: string, scope: Folder | AskedResource = ''): Question {
    if (typeof action !== 'string') throw new InputError("Name the action to ask about, such as 'alert.rules:write'.");
    if (typeof scope !== 'string')
      throw new InputError(`An action is asked on a scope. Write folder.scope after ${quote(action)}.`);
    return actionQuestion(this._engine, { action, scope: this.resolve(scope) });
  }

  private resolve(text: string): string {
    return resolveTokens(text, this.organization.instance.stack);
  }
}

/** Tests are often not type-checked, and a misspelt field would ask another question. */
function refuseOtherFields(check: object, known: readonly string[]): void {
  const other = Object.keys(check).find((field) => !known.includes(field));
  if (other !== undefined)
    throw new InputError(`The question has no field ${quote(other)}.${didYouMean(other, known)}`);
}
