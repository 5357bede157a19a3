import { ref, Token } from 'cdktf';
import { Construct } from 'constructs';
import { quote } from '../../support/words';
import { resolveTokens } from '../../terraform/tokens';
import type { Declarations } from './declarations';
import { Home, noteChange } from './home';

/** Marks the props of a reference, which only the `from…` functions can make. */
export const REFERENCE = Symbol('reference');

/** The base of everything that is declared inside a `GrafanaInstance`. */
export abstract class Member extends Construct {
  /** @internal */
  readonly _home: Home;
  private readonly conflicts: string[] = [];

  constructor(scope: Construct, id: string) {
    const home = Home.of(scope);
    super(scope, id);
    this._home = home;
    home.members.push(this);
    noteChange();
  }

  /** @internal */
  _declare(declarations: Declarations): void {
    for (const field of this.conflicts) {
      declarations.error(
        'conflicting-options',
        `It is referred to twice, with different values of ${quote(field)}. State that once.`,
        field,
      );
    }
  }

  /** @internal Joins the options of one more `from…` call to those of the earlier ones. */
  _mergeOptions<T extends object>(options: T, more: T): T {
    const stated = Object.entries(more).filter(([, value]) => value !== undefined);
    const comparable = (value: unknown): unknown => (Construct.isConstruct(value) ? value : JSON.stringify(value));
    for (const [field, value] of stated) {
      const earlier = options[field as keyof T];
      if (earlier !== undefined && comparable(earlier) !== comparable(value)) this.conflicts.push(field);
    }
    if (stated.length === 0) return options;
    noteChange();
    return { ...options, ...Object.fromEntries(stated) };
  }

  /** @internal A user's string as the model has it. */
  _resolve(text: string): string {
    return resolveTokens(String(text), this._home.instance.stack);
  }

  /** @internal A token for a Terraform expression of this stack. */
  _token(expression: string): string {
    return Token.asString(ref(expression, this._home.instance.stack));
  }

  /** @internal Whether `other` can be used here. If not, says so. */
  _accepts(other: Member, declarations: Declarations, { anyOrganization = false } = {}): boolean {
    const [here, there] = [this._home, other._home];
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
