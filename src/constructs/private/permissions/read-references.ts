import { quote } from '../../../support/words';
import type { GrafanaConstruct } from '../base/grafana-construct';
import type { Declarations } from '../diagnostics/declarations';

export interface ReferenceType<T> {
  readonly is: (value: unknown) => value is T;
  /** How a message calls them, and the call that gives one. */
  readonly className: string;
  readonly call: string;
}

/** The constructs in one of `user`'s properties. Reports and drops what is none, or belongs to another organization. */
export function readReferences<T extends GrafanaConstruct>(
  user: GrafanaConstruct,
  declarations: Declarations,
  field: string,
  values: readonly unknown[] | undefined,
  { is, className, call }: ReferenceType<T>,
): T[] {
  return declarations.list(field, values).flatMap((value) => {
    if (is(value)) return user._accepts(value, declarations) ? [value] : [];
    if (!declarations.isFromOtherCopy(value))
      declarations.error(
        'wrong-type',
        `${quote(field)} takes ${className} objects. Write ${className}.${call}.`,
        field,
      );
    return [];
  });
}
