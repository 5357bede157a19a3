import { fromTemplate, mapStrings } from '../../../model/template';
import { getOrAdd, indexBy, isRecord } from '../../../support/collections';
import { digest } from '../../../support/digest';
import { unreachable } from '../../../support/errors';
import { expressionOf, hasUnknown, placeholdersIn, replaceUnknown, unknownValue } from '../../../support/unknown';
import { isList, targetAttributeOf } from '../comparison/planned-block';
import { BASIC_ROLE_EDIT, fields, own, text, toJsonText, type Values } from '../syntax/block';
import { parseExpression, type Expression, type PathStep } from '../syntax/expression';
import { plainId } from '../to-model/references';
import { basicRoleEditOf } from './basic-role-edits';
import { Budget, limitDepth } from './budget';
import { stackReadBy, typeAt, type Stack } from './stack';

const MOST_INSTANCES = 10_000;
/** These steer Terraform, and say nothing to Grafana. */
const STEERING = new Set(['//', 'provider', 'depends_on', 'lifecycle', '__proto__']);

/** One instance of a Grafana resource or lookup. */
export interface Instance {
  readonly stack: Stack;
  readonly address: string;
  readonly type: string;
  readonly isData: boolean;
  readonly provider: string;
  /** As it is written. */
  readonly body: Values;
  /** What `each` and `count` stand for in it. */
  readonly repetition?: Values;
  /** Why its values do not say what it does. */
  readonly unreadable?: string;
}

/** Gives objects their ids, which only a server knows. Undefined for any other attribute. */
export interface Ids {
  attributeOf(instance: Instance, attribute: string): string | undefined;
  teamNamed?(lookup: Instance, name: string): string;
}

/** An expression that was not worked out, and where it stands. */
export interface Leftover {
  readonly stack: Stack;
  readonly expression: string;
}

/** One synthesized output. It works out locals, cross-stack outputs, and references between Grafana's blocks. */
export class Output {
  ids?: Ids;
  /** By the expression of the placeholder that stands for them. */
  readonly leftovers = new Map<string, readonly Leftover[]>();
  /** Stacks whose leftovers are marked with their name, so that two stacks' `var.x` stay apart. */
  marked: ReadonlySet<string> = new Set();
  private readonly stacksByName: ReadonlyMap<string, Stack>;
  private readonly instances = new Map<Stack, Map<string, readonly Instance[]>>();
  private readonly lists = new Map<Stack, readonly Instance[]>();
  private readonly templates = new Map<Stack, Map<string, unknown>>();
  private readonly results = new Map<string, unknown>();
  private readonly active = new Set<string>();
  private budget = new Budget();

  constructor(readonly stacks: readonly Stack[]) {
    this.stacksByName = indexBy(stacks, ({ name }) => name);
  }

  stack(name: string | undefined): Stack | undefined {
    return this.stacksByName.get(name ?? '');
  }

  /** Starts anew, for when `ids` or `marked` have changed. */
  forgetResults(): void {
    for (const cache of [this.instances, this.lists, this.templates, this.results, this.leftovers]) cache.clear();
    this.budget = new Budget();
  }

  allInstances(stack: Stack): readonly Instance[] {
    return getOrAdd(this.lists, stack, () =>
      stack.grafanaBlocks.flatMap((address) => this.instancesAt(stack, address)),
    );
  }

  instancesAt(stack: Stack, base: string): readonly Instance[] {
    const known = getOrAdd(this.instances, stack, () => new Map<string, readonly Instance[]>());
    if (!known.has(base)) {
      // Until it is expanded it has none, which ends a loop of references.
      known.set(base, []);
      known.set(base, this.expand(stack, base));
    }
    return known.get(base) ?? [];
  }

  /** What an instance says to Grafana. */
  valuesOf(instance: Instance): Values {
    const values: Values = {};
    for (const name of Object.keys(instance.body)) {
      const isRepetition = instance.repetition && (name === 'count' || name === 'for_each');
      if (!STEERING.has(name) && !isRepetition) values[name] = this.attribute(instance, name);
    }
    return values;
  }

  attribute({ stack, body, repetition }: Instance, name: string): unknown {
    return this.evaluate(own(body, name), stack, repetition);
  }

  /** For a value as it is written in Terraform JSON. */
  evaluate(written: unknown, stack: Stack, repetition?: Values): unknown {
    if (typeof written === 'string') {
      if (!written.includes('{')) return written;
      const resolve = (): unknown => this.resolve(fromTemplate(written), stack, repetition);
      const known = repetition ? undefined : getOrAdd(this.templates, stack, () => new Map<string, unknown>());
      const value = known ? getOrAdd(known, written, resolve) : resolve();
      this.budget.charge(value, stack);
      return value;
    }
    if (Array.isArray(written)) return written.map((item) => this.evaluate(item, stack, repetition));
    if (!isRecord(written)) return written;
    const values = { ...written };
    for (const key of Object.keys(values)) values[key] = this.evaluate(values[key], stack, repetition);
    return values;
  }

  /** For plain data whose strings are model text, and must stay strings. */
  resolveTexts<T>(data: T, stack: Stack): T {
    return mapStrings(data, (each) => (hasUnknown(each) ? (text(this.resolve(each, stack)) ?? each) : each));
  }

  /** A placeholder with this description. It changes when any leftover inside the description does. */
  invent(description: string): string {
    const placeholder = unknownValue(description);
    const inherited = this.leftoversIn(description);
    if (inherited.length > 0) this.leftovers.set(expressionOf(placeholder) ?? '', inherited);
    return placeholder;
  }

  leftoversIn(value: unknown): Leftover[] {
    return placeholdersIn(value).flatMap((each) => this.leftovers.get(each) ?? []);
  }

  private resolve(modelText: string, stack: Stack, repetition?: Values): unknown {
    const whole = expressionOf(modelText);
    if (whole !== undefined)
      return this.expression(whole, stack, repetition) ?? this.leftover(whole, stack, repetition);
    return replaceUnknown(modelText, (each) => {
      const value = this.expression(each, stack, repetition);
      this.budget.charge(value, stack);
      return typeof value === 'string' ? value : (text(value) ?? this.leftover(each, stack, repetition));
    });
  }

  private leftover(expression: string, stack: Stack, repetition?: Values): string {
    // What `each` stands for is part of the value. It may hold a secret, so only its digest shows.
    const repeated = /\b(each|count)\./.test(expression) ? repetition : undefined;
    const where = `${repeated ? ` for ${digest(repeated, 6)}` : ''}${this.marked.has(stack.name) ? ` in ${stack.name}` : ''}`;
    const placeholder = unknownValue(expression + where);
    this.leftovers.set(expressionOf(placeholder) ?? '', [{ stack, expression }, ...this.leftoversIn(repeated)]);
    return placeholder;
  }

  /** Undefined where it cannot be worked out. */
  private expression(source: string, stack: Stack, repetition?: Values): unknown {
    const key = `${stack.name}\0${source}\0${repetition && /\b(each|count)\./.test(source) ? JSON.stringify(repetition) : ''}`;
    if (this.results.has(key) || this.active.has(key)) return this.results.get(key);
    limitDepth(this.active.size, stack, source);
    this.active.add(key);
    const parsed = parseExpression(source);
    const result = parsed && this.valueOf(parsed, stack, repetition);
    this.active.delete(key);
    this.results.set(key, result);
    return result;
  }

  private valueOf(expression: Expression, stack: Stack, repetition?: Values): unknown {
    const part = (source: string): unknown => {
      const value = source === 'null' ? null : this.resolve(unknownValue(source), stack, repetition);
      this.budget.charge(value, stack);
      return value;
    };
    switch (expression.kind) {
      case 'constant':
        return expression.value;
      case 'template':
        return this.resolve(expression.text, stack, repetition);
      case 'tuple':
        return expression.items.map(part);
      case 'object':
        return Object.fromEntries(
          expression.entries.map(([key, source]) => [text(this.resolve(key, stack, repetition)) ?? key, part(source)]),
        );
      case 'path':
        return this.path(expression.steps, stack, repetition);
      case 'call':
        return this.call(
          expression.name,
          expression.operands.map((operand) => this.expression(operand, stack, repetition)),
        );
      default:
        return unreachable(expression);
    }
  }

  private call(name: string, [first, second]: readonly unknown[]): unknown {
    if (name === 'jsonencode') return isRecord(first) ? toJsonText(first) : undefined;
    if (name !== 'regex') return first;
    const id = first === '[0-9]+$' ? text(second) : undefined;
    return id === undefined || hasUnknown(id) || /^(\w+:)?\d+$/.test(id) ? plainId(id) : undefined;
  }

  private path(given: readonly PathStep[], stack: Stack, repetition?: Values): unknown {
    const steps = given.map((step) =>
      typeof step === 'string' ? step : 'key' in step ? step.key : this.expression(step.reference, stack, repetition),
    );
    if (!steps.every((step) => typeof step === 'string' || typeof step === 'number')) return undefined;
    const length = steps[0] === 'data' ? 3 : 2;
    const address = steps.slice(0, length).join('.');
    const rest = steps.slice(length);
    if (steps[0] === 'each' || steps[0] === 'count') return pick(repetition, steps);
    if (steps[0] === 'local') {
      const team = rest.length === 1 ? this.teamLookup(stack, address) : undefined;
      return team ? this.ids?.teamNamed?.(team, String(rest[0])) : pick(this.local(stack, address), rest);
    }
    const other = this.stack(stackReadBy(address));
    if (other && rest[0] === 'outputs')
      return pick(this.evaluate(fields(other.definition(`output.${rest[1]}`)).value, other), rest.slice(2));
    if (!typeAt(address).startsWith('grafana_')) return undefined;

    const instances = this.instancesAt(stack, address);
    const isKeyed = typeof given[length] === 'object';
    const full = isKeyed ? `${address}[${JSON.stringify(rest[0])}]` : address;
    const instance = instances.find((each) => each.address === full);
    const [attribute, ...inner] = rest.slice(isKeyed ? 1 : 0);
    if (!instance || instance.unreadable || typeof attribute !== 'string') return undefined;
    return pick(this.ids?.attributeOf(instance, attribute) ?? this.attribute(instance, attribute), inner);
  }

  private local(stack: Stack, address: string): unknown {
    const key = `${stack.name}\0\0${address}`;
    return getOrAdd(this.results, key, () => this.evaluate(stack.definition(address), stack));
  }

  /** The lookup behind a local that is our own map from team names to ids. */
  private teamLookup(stack: Stack, address: string): Instance | undefined {
    const [, lookup = ''] =
      /^\$\{\{ for team in (data\.grafana_teams\.[\w-]+)\.teams : team\.name => team\.id \}\}$/.exec(
        text(stack.definition(address)) ?? '',
      ) ?? [];
    return lookup === '' ? undefined : this.instancesAt(stack, lookup)[0];
  }

  private expand(stack: Stack, address: string): Instance[] {
    if (stack.definition(address) === undefined) return [];
    const written = fields(stack.definition(address));
    const type = typeAt(address);
    const isData = address.startsWith('data.');
    const edit =
      type === 'grafana_role'
        ? basicRoleEditOf(stack.file.configuration, address.slice(type.length + 1), written)
        : undefined;
    const body = edit ?? written;
    const { count, for_each } = body;
    const instance = {
      stack,
      address,
      type: edit ? BASIC_ROLE_EDIT : type,
      isData,
      provider: stack.providerOf(address),
      body,
    };
    if (isList(instance) && !(targetAttributeOf(instance) in body))
      return [{ ...instance, unreadable: `it has no ${targetAttributeOf(instance)}` }];
    const unreadable = 'dynamic' in body ? 'it has a dynamic block' : undefined;
    if (count === undefined && for_each === undefined) return [unreadable ? { ...instance, unreadable } : instance];
    const repetitions = repetitionsOf(this.evaluate(count, stack), this.evaluate(for_each, stack));
    if (!repetitions) return [{ ...instance, unreadable: 'how many there are is not known before a plan' }];
    this.budget.chargeInstances(repetitions.length, stack);
    return repetitions.map(([key, repetition]) => ({ ...instance, address: address + key, repetition, unreadable }));
  }
}

function repetitionsOf(count: unknown, each: unknown): (readonly [key: string, repetition: Values])[] | undefined {
  if (typeof count === 'number' && count <= MOST_INSTANCES)
    return Array.from({ length: count }, (_, index) => [`[${index}]`, { count: { index } }]);
  const entries = Array.isArray(each)
    ? each.map((key: unknown) => [key, key])
    : isRecord(each)
      ? Object.entries(each)
      : undefined;
  if (!entries?.every(([key]) => typeof key === 'string' && !hasUnknown(key) && !key.includes('${'))) return undefined;
  return entries.map(([key, value]) => [`[${JSON.stringify(key)}]`, { each: { key, value } }]);
}

function pick(value: unknown, steps: readonly (string | number)[]): unknown {
  return (
    steps.reduce(
      (inner, step) => (Array.isArray(inner) ? (inner[Number(step)] as unknown) : own(inner, String(step))),
      value,
    ) ?? undefined
  );
}
