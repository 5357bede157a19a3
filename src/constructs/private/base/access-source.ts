import type { BuiltInRiskRuleId } from '../../../access/risk/rule-ids';
import { findBasicRole } from '../../../catalog/names';
import type { Problem } from '../../../model/checks/problem';
import type { ProblemCode } from '../../../model/checks/problem-code';
import type { PrincipalKey } from '../../../model/principal';
import type { CallSite } from '../../../support/call-site';
import { quote } from '../../../support/words';
import { recordCall } from '../diagnostics/calls';
import type { Declarations } from '../diagnostics/declarations';
import { mistake } from '../diagnostics/mistake';
import { GrafanaConstruct } from './grafana-construct';
import { Journal } from './journal';

// Its field `holder` is declared in ../principals.

/** The finding to accept, and why. */
export interface AcknowledgeOptions {
  /** The id of a built-in risk rule, as its warning prints it, or of one of your own `riskRules`. */
  readonly rule: BuiltInRiskRuleId | (string & {});
  /** Why the risk is accepted. Reviews and reports show it. */
  readonly reason: string;
  /**
   * The scopes on which the risk is accepted, such as `folder.scope` or `'folders:*'`. A review opens the finding again
   * when it grows to any other.
   * @default - those that the finding has when this is written
   */
  readonly scopes?: readonly string[];
}

type Via = readonly [via: string, holder?: PrincipalKey];

/** Something that gives access: a role, a folder or data source with its grants, or a team with its admins. */
export abstract class AccessSource extends GrafanaConstruct {
  private readonly acknowledgements = new Journal<{ options: AcknowledgeOptions; call: CallSite }>(this);

  /** Accepts each holder's finding of a risk rule. It then neither warns at synthesis nor trips `--fail-on` with a severity. */
  acknowledge(options: AcknowledgeOptions): this {
    if (!options) throw mistake(`${this.node.path}: acknowledge() takes { rule, holder, reason }.`);
    const call = recordCall(this, (problem) => isAboutAcknowledgement(problem, options));
    this.acknowledgements.add({ options, call });
    return this;
  }

  /** @internal `vias` are the `viaKey`s of what this construct gives, each with its holder if there can be only one. */
  _declareAcknowledgements(declarations: Declarations, vias: readonly Via[]): void {
    for (const { options, call } of this.acknowledgements.entries)
      declarations.inCall(call, () => this._declareAcknowledgement(declarations, options, vias));
  }

  /** @internal */
  _declareAcknowledgement(declarations: Declarations, options: AcknowledgeOptions, vias: readonly Via[]): void {
    declarations.checkProps(options, ['rule', 'holder', 'reason', 'scopes']);
    const rule = declarations.text('rule', options.rule);
    const reason = declarations.text('reason', options.reason);
    const scopes =
      options.scopes && declarations.list('scopes', options.scopes).map((scope) => declarations.text('scopes', scope));
    const given = holdersOf(options);
    const add = (via: string, holder: PrincipalKey, orgId?: number): void =>
      void declarations.model.acknowledgements.push({
        rule,
        holder,
        via,
        reason,
        scopes,
        orgId,
        place: declarations.place,
      });
    for (const [via, implied] of vias) {
      if (implied) add(via, implied);
      else if (given.length === 0)
        declarations.error(
          'acknowledgement-without-holder',
          `The acknowledgement of ${quote(rule)} needs the "holder" whose finding it is.`,
          rule,
        );
      for (const each of implied ? [] : given) {
        const holder = this._keyOf(each, declarations, true);
        if (holder) add(via, holder, (each instanceof GrafanaConstruct ? each : this)._organization.orgId);
      }
    }
  }

  /** @internal Reports an error and returns undefined unless `grantee` is a principal of this organization. */
  _keyOf(grantee: unknown, declarations: Declarations, anyOrganization = false): PrincipalKey | undefined {
    const basic = typeof grantee === 'string' ? findBasicRole(grantee) : undefined;
    if (basic) return `basic:${basic}`;
    if (declarations.isFromOtherCopy(grantee)) return undefined;
    if (Array.isArray(grantee)) {
      declarations.error('not-a-principal', 'A list is not a principal. Spread it: assignTo(...holders).');
      return undefined;
    }
    if (!(grantee instanceof GrafanaConstruct) || !('_key' in grantee)) {
      const given =
        grantee instanceof GrafanaConstruct
          ? grantee.node.path
          : typeof grantee === 'string'
            ? quote(grantee)
            : typeof grantee;
      declarations.error('not-a-principal', `${given} is not a principal. Pass a Team, User or ServiceAccount.`, given);
      return undefined;
    }
    const key = grantee._key as PrincipalKey;
    return this._accepts(grantee, declarations, { anyOrganization: anyOrganization || key.startsWith('basic:') })
      ? key
      : undefined;
  }
}

/** The problems that the checks of a whole model find with one holder of a list. */
const HOLDER_CODES: readonly ProblemCode[] = ['granted-twice', 'granted-elsewhere', 'ungrantable-holder'];

/** Whether a problem with a list of holders or grants is about one of these. */
export function isAboutHolder(
  { code, subject }: Pick<Problem, 'code' | 'subject'>,
  given: readonly unknown[],
): boolean {
  const key = code === 'role-assigned-to-basic-role' ? `basic:${subject}` : HOLDER_CODES.includes(code) && subject;
  return typeof key === 'string' && given.some((holder) => uncheckedKeyOf(holder) === key);
}

function isAboutAcknowledgement(
  { code, subject }: Pick<Problem, 'code' | 'subject'>,
  options: AcknowledgeOptions,
): boolean {
  if (code === 'no-such-risk-rule') return subject === options.rule;
  if (code !== 'unused-acknowledgement') return false;
  const [rule, holder] = subject?.split('\0') ?? [];
  return (
    rule === options.rule && (!options.holder || holdersOf(options).some((each) => uncheckedKeyOf(each) === holder))
  );
}

function holdersOf({ holder }: AcknowledgeOptions): unknown[] {
  return holder ? [...new Set([holder].flat())] : [];
}

function uncheckedKeyOf(holder: unknown): unknown {
  if (typeof holder === 'string') return `basic:${findBasicRole(holder)}`;
  return holder instanceof GrafanaConstruct && '_key' in holder ? holder._key : undefined;
}
