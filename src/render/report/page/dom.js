// Making elements. Strings become text nodes here, and never markup.
/* global document */
/** @typedef {Node | string | false | undefined} Child */

/** @param {string} id */
export const byId = (id) => /** @type {HTMLElement} */ (document.getElementById(id));

/** @param {string} tag @param {Record<string, string>} attributes @param {(Child | readonly Child[])[]} children */
export function element(tag, attributes, ...children) {
  const made = document.createElement(tag);
  for (const [name, value] of Object.entries(attributes)) made.setAttribute(name, value);
  for (const child of children.flat()) if (child) made.append(child);
  return made;
}

/** @param {(Child | readonly Child[])[]} children */
export const paragraph = (...children) => element('p', {}, ...children);

/** @param {(Child | readonly Child[])[]} children */
export const muted = (...children) => element('p', { class: 'muted' }, ...children);

/** @param {string} text @param {string} [tone] */
export const badge = (text, tone = '') => element('span', { class: `badge ${tone}` }, text);

/** @param {string} title @param {(Child | readonly Child[])[]} children */
export const section = (title, ...children) => element('section', {}, element('h2', {}, title), ...children);

/** @param {string} text @param {() => void} onPress @param {Record<string, string>} [attributes] */
export function button(text, onPress, attributes = {}) {
  const made = element('button', { type: 'button', ...attributes }, text);
  made.addEventListener('click', onPress);
  return made;
}

/** @param {number} amount */
export const number = (amount) => amount.toLocaleString('en');

/** @param {number} amount @param {string} noun */
export const counted = (amount, noun) => `${number(amount)} ${noun}${amount === 1 ? '' : 's'}`;

/** @param {string} text */
export const sentenceCase = (text) => text.charAt(0).toUpperCase() + text.slice(1);

/** The items with commas between them. @param {readonly Child[]} items */
export const withCommas = (items) => items.flatMap((item, index) => (index > 0 ? [', ', item] : [item]));

/** @template T, K @param {Iterable<T>} items @param {(item: T) => K} keyOf @returns {[T, ...T[]][]} */
export function grouped(items, keyOf) {
  /** @type {Map<K, [T, ...T[]]>} */
  const groups = new Map();
  for (const item of items) {
    const key = keyOf(item);
    if (!groups.get(key)?.push(item)) groups.set(key, [item]);
  }
  return [...groups.values()];
}
