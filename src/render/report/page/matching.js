// How well a text answers a search.
import { data, textAt } from './lookup.js';

/** Lower is better. */
export const MATCH = { exact: 0, words: 1, starts: 2, inside: 3, none: 4 };

/** @param {string} text */
const folded = (text) =>
  text
    .normalize('NFKD')
    .replace(/\p{Mark}/gu, '')
    .toLowerCase();

const ACTIONS = new Set(data.actions.map((action) => folded(textAt(action))));

/** With a space at each end of each word. @param {string} text */
const spaced = (text) => ` ${text.replace(/[^\p{Letter}\p{Number}]+/gu, ' ').trim()} `;

/**
 * Every word must occur, whatever its case and accents. A word that is an action must stand by itself, since
 * `org.users:write` is not `users:write`.
 * @param {string} query
 */
export function searchFor(query) {
  const words = folded(query).split(/\s+/).filter(Boolean);
  const actions = words.filter((word) => ACTIONS.has(word));
  /** @param {string[]} texts Each is a name of the same thing. */
  const rank = (...texts) => {
    if (words.length === 0) return MATCH.exact;
    const text = folded(texts.join(' '));
    if (!words.every((word) => (actions.includes(word) ? text.split(' ') : text).includes(word))) return MATCH.none;
    // A name starts with its kind, which people may leave out.
    if (texts.some((each) => ` ${folded(each)}`.endsWith(` ${words.join(' ')}`))) return MATCH.exact;
    const parts = spaced(text);
    if (words.every((word) => parts.includes(spaced(word)))) return MATCH.words;
    return words.every((word) => parts.includes(spaced(word).trimEnd())) ? MATCH.starts : MATCH.inside;
  };
  return { rank, actions, isEmpty: words.length === 0 };
}

/** Those that match, the best first, and the rank of the best. @template T @param {readonly T[]} items @param {(item: T) => number} rankOf */
export function bestFirst(items, rankOf) {
  const ranked = items
    .map((item) => ({ item, rank: rankOf(item) }))
    .filter(({ rank }) => rank < MATCH.none)
    .sort((a, b) => a.rank - b.rank);
  return { found: ranked.map(({ item }) => item), best: ranked[0]?.rank ?? MATCH.none };
}
