import type { Construct } from 'constructs';
import { checkQuestion, decide, whoCan, type Decision, type WhoCan } from '../access/decide';
import { ruleRequirement, silenceRequirement, type SilenceQuestion } from '../access/requirements';
import { OrgAccess } from '../access/org-access';
import { findPrincipal } from '../access/find-principal';
import type { RuleOperation } from '../catalog/alerting';
import type { Action } from '../catalog/names';
import type { Permission } from '../catalog/permission';
import type { PrincipalKey } from '../model/principal';
import { InputError } from '../support/errors';
import { didYouMean, quote } from '../support/words';
import { resolveTokens } from '../terraform/tokens';
import type { BasicRole } from './basic-role';
import type { DataSource } from './data-source';
import type { Folder } from './folder';
import type { Holder } from './principals';
import { buildEstate } from './private/estate';
import { currentRevision, Home } from './private/home';
import type { Member } from './private/member';

/** A construct, or `team:NAME`, `user:EMAIL`, `service-account:NAME`, `group:NAME` or `basic:Viewer`. */
export type AskedPrincipal =
  Holder | BasicRole | `${'team' | 'user' | 'service-account' | 'group' | 'basic'}:${string}`;

/** Folders and data sources are constructs or uids. */
export interface AlertRuleCheck {
  readonly operation: RuleOperation;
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
  /** The name of the contact point that the rule is to notify directly. */
  readonly contactPoint?: string;
  /** Ask about the provisioning API, which Terraform uses. */
  readonly via?: 'provisioning';
}

export interface SilenceCheck {
  readonly operation: SilenceQuestion['operation'];
  /**
   * The folder of the rule that is silenced.
   * @default - a general silence, tied to no rule
   */
  readonly folder?: Folder | string;
}

/**
 * Answers as Grafana would once the code is deployed, taking in all stacks of the app with the same URL.
 * A team is asked about what it gives its members, apart from their own basic role.
 */
export class Access {
  private built?: { revision: number; access: OrgAccess; peers: Set<unknown> };

  private constructor(private readonly home: Home) {}

  /** `scope` is an instance or an organization, or anything inside one. */
  static of(scope: Construct): Access {
    return new Access(Home.of(scope));
  }

  /** Without a scope: whether the action is held on anything at all. */
  check(principal: AskedPrincipal, action: Action, scope?: string): Decision {
    return decide(this._engine, this._keyOf(principal), this._question(action, scope));
  }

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
    const { folder, toFolder, dataSources, groupDataSources } = check;
    const question = {
      ...check,
      folder: this.uidOf(folder),
      toFolder: toFolder && this.uidOf(toFolder),
      dataSources: dataSources?.map((dataSource) => this.uidOf(dataSource)),
      groupDataSources: groupDataSources?.map((dataSource) => this.uidOf(dataSource)),
    };
    return decide(this._engine, this._keyOf(principal), ruleRequirement(question, this._engine.catalog));
  }

  checkSilence(principal: AskedPrincipal, check: SilenceCheck): Decision {
    refuseOtherFields(check, ['operation', 'folder']);
    const { operation, folder } = check;
    const question = { operation, folder: folder === undefined ? undefined : this.uidOf(folder) };
    return decide(this._engine, this._keyOf(principal), silenceRequirement(question, this._engine.catalog));
  }

  whoCan(action: Action, scope?: string): WhoCan {
    return whoCan(this._engine, this._question(action, scope));
  }

  /** @internal */
  get _engine(): OrgAccess {
    return this.current().access;
  }

  /** @internal */
  _keyOf(principal: AskedPrincipal): PrincipalKey {
    return typeof principal === 'string' ? findPrincipal(this._engine, principal) : this.own(principal)._key;
  }

  private current(): NonNullable<Access['built']> {
    if (this.built?.revision === currentRevision()) return this.built;
    const { instance, orgId } = this.home;
    const server = buildEstate(instance.construct).find(({ parts }) =>
      parts.some((part) => part.instance === instance),
    );
    if (!server) throw new Error(`${instance.construct.node.path} has no model.`);
    const peers = new Set(server.parts.map((part) => part.instance));
    return (this.built = { revision: currentRevision(), access: new OrgAccess(server.whole, orgId), peers });
  }

  private own<T extends Member>(member: T): T {
    if (member._home.orgId === this.home.orgId && this.current().peers.has(member._home.instance)) return member;
    throw new InputError(
      `${member.node.path} is not in ${this.home.construct.node.path}. Ask Access.of() its own instance or organization.`,
    );
  }

  private uidOf(thing: Folder | DataSource | string): string {
    if (typeof thing === 'string') return this.resolve(thing.replace(/^(folders|datasources):uid:/, ''));
    if (!thing) throw new InputError('The question lacks its "folder".');
    return this.own(thing)._resolve(thing.uid);
  }

  private resolve(text: string): string {
    return resolveTokens(text, this.home.instance.stack);
  }

  /** @internal */
  _question(action: string, scope = ''): Permission {
    const asked = { action, scope: this.resolve(scope) };
    checkQuestion(this._engine, asked);
    return asked;
  }
}

/** Tests are often not type-checked, and a misspelt field would ask another question. */
function refuseOtherFields(check: object, known: readonly string[]): void {
  const other = Object.keys(check).find((field) => !known.includes(field));
  if (other !== undefined)
    throw new InputError(`The question has no field ${quote(other)}.${didYouMean(other, known)}`);
}
