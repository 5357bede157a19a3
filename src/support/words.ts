import { distance } from 'fastest-levenshtein';

const LONGEST_SUGGESTED = 200;

export function quote(text: string): string {
  return JSON.stringify(text);
}

/** "a", "a and b", "a, b and c"; past `most`, "a, b and 7 more". */
export function listOf(items: readonly string[], most = Infinity, conjunction = 'and'): string {
  const shown = items.length > most ? [...items.slice(0, most), `${items.length - most} more`] : items;
  return shown.length < 2 ? shown.join('') : `${shown.slice(0, -1).join(', ')} ${conjunction} ${shown.at(-1)}`;
}

/** The first few, where a message could have any number: "a, b, c, d, e and 7 more". */
export function someOf(items: readonly string[]): string {
  return listOf(items, 5);
}

/** The choices, each in quotes: `"a", "b" or "c"`. */
export function choiceOf(choices: readonly string[]): string {
  return listOf(choices.map(quote), 20, 'or');
}

export function count(amount: number, noun: string): string {
  return `${amount} ${noun}${amount === 1 ? '' : 's'}`;
}

/** The candidate that `word` most likely misspells. */
export function closest(word: string, candidates: Iterable<string>): string | undefined {
  if (word.length > LONGEST_SUGGESTED) return undefined;
  let best: string | undefined;
  let shortest = Math.max(2, Math.floor(word.length / 4)) + 1;
  for (const candidate of candidates) {
    const edits = distance(word.toLowerCase(), candidate.toLowerCase());
    if (edits < shortest) [best, shortest] = [candidate, edits];
  }
  return best;
}

/** ` Did you mean "…"?`, or nothing when no candidate is close. */
export function didYouMean(word: string, candidates: Iterable<string>): string {
  const match = closest(word, candidates);
  return match === undefined ? '' : ` Did you mean ${quote(match)}?`;
}

export function capitalized(text: string): string {
  return text.charAt(0).toUpperCase() + text.slice(1);
}

/** `org_mapping` as `orgMapping`. */
export function camelCase(name: string): string {
  return name.replace(/_(.)/g, (_, letter: string) => letter.toUpperCase());
}

/** One argument of a command that the user may paste into a shell. */
export function shellWord(text: string): string {
  return /^[\w./-]+$/.test(text) ? text : `'${text.replaceAll("'", "'\\''")}'`;
}
