import { Construct, type IConstruct } from 'constructs';
import { quote } from '../../support/words';
import type { Declarations } from './declarations';
import { Journal } from './journal';
import { OrganizationScope } from './organization-scope';

/** For a `from…` call that takes no options. Plain JavaScript can pass some anyway, and synthesis names them. */
export function withoutOptions<T extends Construct>(reference: T, options: unknown): T {
  if (options !== undefined) OrganizationScope.of(reference).instance.strayOptions.add({ reference, options });
  return reference;
}

/** The options of all the `from…` calls that gave one reference. */
export class ReferenceOptions<T extends object> {
  private readonly stated: Journal<[field: string, value: unknown]>;

  constructor(owner: IConstruct) {
    this.stated = new Journal(owner);
  }

  add(options: T): void {
    for (const [field, value] of Object.entries(options)) if (value !== undefined) this.stated.add([field, value]);
  }

  /** Whether any call set this flag. */
  has(flag: keyof T): boolean {
    return this.stated.entries.some(([field, value]) => field === flag && value === true);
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
