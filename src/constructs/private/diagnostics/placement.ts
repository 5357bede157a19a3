import { TerraformStack } from 'cdktf';
import { Construct } from 'constructs';
import { isRecord } from '../../../support/collections';
import { quote } from '../../../support/words';
import { creationOf } from './calls';
import { mistake } from './mistake';

// What `constructs` and cdktf would refuse as well, but without the line of the user's code.

export function refuseNonScope(scope: unknown, expected: string): void {
  if (!Construct.isConstruct(scope))
    throw mistake(`The first argument is not a construct. Pass ${expected}, or a construct inside it.`);
}

export function refuseTakenId(scope: Construct, id: string): void {
  if (typeof id !== 'string' || id === '')
    throw mistake(`${scope.node.path}: the second argument is the construct's id. Pass a name, such as "Payments".`);
  const other = scope.node.tryFindChild(id);
  if (!other) return;
  const location = creationOf(other);
  throw mistake(
    `${other.node.path}: There is already a Construct with name '${other.node.id}'${location ? `, from ${location}` : ''}. ` +
      'Give one of them another id.',
  );
}

/** Plain JavaScript would crash on them, inside this package. */
export function refuseMissingProps(id: string, props: unknown, example: string): void {
  if (!isRecord(props)) throw mistake(`${quote(String(id))}: the third argument is its properties. Pass ${example}.`);
}

export function refuseOutsideStack(scope: Construct, id: string): void {
  if (!scope.node.scopes.some((each) => TerraformStack.isStack(each)))
    throw mistake(`The GrafanaInstance ${quote(id)} is in no stack. Pass a TerraformStack, or a construct inside it.`);
}
