import { isAlias, isMap, isScalar, type ParsedNode, type Scalar, type YAMLMap } from 'yaml';
import { quote } from '../../support/words';
import { MAX_ALIASES, MAX_EXPANDED_VALUES } from './limits';
import { problemAt } from './notes';
import { parseYaml, type YamlDocument } from './yaml-document';

/** A YAML value that knows its `file:line`. Aliases and merge keys are resolved, and `null` is an empty value. */
export interface Value {
  readonly place: string;
  readonly content: string | null | Value[] | Map<string, Value>;
}

const MERGE_KEY = '<<';
const NULL = /^(|~|null|Null|NULL)$/;

export function readYaml(text: string, file: string): Value {
  const { root, placeAt } = parseYaml(text, file);
  return new TreeBuilder(placeAt).build(root, placeAt(0));
}

class TreeBuilder {
  /** `undefined` while the anchored value is still being read. */
  private readonly anchors = new Map<string, { value: Value; size: number } | undefined>();
  private aliases = 0;
  private size = 0;

  constructor(private readonly placeAt: YamlDocument['placeAt']) {}

  build(node: ParsedNode | null, place: string): Value {
    if (!node) return { place, content: null };
    if (isAlias(node)) return this.follow(node.source, place);
    const before = this.size++;
    if (node.anchor) this.anchors.set(node.anchor, undefined);
    const content = isScalar(node)
      ? textOf(node)
      : isMap(node)
        ? this.mapping(node, place)
        : node.items.map((item) => this.build(item, this.placeOf(item, place)));
    const value = { place, content };
    if (node.anchor) this.anchors.set(node.anchor, { value, size: this.size - before });
    return value;
  }

  private placeOf(node: ParsedNode | null, otherwise: string): string {
    return node?.range ? this.placeAt(node.range[0]) : otherwise;
  }

  private follow(name: string, place: string): Value {
    const anchored = this.anchors.get(name);
    if (!anchored) {
      throw problemAt(
        place,
        this.anchors.has(name)
          ? `the alias ${quote(`*${name}`)} stands inside its own anchor. Move it out.`
          : `${quote(`*${name}`)} is an alias without an anchor above it. If it is text, put it in quotes.`,
      );
    }
    this.size += anchored.size;
    if (++this.aliases > MAX_ALIASES || this.size > MAX_EXPANDED_VALUES) {
      throw problemAt(
        place,
        `the aliases are beyond the limit of ${MAX_ALIASES}, or of ${MAX_EXPANDED_VALUES} values once written out. Split the file.`,
      );
    }
    return anchored.value;
  }

  private mapping({ items }: YAMLMap.Parsed, mappingPlace: string): Map<string, Value> {
    const own = new Map<string, Value>();
    const merged = new Map<string, Value>();
    for (const item of items) {
      const place = this.placeOf(item.key, mappingPlace);
      const key = this.build(item.key, place).content;
      if (typeof key !== 'string') {
        throw problemAt(place, 'a key must be plain text. Put quotes around a value that starts with "{" or ":".');
      }
      const value = this.build(item.value, place);
      const earlier = own.get(key);
      if (earlier) throw problemAt(place, `${quote(key)} is given twice, first at ${earlier.place}. Is a "-" missing?`);
      if (key === MERGE_KEY) mergeInto(merged, value, place);
      else own.set(key, value);
    }
    return merged.size === 0 ? own : new Map([...merged, ...own]);
  }
}

function textOf({ source, type }: Scalar.Parsed): string | null {
  return type === 'PLAIN' && NULL.test(source) ? null : source;
}

/** Of several merged mappings, the first wins. */
function mergeInto(merged: Map<string, Value>, value: Value, place: string): void {
  for (const { content } of Array.isArray(value.content) ? value.content : [value]) {
    if (!(content instanceof Map)) throw problemAt(place, `"${MERGE_KEY}" merges mappings. Give it an alias of one.`);
    for (const [key, entry] of content) if (!merged.has(key)) merged.set(key, entry);
  }
}
