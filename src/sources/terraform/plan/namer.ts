import { readConditionalList } from '../../../model/conditions';
import { fromTemplate, mapStrings } from '../../../model/template';
import { isRecord } from '../../../support/collections';
import { hasUnknown, placeholdersIn, unknownValue } from '../../../support/unknown';
import { fields, items, text, texts, type Values } from '../syntax/block';
import type { PlanConfiguration } from './configuration';
import type { ResourceChange } from './file';
import { describeChoice, scopePrefixFor, withSameKey, type Candidate, type NewObjects } from './guesses';

const HOLDER_LISTS = ['teams', 'users', 'service_accounts'];

export interface NamerContext {
  readonly configuration: PlanConfiguration;
  readonly newObjects: NewObjects;
  /** The resource of `address.attribute`. */
  readonly resourceAt: (reference: string) => ResourceChange | undefined;
  /** Whether `address.attribute`, or an expression around it, is unknown until apply. Undefined where that cannot be told. */
  readonly isPending: (expression: string) => boolean | undefined;
}

export interface NamedList {
  readonly list: unknown[];
  /** `open`: its new holders are named, and it may have others. `inexact`: what it holds is not known. */
  readonly certainty: 'exact' | 'open' | 'inexact';
}

export function hasTrue(marks: unknown): boolean {
  return marks === true || (typeof marks === 'object' && marks !== null && Object.values(marks).some(hasTrue));
}

/** In a configuration written as JSON, as cdktf's is, the plan keeps each expression's template. */
function templateOf(expression: unknown): unknown {
  const { constant_value, references } = fields(expression);
  return references ? mapStrings(constant_value, fromTemplate) : constant_value;
}

/** Names one resource's unknown values after what its configuration refers to. */
export class Namer {
  isGuessed = false;
  private anonymous = 0;
  /** Values that stand for one of the objects that this plan makes. */
  private readonly ofNewObjects = new Set<string>();

  constructor(
    private readonly change: ResourceChange,
    private readonly context: NamerContext,
  ) {}

  scalar(expression: unknown, attribute: string): string {
    return this.stated(expression) ?? this.traced(expression, attribute);
  }

  list(attribute: string, known: unknown, unknown: unknown, expression: unknown): NamedList {
    if (attribute === 'permissions' || attribute === 'team_sync')
      return this.blocks(attribute, known, unknown, items(expression) ?? []);
    const template = this.change.module_address
      ? undefined
      : (this.presentEntries(expression) ?? templateOf(expression));
    if (Array.isArray(template))
      return {
        list: template,
        certainty: (texts(template) ?? []).every((each) => this.isSettled(each)) ? 'exact' : 'inexact',
      };

    const { attributes, picked, others, picksBy } = this.context.configuration.trace(expression, this.change);
    const stated = (items(known) ?? []).filter((item) => item !== null);
    // Of a resource's instances the expression may take only some, and the unknown ones are why the list is unknown.
    const used = attributes.filter((each) => !picked.has(each) || this.context.isPending(each));
    const pending = used.filter((each) => this.context.isPending(each));
    const fresh =
      pending.length > 0
        ? pending
        : this.context.newObjects.candidatesFor(attribute, this.change).map(({ reference }) => reference);
    if (HOLDER_LISTS.includes(attribute) && fresh.length > 0 && fresh.every((each) => this.isNewObject(each))) {
      this.isGuessed = true;
      // An instance that picks from many by a value of its own has some of them, and naming all would name wrong ones.
      const isPick =
        fresh.length > 1 && (pending.length === 0 || (picksBy && pending.every((each) => picked.has(each))));
      const named = isPick ? [this.traced(expression, attribute)] : fresh.map(unknownValue);
      const sure = used.filter((each) => !fresh.includes(each)).map(unknownValue);
      return { list: [...new Set([...stated, ...sure, ...named])], certainty: 'open' };
    }
    const named = [...used, ...others].map(unknownValue);
    return { list: [...stated, ...(named.length > 0 ? named : [this.unnamed(attribute)])], certainty: 'inexact' };
  }

  /** Of a list with optional references. The plan has a lookup's result for exactly those that exist. */
  private presentEntries(expression: unknown): string[] | undefined {
    const isFound = (entry: string): boolean =>
      placeholdersIn(entry).every((each) => this.context.isPending(each) !== undefined);
    return readConditionalList(fields(expression).constant_value)
      ?.map(({ entry, isConditional }) => ({ entry: fromTemplate(entry), isConditional }))
      .filter(({ entry, isConditional }) => !isConditional || isFound(entry))
      .map(({ entry }) => entry);
  }

  private stated(expression: unknown): string | undefined {
    const template = this.change.module_address ? undefined : text(templateOf(expression));
    return template !== undefined && hasUnknown(template) ? template : undefined;
  }

  private isNewObject(reference: string): boolean {
    const resource = this.context.resourceAt(reference);
    return resource?.mode === 'managed' && resource.type.startsWith('grafana_');
  }

  /** Known, or the id of something that this plan makes, which cannot be an earlier holder. */
  private isSettled(value: string): boolean {
    if (this.ofNewObjects.has(value)) return true;
    const expressions = placeholdersIn(value);
    return expressions.every((expression) => {
      const pending = this.context.isPending(expression);
      return pending === false || (pending === true && !/\bdata\./.test(expression) && this.isNewObject(expression));
    });
  }

  private blocks(attribute: string, known: unknown, unknown: unknown, expressions: unknown[]): NamedList {
    if (unknown === true || !Array.isArray(known)) return { list: [this.unnamed(attribute)], certainty: 'inexact' };
    const unused = new Set(expressions.map(fields));
    const marksOf = (index: number): unknown => items(unknown)?.[index];
    const open = known.filter((_, index) => hasTrue(marksOf(index)));
    const isAlike = new Set(open.map((entry) => JSON.stringify(entry))).size === 1;
    let isExact = true;
    let position = 0;
    const list = known.map((entry: unknown, index) => {
      const marks = marksOf(index);
      if (!hasTrue(marks)) return entry;
      if (!isRecord(marks) || !isRecord(entry)) {
        isExact = false;
        return this.unnamed(attribute);
      }
      const unknownFields = Object.keys(marks).filter((field) => hasTrue(marks[field]));
      const source = this.sourceOf(entry, unknownFields, unused);
      if (source) unused.delete(source);
      const among = { count: open.length, position: isAlike ? position++ : undefined, action: text(entry.action) };
      const filled = unknownFields.map(
        (field) =>
          [
            field,
            this.stated(source?.[field]) ?? this.traced(source?.[field], `${attribute}.${field}`, among),
          ] as const,
      );
      isExact &&= filled.every(([, value]) => this.isSettled(value));
      return { ...entry, ...Object.fromEntries(filled) };
    });
    return { list, certainty: isExact ? 'exact' : 'inexact' };
  }

  /** The configuration block that an element of a set came from. A set has no order, so they are matched by content. */
  private sourceOf(entry: Values, open: string[], candidates: ReadonlySet<Values>): Values | undefined {
    const waitsForApply = (expression: unknown): boolean | undefined => {
      const template = this.stated(expression);
      const { attributes, others } = this.context.configuration.trace(expression, this.change);
      const parts = template === undefined ? [...attributes, ...others] : placeholdersIn(template);
      const verdicts = parts.map((part) => this.context.isPending(part));
      return verdicts.includes(true) ? true : verdicts.includes(undefined) ? undefined : false;
    };
    const fitting: Values[] = [];
    for (const candidate of candidates) {
      const others = Object.entries(candidate).filter(([field]) => !open.includes(field));
      const isFixed = others.every(([, expression]) => !fields(expression).references);
      const agrees = others.every(
        ([field, expression]) => fields(expression).references || text(templateOf(expression)) === text(entry[field]),
      );
      if (!agrees || !open.every((field) => fields(candidate[field]).references)) continue;
      const verdicts = open.map((field) => waitsForApply(candidate[field]));
      if (isFixed && verdicts.every((verdict) => verdict === true)) return candidate;
      if (!verdicts.includes(false)) fitting.push(candidate);
    }
    return fitting.length === 1 ? fitting[0] : undefined;
  }

  /** `among` is for an entry of a nested block: how many are unknown, and which this is where they are all alike. */
  private traced(
    expression: unknown,
    path: string,
    among: { count: number; position?: number; action?: string } = { count: 1 },
  ): string {
    const { configuration, isPending, resourceAt, newObjects } = this.context;
    const field = path.slice(path.indexOf('.') + 1);
    const { attributes, picked, others, picksBy } = configuration.trace(expression, this.change);
    // The value is unknown, so it comes from an instance that is.
    const pending = attributes.filter((each) => isPending(each));
    const referenced = pending.flatMap((reference) => {
      const resource = resourceAt(reference);
      return resource ? [{ reference, resource }] : [];
    });
    const candidates = referenced.length > 0 ? referenced : newObjects.candidatesFor(field, this.change, among.action);
    const [only] = candidates.length === 1 ? candidates : [];
    const isSure =
      only && referenced.length === 1 && (others.length === 0 || (picked.size > 0 && others.every(isInputOnly)));
    // Entries that are alike but for the object are the same set in any order.
    const isOneEach = referenced.length === 0 && among.count > 1 && among.count === candidates.length;
    const byKey = picksBy === 'key' && others.length === 0 ? withSameKey(referenced, this.change) : undefined;
    const chosen = only ?? (isOneEach ? candidates[among.position ?? -1] : byKey);
    if (candidates.length === 0) return this.unnamed(path);

    // The text around the reference in a scope is not in the plan.
    if (!isSure || field === 'scope') this.isGuessed = true;
    const prefix = field === 'scope' ? scopePrefixFor(chosen ?? (candidates[0] as Candidate)) : '';
    const value = prefix + unknownValue(chosen?.reference ?? describeChoice(candidates, this.change));
    if (candidates.every(({ reference }) => this.isNewObject(reference))) this.ofNewObjects.add(value);
    return value;
  }

  /** Different for each use, so that two unknown holders are never taken for one. */
  private unnamed(attribute: string): string {
    return unknownValue(`${this.change.address} ${attribute}${++this.anonymous === 1 ? '' : ` ${this.anonymous}`}`);
  }
}

/** A variable of the root module is known when the plan is made, so it is not where an unknown value comes from. */
function isInputOnly(reference: string): boolean {
  return reference.startsWith('var.');
}
