import { didYouMean, listOf, quote } from '../../support/words';
import { MAX_NAME_LENGTH } from './limits';
import { problemAt, type Notes } from './notes';
import type { Use, Variables } from './variables';
import type { Value } from './yaml-tree';

export interface Reading {
  readonly variables: Variables;
  readonly notes: Notes;
}

const TRUE = /^(1|t|true)$/i;
const FALSE = /^(0|f|false)$/i;

/** The fields of one mapping, read by type. An empty value counts as absent, and each error names its line. */
export class Fields {
  readonly place: string;
  private readonly values: ReadonlyMap<string, Value>;

  constructor(
    { content, place }: Value,
    what: string,
    private readonly reading: Reading,
  ) {
    if (content !== null && !(content instanceof Map)) {
      throw problemAt(place, `${what} must be a mapping. Write "key: value" lines, with a space after each colon.`);
    }
    this.place = place;
    this.values = content ?? new Map();
  }

  get keys(): string[] {
    return [...this.values.keys()];
  }

  has(key: string): boolean {
    return (this.values.get(key)?.content ?? null) !== null;
  }

  placeOf(key: string): string {
    return this.values.get(key)?.place ?? this.place;
  }

  /** Notes every other key. One of the other apiVersion is an error, since ignoring it could turn a removal around. */
  expectKeys(known: readonly string[], foreign?: { apiVersion: number; keys: readonly string[] }): this {
    for (const key of this.keys.filter((candidate) => !known.includes(candidate))) {
      if (foreign?.keys.includes(key)) {
        if (!this.has(key)) continue;
        throw problemAt(
          this.placeOf(key),
          `${quote(key)} belongs to apiVersion ${foreign.apiVersion}. Correct "apiVersion", or take the key out.`,
        );
      }
      const hint = didYouMean(key, known) || ` The keys here are ${listOf(known)}.`;
      this.reading.notes.leaveOut(this.placeOf(key), `The key ${quote(key)} is not known, and is left out.${hint}`);
    }
    return this;
  }

  text(key: string, use: Use = 'identity'): string | undefined {
    const { content = null, place = this.place } = this.values.get(key) ?? {};
    if (content === null) return undefined;
    if (typeof content !== 'string') throw problemAt(place, `${quote(key)} must be one value. Put it in quotes.`);
    const text = this.reading.variables.expand(content, place, use);
    if (use === 'label' || text.length <= MAX_NAME_LENGTH) return text || undefined;
    throw problemAt(place, `${quote(key)} is beyond the limit of ${MAX_NAME_LENGTH} characters. Is a quote left open?`);
  }

  requiredText(key: string): string {
    const text = this.text(key);
    if (text !== undefined) return text;
    const misspelt = this.keys.find((given) => given !== key && didYouMean(given, [key]) !== '');
    const fix = misspelt ? `Write it in place of ${quote(misspelt)}.` : 'Add it, or check the indentation.';
    throw problemAt(this.place, `${quote(key)} is missing or empty. ${fix}`);
  }

  integer(key: string): number | undefined {
    const text = this.text(key);
    if (text === undefined) return undefined;
    if (/^\+?\d{1,15}$/.test(text)) return Number(text);
    throw problemAt(this.placeOf(key), `${quote(key)} must be a whole number. Write one, such as 1.`);
  }

  flag(key: string): boolean {
    if (!this.has(key)) return false;
    const text = this.text(key) ?? '';
    if (TRUE.test(text) || FALSE.test(text)) return TRUE.test(text);
    throw problemAt(this.placeOf(key), `${quote(key)} must be true or false. Write one of the two.`);
  }

  /** Whether `state` is `absent`. */
  isAbsent(): boolean {
    const state = this.text('state') ?? 'present';
    if (state === 'present' || state === 'absent') return state === 'absent';
    throw problemAt(this.placeOf('state'), '"state" must be "present" or "absent". Write one of the two.');
  }

  /** The mappings of a list, without its empty items. */
  entries(key: string): Fields[] {
    const { content = null, place = this.place } = this.values.get(key) ?? {};
    if (content === null) return [];
    if (!Array.isArray(content)) throw problemAt(place, `${quote(key)} must be a list. Start each entry with "- ".`);
    return content
      .filter((item) => item.content !== null)
      .map((item) => new Fields(item, `each entry of ${quote(key)}`, this.reading));
  }
}
