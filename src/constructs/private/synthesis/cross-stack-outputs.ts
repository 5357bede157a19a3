import type { TerraformStack } from 'cdktf';
import type { IConstruct } from 'constructs';
import { getOrAdd } from '../../../support/collections';
import { InputError } from '../../../support/errors';

const claimsByStack = new WeakMap<TerraformStack, Map<string, { expression: string; path: string }>>();

/**
 * cdktf names the output that carries a value to another stack after its expression, less all but ASCII letters,
 * digits, `-` and `_`. Two lookups such as "a b" and "ab" would share one, and both get the same team's id.
 */
export function claimOutput(stack: TerraformStack, expression: string, { node: { path } }: IConstruct): void {
  const claims = getOrAdd(claimsByStack, stack, () => new Map<string, { expression: string; path: string }>());
  const first = getOrAdd(claims, expression.replace(/[^\w-]/g, ''), () => ({ expression, path }));
  if (first.expression === expression) return;
  throw new InputError(
    `${path}: its id and that of ${first.path} would reach another stack through one output, since cdktf cannot ` +
      'tell their names apart. Refer to one of them with Team.fromName() in the stack that uses it.',
  );
}
