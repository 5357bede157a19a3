import { QUOTED_TEXT } from '../../../model/template';

// The few forms of Terraform expression that are worked out before a plan. Any other stays unknown.

const LITERAL = new RegExp(`^${QUOTED_TEXT}$`);
const STEP = new RegExp(String.raw`^(?:\.([A-Za-z_][\w-]*)|\[(\d+|${QUOTED_TEXT}|[a-z][\w.]*)\])`);
const CALL = /^(regex|try|toset|tolist|tomap|tostring)\((.*)\)$/s;
const ARGUMENT = new RegExp(String.raw`^\s*((?:${QUOTED_TEXT}|[^",()]|\((?:${QUOTED_TEXT}|[^"()])*\))+)\s*(?:,|$)`);

/** A step of a path: an attribute, a key, or a reference that gives the key. */
export type PathStep = string | { readonly key: string | number } | { readonly reference: string };

export type Expression =
  | { readonly kind: 'text'; readonly text: string }
  | { readonly kind: 'path'; readonly steps: readonly PathStep[] }
  | { readonly kind: 'call'; readonly name: string; readonly operands: readonly string[] };

export function parseExpression(source: string): Expression | undefined {
  if (LITERAL.test(source)) {
    const text = unquote(source);
    return text === undefined ? undefined : { kind: 'text', text };
  }
  const [, name, inside = ''] = CALL.exec(source) ?? [];
  if (name !== undefined) {
    const operands = consume(inside, ARGUMENT)?.map(([, operand = '']) => operand.trim());
    return operands && { kind: 'call', name, operands };
  }
  const steps = consume(`.${source}`, STEP)?.map(([, attribute, index = '']): PathStep => {
    if (attribute !== undefined) return attribute;
    const key = /^\d/.test(index) ? Number(index) : index.startsWith('"') ? unquote(index) : undefined;
    return key === undefined ? { reference: index } : { key };
  });
  return steps && { kind: 'path', steps };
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
