import { Lazy, ref, Token, type TerraformStack } from 'cdktf';
import { Construct } from 'constructs';
import { CDKTF_TOKEN } from '../../../support/cdktf-text';
import { getOrAdd } from '../../../support/collections';
import { replaceUnknown } from '../../../support/unknown';
import { resolveTokens } from '../../../terraform/tokens';
import { recordCreation } from '../diagnostics/calls';
import type { Declarations } from '../diagnostics/declarations';
import { refuseTakenId } from '../diagnostics/placement';
import { OrganizationScope } from './organization-scope';
import { markAsOurs } from './package-copy';

/** Marks the props of a reference, which only the `from…` functions can make. */
export const REFERENCE = Symbol('reference');

// cdktf notes on the reference itself how other stacks reach it, so a lazy value must give the same one each time.
const tokensByStack = new WeakMap<TerraformStack, Map<string, string>>();

/** The base of everything that is declared inside a `GrafanaInstance`. */
export abstract class GrafanaConstruct extends Construct {
  /** @internal */
  readonly _organization: OrganizationScope;

  constructor(scope: Construct, id: string) {
    const organization = OrganizationScope.of(scope);
    refuseTakenId(scope, id);
    super(scope, id);
    recordCreation(this);
    markAsOurs(this);
    this._organization = organization;
    organization.declared.add(this);
  }

  /** @internal Writes what this construct declares into the model. It may run many times. */
  abstract _declare(declarations: Declarations): void;

  /** @internal A user's string as the model has it. */
  _resolve(text: string): string {
    return resolveTokens(String(text), this._organization.instance.stack);
  }

  /** @internal A token for a Terraform expression of this stack. */
  _token(expression: string): string {
    const { stack } = this._organization.instance;
    const tokens = getOrAdd(tokensByStack, stack, () => new Map<string, string>());
    return getOrAdd(tokens, expression, () => Token.asString(ref(expression, stack)));
  }

  /** @internal Model text as a user's string. Where an input holds a token, so does the result, which is worked out late. */
  _derive(inputs: readonly (string | undefined)[], modelText: () => string): string {
    const produce = (): string => replaceUnknown(modelText(), (expression) => this._token(expression));
    return inputs.some((input) => CDKTF_TOKEN.test(input ?? '')) ? Lazy.stringValue({ produce }) : produce();
  }

  /** @internal Whether `other` can be used here. If not, says so. */
  _accepts(other: GrafanaConstruct, declarations: Declarations, { anyOrganization = false } = {}): boolean {
    const here = this._organization;
    const there = other._organization;
    if (here === there || (anyOrganization && here.instance === there.instance)) return true;
    const kind = here.instance === there.instance ? 'organization' : 'GrafanaInstance';
    declarations.error(
      'belongs-elsewhere',
      `${other.node.path} belongs to another ${kind}, where ids mean something else. ` +
        `Refer to it from ${here.construct.node.path}, with fromName() or fromUid().`,
      other.node.path,
    );
    return false;
  }
}
