// The reader's place on a page: what is open, and how long each list is. It is in the address, so it can be shared.
/* global history, location, URLSearchParams */

/** The names in an address that say nothing about which page it is. */
export const PLACE_NAMES = ['open', 'closed', 'more'];

/** Paper has no buttons, so it gets every list in full. */
export const medium = { isPaper: false };

/** What is safe in a fragment stays readable. @param {string} text */
const encoded = (text) =>
  encodeURIComponent(text)
    .replace(/%(3A|2F|40)/g, decodeURIComponent)
    .replace(/[()'!*]|[.:]$/g, (mark) => `%${mark.charCodeAt(0).toString(16).toUpperCase()}`);

/** @param {string} page @param {Iterable<[string, string]>} pairs */
export const fragmentOf = (page, pairs) =>
  `#${page}?${[...pairs].map(([name, value]) => `${name}=${encoded(value)}`).join('&')}`;

export function currentAddress() {
  const [, page, query] = /^#?([^?]*)\??(.*)$/s.exec(location.hash) ?? [];
  return { page: page || 'summary', query: new URLSearchParams(query) };
}

/** How often the address has this mark. A list has `more` once for each press of its button. @param {string} name @param {string} key */
export const timesMarked = (name, key) =>
  currentAddress()
    .query.getAll(name)
    .filter((each) => each === key).length;

/** It is no step in the history. @param {string} name @param {string} key @param {number} times */
export function setMark(name, key, times) {
  const { page, query } = currentAddress();
  query.delete(name, key);
  for (let time = 0; time < times; time++) query.append(name, key);
  history.replaceState(history.state, '', fragmentOf(page, query));
}
