import type { TerraformStack } from 'cdktf';
import type { IConstruct } from 'constructs';
import type { Catalog } from '../../../catalog/catalog';
import type { ProblemLevel, Problems, UnplacedProblem } from '../../../model/checks/problem';
import type { ProblemCode } from '../../../model/checks/problem-code';
import { ensureOrganization, type AccessModel, type Organization } from '../../../model/model';
import type { CallSite } from '../../../support/call-site';
import { isValidText } from '../../../support/cdktf-text';
import { isRecord } from '../../../support/collections';
import { choiceOf, didYouMean, quote } from '../../../support/words';
import { resolveTokens } from '../../../terraform/tokens';
import { isFromOtherCopy, twoCopiesMessage } from '../base/package-copy';
import { recordCall } from './calls';

export interface PropCheck {
  /** A warning where programs with such a property have been deployed. */
  readonly level?: ProblemLevel;
  /** What to do about this property, where no other spelling would serve. */
  readonly advice?: (key: string) => string | undefined;
}

/** Advice for a property that only the constructor takes, given to a `from…` call. */
export function onlyWhenOwned(construct: string, props: readonly string[]): (key: string) => string | undefined {
  return (key) =>
    props.includes(key)
      ? `A reference changes nothing in Grafana. To manage it, write new ${construct}(…, { ${key}, adopt: true }).`
      : undefined;
}

/** A construct writes its part of the model through this. Its problems go to `problems` under the construct's path. */
export class Declarations {
  readonly place: string;
  private call?: CallSite;

  constructor(
    private readonly construct: IConstruct,
    private readonly orgId: number,
    readonly model: AccessModel,
    readonly catalog: Catalog,
    readonly problems: Problems,
    private readonly stack: TerraformStack,
  ) {
    this.place = construct.node.path;
  }

  get organization(): Organization {
    return ensureOrganization(this.model, this.orgId);
  }

  error(code: ProblemCode, message: string, subject?: string): void {
    this.report({ level: 'error', code, subject, message });
  }

  warn(code: ProblemCode, message: string, subject?: string): void {
    this.report({ level: 'warning', code, subject, message });
  }

  /** What `read` finds wrong is reported at the line of `call`, and not where the construct was made. */
  inCall<T>(call: CallSite | undefined, read: () => T): T {
    this.call = call;
    try {
      return read();
    } finally {
      this.call = undefined;
    }
  }

  private report(problem: UnplacedProblem): void {
    this.problems.add(this.place, problem);
    if (this.call)
      recordCall(
        this.construct,
        ({ code, subject }) => code === problem.code && subject === problem.subject,
        this.call,
      );
  }

  /** Whether another copy of this package made the value. If so, reports that. */
  isFromOtherCopy(value: unknown): boolean {
    if (!isFromOtherCopy(value)) return false;
    this.error('two-copies', twoCopiesMessage(value), value.node.path);
    return true;
  }

  /** A required string, with its tokens resolved. */
  text(field: string, value: unknown): string {
    if (typeof value === 'string' && value.trim() !== '') return this.optionalText(field, value) ?? '';
    this.error('wrong-type', `"${field}" must be text, and not empty.`, field);
    return '';
  }

  optionalText(field: string, value: unknown): string | undefined {
    if (value === undefined) return undefined;
    if (typeof value !== 'string') return this.text(field, value);
    if (!isValidText(value))
      this.error('invalid-text', `"${field}" holds a character that is not valid in text. Take it out.`, field);
    return resolveTokens(value, this.stack);
  }

  /** Checks that it is a list, since plain JavaScript may pass a single item. */
  list<T>(field: string, value: readonly T[] | undefined): readonly T[] {
    if (value === undefined) return [];
    if (!Array.isArray(value)) this.error('wrong-type', `"${field}" must be a list.`, field);
    else if (typeof value[0] === 'string' && value[0].startsWith('#{TfToken[')) {
      this.error(
        'unknown-until-apply',
        `"${field}" is a list unknown until apply, so who gets access could not be told. List its items in code.`,
        field,
      );
    } else return value as readonly T[];
    return [];
  }

  /** Refuses unknown properties: ignoring a misspelt `private` or `remove` would grant more than was meant. */
  checkProps(props: unknown, known: readonly string[], { level = 'error', advice }: PropCheck = {}): void {
    for (const [key, value] of Object.entries(isRecord(props) ? props : {})) {
      if (!known.includes(key)) {
        const choice = known.length > 0 ? `Use ${choiceOf(known)}.` : 'This call takes no options. Take it out.';
        const fix = advice?.(key) ?? ADVICE.get(key) ?? (didYouMean(key, known).trim() || choice);
        const message = `There is no property ${quote(key)}. ${fix}`;
        this.report({ level, code: 'no-such-property', subject: key, message });
      } else if (FLAGS.has(key) && value !== undefined && typeof value !== 'boolean') {
        this.error('wrong-type', `"${key}" must be true or false, and known at synthesis.`, key);
      }
    }
  }
}

const ADVICE = new Map([
  [
    'dependsOn',
    'Only a folder, team, service account or role that the stack makes can wait. To refer to one that other Terraform makes, pass a token for its uid or id.',
  ],
]);

const FLAGS = new Set([
  'private',
  'exclusive',
  'adopt',
  'optional',
  'global',
  'hidden',
  'disabled',
  'carryUp',
  'ruleForm',
  'historyInAnnotations',
  'externalAlertmanager',
  'editorsCanAdmin',
  'viewersCanEdit',
  'legacyProvider',
  'strict',
  'withoutQuery',
]);
