import { endOfEnclosed, fromTemplate, QUOTED_TEXT } from '../../../model/template';
import { splitUnknown, unknownValue } from '../../../support/unknown';

// The few forms of Terraform expression that are worked out before a plan. Any other stays unknown.

const LITERAL = new RegExp(`^${QUOTED_TEXT}$`);
const STEP = new RegExp(String.raw`^(?:\.([A-Za-z_][\w-]*)|\[(\d+|${QUOTED_TEXT}|[a-z][\w.]*)\])`);
const CALL = /^(jsonencode|regex|try|toset|tolist|tomap|tostring)\((.*)\)$/s;
const CONSTANT = /^(true|false|null|-?\d+(\.\d+)?)$/;

/** A step of a path: an attribute, a key, or a reference that gives the key. */
export type PathStep = string | { readonly key: string | number } | { readonly reference: string };

export type Expression =
  | { readonly kind: 'constant'; readonly value: unknown }
  /** Model text. */
  | { readonly kind: 'template'; readonly text: string }
  | { readonly kind: 'tuple'; readonly items: readonly string[] }
  /** The keys are model text. */
  | { readonly kind: 'object'; readonly entries: readonly (readonly [key: string, value: string])[] }
  | { readonly kind: 'path'; readonly steps: readonly PathStep[] }
  | { readonly kind: 'call'; readonly name: string; readonly operands: readonly string[] };

export function parseExpression(source: string): Expression | undefined {
  if (LITERAL.test(source)) {
    const text = unquote(source);
    return text === undefined ? undefined : { kind: 'constant', value: text };
  }
  if (CONSTANT.test(source)) return { kind: 'constant', value: Number.isNaN(+source) ? JSON.parse(source) : +source };
  if (/^["[{]/.test(source))
    return endOfEnclosed(source, 1, source[0]) === source.length - 1 ? enclosed(source) : undefined;
  const [, name, inside = ''] = CALL.exec(source) ?? [];
  if (name !== undefined) {
    const operands = atCommas(inside);
    return operands && { kind: 'call', name, operands };
  }
  const steps = consume(`.${source}`, STEP)?.map(([, attribute, index = '']): PathStep => {
    if (attribute !== undefined) return attribute;
    const key = /^\d/.test(index) ? Number(index) : index.startsWith('"') ? unquote(index) : undefined;
    return key === undefined ? { reference: index } : { key };
  });
  return steps && { kind: 'path', steps };
}

function enclosed(source: string): Expression | undefined {
  const inside = source.slice(1, -1);
  if (source.startsWith('"')) {
    const parts = splitUnknown(fromTemplate(inside)).map((part, index) =>
      index % 2 === 1 ? unknownValue(part) : unquote(`"${part}"`),
    );
    return parts.includes(undefined) ? undefined : { kind: 'template', text: parts.join('') };
  }
  const items = /^\s*for\s/.test(inside) ? undefined : atCommas(inside);
  if (!items || source.startsWith('[')) return items && { kind: 'tuple', items };
  const entries = items.flatMap((item) => {
    const end = /^["(]/.test(item)
      ? endOfEnclosed(item, 1, item[0]) + 1
      : (/^[A-Za-z_][\w-]*/.exec(item)?.[0].length ?? 0);
    const [, value] = /^\s*[=:]\s*(.+)$/s.exec(item.slice(end)) ?? [];
    const key = end > 0 ? keyOf(item.slice(0, end)) : undefined;
    // Entries that only a line break parts are not told apart.
    return key === undefined || value === undefined || value.includes('\n') ? [] : [[key, value] as const];
  });
  return entries.length === items.length ? { kind: 'object', entries } : undefined;
}

function keyOf(written: string): string | undefined {
  if (written.startsWith('(')) return unknownValue(written.slice(1, -1).trim());
  if (!written.startsWith('"')) return written;
  const parsed = parseExpression(written);
  return parsed?.kind === 'template' ? parsed.text : parsed?.kind === 'constant' ? String(parsed.value) : undefined;
}

/** Undefined where a bracket or quote has no partner. */
function atCommas(source: string): string[] | undefined {
  const parts: string[] = [];
  let start = 0;
  for (let at = 0; at < source.length; at++) {
    const character = source.charAt(at);
    if ('"([{'.includes(character)) at = endOfEnclosed(source, at + 1, character);
    else if (character === ',') {
      parts.push(source.slice(start, at).trim());
      start = at + 1;
    }
    if (at < 0 || ')]}'.includes(character)) return undefined;
  }
  return [...parts, source.slice(start).trim()].filter(Boolean);
}

function consume(source: string, pattern: RegExp): RegExpExecArray[] | undefined {
  const matches: RegExpExecArray[] = [];
  for (let rest = source; rest !== '';) {
    const match = pattern.exec(rest);
    if (!match) return undefined;
    matches.push(match);
    rest = rest.slice(match[0].length);
  }
  return matches;
}

function unquote(literal: string): string | undefined {
  try {
    return String(JSON.parse(literal)).replace(/([$%])\1\{/g, '$1{');
  } catch {
    return undefined;
  }
}

const REFERENCE = /(?<![\w.-])((?:data\.)?[a-z]\w*\.[A-Za-z_][\w-]*)((?:\.[A-Za-z_][\w-]*){0,2})/g;

/** Every definition that a text may refer to, with the attributes that follow it. */
export function referencesIn(source: string): { address: string; attributes: string[] }[] {
  return [...source.matchAll(REFERENCE)].map(([, address = '', rest = '']) => ({
    address,
    attributes: rest.split('.').slice(1),
  }));
}

const BARE_ID = /^regex\("\[0-9\]\+\$", (.*)\)$/s;

/** `grafana_team.a.id` as its parts, which are empty for anything else. `isBareId`: it is wrapped, to drop the organization's prefix. */
export function parseReference(expression = ''): { address: string; attribute: string; isBareId: boolean } {
  const inner = BARE_ID.exec(expression)?.[1];
  const [, address = '', attribute = ''] = /^(.*)\.(\w+)$/s.exec(inner ?? expression) ?? [];
  return { address, attribute, isBareId: inner !== undefined };
}
