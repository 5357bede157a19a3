import { getOrAdd, isRecord, isSameData, sortedUnique } from '../../../support/collections';
import { placeholdersIn } from '../../../support/unknown';
import type { Side } from '../comparison/planned-block';
import { limitDepth } from '../output/budget';
import type { Output } from '../output/output';
import { stackReadBy, typeAt, type Stack } from '../output/stack';
import { fields, type Values } from '../syntax/block';
import { referencesIn } from '../syntax/expression';
import { idAttributesOf } from '../syntax/object-types';

/** These never change a value. */
const IDLE = ['//', 'depends_on', 'lifecycle', 'description', 'sensitive', 'validation'];

/** Finds values that read the same in both outputs and may still differ, since a definition behind them changes. */
export class ChangedInputs {
  private readonly behind = new Map<string, string[]>();
  private depth = 0;

  constructor(private readonly outputs: Readonly<Record<Side, Output>>) {}

  /** For each attribute of later values, the changed definitions that it comes from. Undefined where there are none. */
  of(values: Values): Map<string, string[]> | undefined {
    if (this.outputs.after.leftovers.size === 0) return undefined;
    const entries = Object.entries(values).flatMap(([attribute, value]) => {
      const sources = this.outputs.after.leftoversIn(value);
      const inputs = sortedUnique(sources.flatMap(({ stack, expression }) => this.behindText(stack, expression)));
      return inputs.length > 0 ? [[attribute, inputs] as const] : [];
    });
    return entries.length > 0 ? new Map(entries) : undefined;
  }

  /** Whether any of the values comes from a file, which is not part of the output. */
  readsFile(value: unknown): boolean {
    return placeholdersIn(value).some(
      (each) => /\b(file|templatefile|fileset)\(/.test(each) && this.outputs.after.leftovers.has(each),
    );
  }

  private behindText(stack: Stack, source: string): string[] {
    return referencesIn(source).flatMap(({ address, attributes: [given, second] }) => {
      // A team keeps its uid for as long as its id.
      const first = given === 'team_uid' ? 'team_id' : given;
      const other = this.outputs.after.stack(stackReadBy(address));
      if (other && first === 'outputs' && second)
        return this.behindDefinition(other, `output.${second}`).map((each) => `${each} in ${other.name}`);
      if (first === undefined || !idAttributesOf(typeAt(address)).includes(first))
        return this.behindDefinition(stack, address);
      return this.isSameId(stack, `${address}.${first}`) ? this.behindId(stack, `${address}.${first}`) : [address];
    });
  }

  private isSameId(stack: Stack, reference: string): boolean {
    const earlier = this.outputs.before.stack(stack.name);
    const was =
      earlier?.definition(reference.slice(0, reference.lastIndexOf('.'))) &&
      this.outputs.before.evaluate(`\${${reference}}`, earlier);
    return was === undefined || was === this.outputs.after.evaluate(`\${${reference}}`, stack);
  }

  /** An id that was looked up by a name from a variable changes with that. */
  private behindId(stack: Stack, reference: string): string[] {
    const key = `${stack.name}\0${reference}`;
    if (!this.behind.has(key)) {
      this.behind.set(key, []);
      const id = this.outputs.after.evaluate(`\${${reference}}`, stack);
      const isLeftover = placeholdersIn(id).some((each) => each.startsWith(reference));
      const address = reference.slice(0, reference.lastIndexOf('.'));
      this.behind.set(key, isLeftover ? this.behindDefinition(stack, address) : (this.of({ id })?.get('id') ?? []));
    }
    return this.behind.get(key) ?? [];
  }

  private behindDefinition(stack: Stack, address: string): string[] {
    const key = `${stack.name}\0${address}`;
    const isKnown = this.behind.has(key);
    // It starts empty, which ends a loop of references.
    const changed = getOrAdd(this.behind, key, () => []);
    const [was, is] = [this.outputs.before.stack(stack.name), stack].map((each) =>
      meaningOf(address, each?.definition(address)),
    );
    if (isKnown || is === undefined) return changed;
    if (was !== undefined && !isSameData(was, is)) changed.push(address);
    else {
      limitDepth(++this.depth, stack, address);
      changed.push(...sortedUnique(this.behindText(stack, JSON.stringify(is))));
      this.depth--;
    }
    return changed;
  }
}

function meaningOf(address: string, definition: unknown): unknown {
  if (address.startsWith('local.') || !isRecord(definition)) return definition;
  return Object.fromEntries(
    Object.entries(fields(definition)).filter(
      ([key]) => !IDLE.includes(key) || (key === 'description' && !/^(var|output)\./.test(address)),
    ),
  );
}
