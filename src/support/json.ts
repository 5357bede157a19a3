import { InputError } from './errors';

const MAX_DEPTH = 200;
// Parsed JSON takes up to 100 bytes of heap for each value, however few bytes it takes in the file.
const MAX_VALUES = 3_000_000;

/** Parses within limits. `remedy` ends each message. None quotes the text, which may hold secrets. */
export function parseJson(text: string, place: string, remedy: string): unknown {
  const refuse = (fault: string): InputError => new InputError(`${place}: ${fault}. ${remedy}`);
  if (text.trim() === '') throw refuse('it is empty');
  const { deepest, values, unclosed } = measure(text);
  if (deepest > MAX_DEPTH) throw refuse(`it is nested deeper than the limit of ${MAX_DEPTH} levels`);
  if (values > MAX_VALUES) throw refuse(`it holds more than the limit of ${MAX_VALUES} values`);
  try {
    return JSON.parse(text);
  } catch (error) {
    if (!/^\s*[{[]/.test(text)) throw refuse('it is not JSON');
    if (unclosed) throw refuse('the JSON is cut short');
    const position = /position (\d+)/.exec(String(error))?.[1];
    const line = position === undefined ? '' : ` on line ${text.slice(0, Number(position)).split('\n').length}`;
    throw refuse(`the JSON is broken${line}`);
  }
}

/** Whether it starts as a JSON object or list, and never closes that. */
export function isCutShort(text: string): boolean {
  return /^\s*[{[]/.test(text) && measure(text).unclosed;
}

function measure(text: string): { deepest: number; values: number; unclosed: boolean } {
  let depth = 0;
  let deepest = 0;
  let values = 0;
  const structure = /["{}[\],]/g;
  while (structure.test(text)) {
    const character = text[structure.lastIndex - 1];
    if (character === '"') {
      structure.lastIndex = endOfString(text, structure.lastIndex);
      if (structure.lastIndex === 0) return { deepest, values, unclosed: true };
    } else if (character === '}' || character === ']') depth--;
    else {
      values++;
      if (character !== ',') deepest = Math.max(deepest, ++depth);
    }
  }
  return { deepest, values, unclosed: depth > 0 };
}

/** Just past the closing quote, or 0 if there is none. */
function endOfString(text: string, start: number): number {
  for (let quote = text.indexOf('"', start); quote >= 0; quote = text.indexOf('"', quote + 1)) {
    let backslashes = 0;
    while (text[quote - 1 - backslashes] === '\\') backslashes++;
    if (backslashes % 2 === 0) return quote + 1;
  }
  return 0;
}
