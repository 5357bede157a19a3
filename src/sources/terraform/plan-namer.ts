import { fromTemplate, mapStrings } from '../../model/template';
import { isRecord } from '../../support/collections';
import { expressionOf, hasUnknown, splitUnknown, unknownValue } from '../../support/unknown';
import { listOf } from '../../support/words';
import { fields, items, text, texts, type Values } from './block';
import type { PlanConfiguration } from './plan-configuration';
import type { ResourceChange } from './plan-file';

export interface UnknownsContext {
  readonly configuration: PlanConfiguration;
  /** Whether `address.attribute`, or an expression around it, is unknown until apply. Undefined where that cannot be told. */
  readonly isPending: (expression: string) => boolean | undefined;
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

  constructor(
    private readonly change: ResourceChange,
    private readonly context: UnknownsContext,
  ) {}

  scalar(expression: unknown, attribute: string): string {
    const template = text(templateOf(expression));
    if (template !== undefined && hasUnknown(template))
      return this.change.module_address ? this.traced(expression, attribute) : template;
    return this.traced(expression, attribute);
  }

  list(attribute: string, known: unknown, unknown: unknown, expression: unknown): { list: unknown[]; exact: boolean } {
    if (attribute === 'permissions' || attribute === 'team_sync')
      return this.blocks(attribute, known, unknown, items(expression) ?? []);
    const template = this.change.module_address ? undefined : templateOf(expression);
    if (Array.isArray(template))
      return { list: template, exact: (texts(template) ?? []).every((each) => this.isSettled(each)) };

    const { attributes, others } = this.context.configuration.trace(expression, this.change);
    const named = [...attributes, ...others].map(unknownValue);
    const stated = (items(known) ?? []).filter((item) => item !== null);
    return { list: [...stated, ...(named.length > 0 ? named : [this.unnamed(attribute)])], exact: false };
  }

  /** Known, or the id of something that this plan makes, which cannot be an earlier holder. */
  private isSettled(value: string): boolean {
    const expression = expressionOf(value);
    if (expression === undefined) return !hasUnknown(value);
    const pending = this.context.isPending(expression);
    return pending === false || (pending === true && !/\bdata\./.test(expression));
  }

  private blocks(
    attribute: string,
    known: unknown,
    unknown: unknown,
    expressions: unknown[],
  ): { list: unknown[]; exact: boolean } {
    if (unknown === true || !Array.isArray(known)) return { list: [this.unnamed(attribute)], exact: false };
    const unused = new Set(expressions.map(fields));
    let exact = true;
    const list = known.map((entry: unknown, index) => {
      const marks = items(unknown)?.[index];
      if (!hasTrue(marks)) return entry;
      if (!isRecord(marks) || !isRecord(entry)) {
        exact = false;
        return this.unnamed(attribute);
      }
      const open = Object.keys(marks).filter((field) => hasTrue(marks[field]));
      const source = this.sourceOf(entry, open, unused);
      if (source) unused.delete(source);
      const filled = open.map((field) => [field, this.scalar(source?.[field], `${attribute}.${field}`)] as const);
      exact &&= filled.every(([field, value]) => field !== 'scope' && this.isSettled(value));
      return { ...entry, ...Object.fromEntries(filled) };
    });
    return { list, exact };
  }

  /** The configuration block that an element of a set came from. A set has no order, so they are matched by content. */
  private sourceOf(entry: Values, open: string[], candidates: ReadonlySet<Values>): Values | undefined {
    const waitsForApply = (expression: unknown): boolean | undefined => {
      const parts = splitUnknown(this.scalar(expression, '')).filter((_, index) => index % 2 === 1);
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

  private traced(expression: unknown, attribute: string): string {
    const { attributes, byOwnKey, others } = this.context.configuration.trace(expression, this.change);
    // The value is unknown, so it comes from an instance that is.
    const pending = attributes.length > 1 ? attributes.filter((each) => this.context.isPending(each)) : attributes;
    if (others.length === 0 && pending.length === 1) return unknownValue(pending.join());
    if (others.length === 0 && byOwnKey.length === 1 && pending.includes(byOwnKey.join())) {
      this.isGuessed = true;
      return unknownValue(byOwnKey.join());
    }
    return this.unnamed(attribute, [...others, ...pending]);
  }

  /** Different for each use, so that two unknown holders are never taken for one. */
  private unnamed(attribute: string, sources: readonly string[] = []): string {
    const number = attribute === '' || ++this.anonymous === 1 ? '' : ` ${this.anonymous}`;
    return unknownValue(
      `${this.change.address} ${attribute}${number}${sources.length > 0 ? `, from ${listOf(sources, 2)}` : ''}`,
    );
  }
}
