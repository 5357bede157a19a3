// What opens and what grows. Each has a key, unique on its page, under which the address remembers it.
import { button, element, number } from './dom.js';
import { medium, setMark, timesMarked } from './place.js';

/** @typedef {import('./dom.js').Child} Child */

const FIRST_SHOWN = 25;
const MORE_SHOWN = 200;

/** Its content is made when it is first opened. @param {string} key @param {Child | Child[]} summary @param {() => Child[]} content */
export function disclosure(key, summary, content, startsOpen = false) {
  const mark = startsOpen ? 'closed' : 'open';
  const isOpen = startsOpen !== timesMarked(mark, key) > 0;
  const handle = element('summary', {}, summary);
  const details = element('details', { 'data-key': key }, handle);
  const fill = () => details.children.length === 1 && details.append(element('div', {}, content()));
  // The event `toggle` comes later, perhaps when the address is already that of the next page.
  handle.addEventListener('click', () => setMark(mark, key, Number(details.hasAttribute('open') === startsOpen)));
  details.addEventListener('toggle', fill);
  if (details.toggleAttribute('open', isOpen)) fill();
  return details;
}

/**
 * A list that draws its first items, and more on request, so that the size of the estate does not slow a page down.
 * @template T @param {string} key @param {readonly T[]} items @param {(item: T, index: number) => Child | Child[]} draw
 * @param {{ first?: number, style?: string }} [options]
 */
export function growingList(key, items, draw, { first = FIRST_SHOWN, style = 'rows' } = {}) {
  const list = element('ul', { class: style });
  const grow = () => {
    setMark('more', key, timesMarked('more', key) + 1);
    show(MORE_SHOWN)?.focus();
  };
  const more = button('', grow, { class: 'more' });
  const show = (/** @type {number} */ amount) => {
    const start = list.children.length;
    const added = items
      .slice(start, start + amount)
      .map((item, index) => element('li', { tabindex: '-1' }, draw(item, start + index)));
    for (const item of added) list.append(item);
    const left = items.length - list.children.length;
    more.hidden = left === 0;
    more.textContent = left > MORE_SHOWN ? `Show ${MORE_SHOWN} more of ${number(left)}` : `Show ${left} more`;
    return added[0];
  };
  show(medium.isPaper ? items.length : first + timesMarked('more', key) * MORE_SHOWN);
  return items.length > 0 && element('div', {}, list, more);
}
