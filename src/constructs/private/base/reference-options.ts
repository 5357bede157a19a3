import { Construct, type IConstruct } from 'constructs';
import type { ProblemCode } from '../../../model/checks/problem-code';
import { isRecord } from '../../../support/collections';
import { quote } from '../../../support/words';
import { recordCall } from '../diagnostics/calls';
import type { Declarations } from '../diagnostics/declarations';
import { Journal } from './journal';
import { OrganizationScope } from './organization-scope';

/** For a `from…` call that takes no options. Plain JavaScript can pass some anyway, and synthesis names them. */
export function withoutOptions<T extends Construct>(reference: T, options: unknown): T {
  if (options === undefined) return reference;
  OrganizationScope.of(reference).instance.strayOptions.add({ reference, options });
  recordOptions(reference, isRecord(options) ? Object.keys(options) : []);
  return reference;
}

const OPTION_CODES: readonly ProblemCode[] = ['no-such-property', 'wrong-type', 'invalid-text', 'conflicting-options'];

/** Many calls give the same reference. A wrong option is reported at the call that has it. */
function recordOptions(reference: IConstruct, fields: readonly string[]): void {
  if (fields.length > 0)
    recordCall(reference, ({ code, subject = '' }) => OPTION_CODES.includes(code) && fields.includes(subject));
}

/** The options of all the `from…` calls that gave one reference. */
export class ReferenceOptions<T extends object> {
  private readonly stated: Journal<[field: string, value: unknown]>;

  constructor(private readonly owner: IConstruct) {
    this.stated = new Journal(owner);
  }

  add(options: T): void {
    const given = Object.entries(options ?? {}).filter(([, value]) => value !== undefined);
    for (const entry of given) this.stated.add(entry);
    recordOptions(
      this.owner,
      given.map(([field]) => field),
    );
  }

  /** Whether any call set this flag. */
  has(flag: keyof T): boolean {
    return this.stated.entries.some(([field, value]) => field === flag && value === true);
  }

  /** What the first call that has this field says. */
  first<Field extends keyof T>(field: Field): T[Field] | undefined {
    return this.stated.entries.find(([each]) => each === field)?.[1] as T[Field] | undefined;
  }

  /** Joins them, and reports each field that two calls disagree on. */
  read(declarations: Declarations): Partial<T> {
    const comparable = (value: unknown): unknown => (Construct.isConstruct(value) ? value : JSON.stringify(value));
    const joined = new Map<string, unknown>();
    for (const [field, value] of this.stated.entries) {
      if (joined.has(field) && comparable(joined.get(field)) !== comparable(value)) {
        const message = `It is referred to twice, with different values of ${quote(field)}. State that once.`;
        declarations.error('conflicting-options', message, field);
      }
      joined.set(field, value);
    }
    return Object.fromEntries(joined) as Partial<T>;
  }
}
