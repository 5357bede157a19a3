import { hasUnknown, replaceUnknown, unknownValue } from '../../support/unknown';

/** Our own words, a `name` of the user's, or `prose` that holds such names. Each format makes those two safe. */
export type Part = string | { readonly name: string } | { readonly prose: string } | Verb;
/** Words that start with a verb in the singular. */
interface Verb {
  readonly verb: string;
}
export type Phrase = readonly Part[];

const LONGEST_EXPRESSION = 48;

/** An expression that is too long to read stands for a value like any other. The exact permissions keep it. */
export function name(text: string): Part {
  if (!hasUnknown(text)) return { name: text };
  return {
    name: replaceUnknown(text, (each) =>
      each.length > LONGEST_EXPRESSION ? unknownValue('known at apply') : undefined,
    ),
  };
}

/** "a", "a and b", "a, b and c"; past `most`, "a, b and 7 more". */
export function phraseList(items: readonly Phrase[], most = Infinity, comma = ', ', and = ' and '): Phrase {
  const shown = items.length > most + 1 ? [...items.slice(0, most), [`${items.length - most} more`]] : items;
  return shown.flatMap((item, index) => (index === 0 ? item : [index === shown.length - 1 ? and : comma, ...item]));
}

const PLURALS = new Map([
  ['has', 'have'],
  ['is', 'are'],
  ['goes', 'go'],
  ['can', 'can'],
  ['cannot', 'cannot'],
]);

export function inPlural(phrase: Phrase): Phrase {
  const plural = (word: string): string => PLURALS.get(word) ?? word.slice(0, -1);
  return phrase.map((part) => (typeof part === 'object' && 'verb' in part ? part.verb.replace(/^\w+/, plural) : part));
}

export function renderPhrase(
  phrase: Phrase,
  ofName: (text: string) => string,
  ofProse: (text: string) => string,
): string {
  const render = (part: Part): string =>
    typeof part === 'string'
      ? part
      : 'verb' in part
        ? part.verb
        : 'name' in part
          ? ofName(part.name)
          : ofProse(part.prose);
  return phrase.map(render).join('');
}

export function plainText(phrase: Phrase): string {
  return renderPhrase(phrase, String, String);
}
