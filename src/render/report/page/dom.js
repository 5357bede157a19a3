// Making elements. Strings become text nodes here, and never markup.
/* global document */
/** @typedef {Node | string | false | undefined} Child */

const FIRST_SHOWN = 25;
const MORE_SHOWN = 200;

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

/** Its content is made when it is first opened. @param {Child | Child[]} summary @param {() => Child[]} content */
export function disclosure(summary, content, isOpen = false) {
  const details = element('details', isOpen ? { open: '' } : {}, element('summary', {}, summary));
  const fill = () => details.children.length === 1 && details.append(element('div', {}, content()));
  details.addEventListener('toggle', fill);
  if (isOpen) fill();
  return details;
}

/**
 * A list that draws its first items, and more on request, so that the size of the estate does not slow a page down.
 * @template T @param {readonly T[]} items @param {(item: T, index: number) => Child | Child[]} draw
 * @param {{ first?: number, style?: string }} [options]
 */
export function growingList(items, draw, { first = FIRST_SHOWN, style = 'rows' } = {}) {
  const list = element('ul', { class: style });
  const more = button('', () => show(MORE_SHOWN)?.focus(), { class: 'more' });
  const show = (/** @type {number} */ amount) => {
    const start = list.children.length;
    const added = items
      .slice(start, start + amount)
      .map((item, index) => element('li', { tabindex: '-1' }, draw(item, start + index)));
    list.append(...added);
    const left = items.length - list.children.length;
    more.hidden = left === 0;
    more.textContent = left > MORE_SHOWN ? `Show ${MORE_SHOWN} more of ${number(left)}` : `Show ${left} more`;
    return added[0];
  };
  show(first);
  return items.length > 0 && element('div', {}, list, more);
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
