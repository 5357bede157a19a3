import { expressionOf, unknownValue } from '../../../support/unknown';
import { parseJsonText, text } from './block';
import { parseExpression } from './expression';

/** The selectors of each team's uid, from the attribute `rules`. Undefined where it cannot be read. */
export function labelRulesIn(given: unknown): [uid: string, selectors: string[]][] | undefined {
  const json = parseJsonText(given);
  const entries = json ? Object.entries(json) : encodedIn(expressionOf(text(given) ?? '') ?? '');
  const isRule = (entry: [string, unknown]): entry is [string, string[]] =>
    Array.isArray(entry[1]) && entry[1].every((selector) => typeof selector === 'string');
  return entries?.every(isRule) ? entries : undefined;
}

/** With a new team among them, a plan has only the expression. */
function encodedIn(source: string): [string, unknown][] | undefined {
  const call = parseExpression(source);
  const object =
    call?.kind === 'call' && call.name === 'jsonencode' ? parseExpression(call.operands[0] ?? '') : undefined;
  if (object?.kind !== 'object') return undefined;
  return object.entries.map(([key, value]) => {
    const list = parseExpression(value);
    return [key, list?.kind === 'tuple' ? list.items.map(selectorIn) : undefined];
  });
}

function selectorIn(source: string): unknown {
  const parsed = parseExpression(source);
  return parsed?.kind === 'constant' ? parsed.value : parsed?.kind === 'template' ? parsed.text : unknownValue(source);
}
