// Draws the page that the address names, and keeps the header in step with it.
/* global document, Element, history, location, window */
import { byId, element } from './dom.js';
import { openFindingCounts } from './instances.js';
import { addressOf, linkTo, sameAddressIn } from './links.js';
import { at, data } from './lookup.js';
import { missingPage, pageAt } from './pages.js';
import { currentAddress, medium } from './place.js';

/** Each section, with the pages that belong to it. */
const SECTIONS = {
  Summary: ['summary'],
  Findings: ['findings'],
  Principals: ['principals', 'principal'],
  Resources: ['resources', 'resource'],
  Roles: ['roles', 'role'],
  Grid: ['grid', 'right'],
};

const searchBox = /** @type {HTMLInputElement} */ (byId('search'));
const instancePicker = /** @type {HTMLSelectElement} */ (byId('instance'));
const shownOrganization = () => at(data.organizations, instancePicker.selectedIndex);
let shownPage = '';

function draw() {
  const { page, query } = currentAddress();
  const position = query.has('in') ? data.organizations.findIndex(({ id }) => id === query.get('in')) : 0;
  instancePicker.selectedIndex = Math.max(position, 0);
  const org = shownOrganization();
  const { title, lead, notice, content, aside, status, isWide } =
    (position >= 0 && pageAt(org, page, query)) || missingPage(org, page, query);
  byId('main').replaceChildren(
    element('h1', { id: 'title', tabindex: '-1' }, title),
    element('p', { class: 'lead' }, lead),
    notice || '',
    element(
      'div',
      { class: isWide || !aside ? 'columns wide' : 'columns' },
      aside,
      element('div', { id: 'content' }, ...content),
    ),
  );
  byId('sections').replaceChildren(
    ...Object.entries(SECTIONS).map(([name, pages]) => {
      const link = linkTo(org, name, at(pages, 0));
      if (pages.includes(page)) link.setAttribute('aria-current', page === pages[0] ? 'page' : 'true');
      return link;
    }),
  );
  byId('printed-instance').textContent = `${org.id} (${org.grafana})`;
  byId('status').textContent = status ?? '';
  const sought = (page === 'search' && query.get('q')) || '';
  // Setting it while somebody types would break off an input method's composition.
  if (searchBox.value !== sought) searchBox.value = sought;
  document.title = `${title} – Grafana access report`;
  shownPage = page;
}

/**
 * An entry of the history has a state from its first visit on. Where it has one, the browser restores the scrolling.
 * @returns {{ hasPrevious: boolean, followed?: number } | null} `followed` is the link by which it was left.
 */
const visit = () => history.state;
const linksShown = () => [...byId('main').querySelectorAll('a')];

/** A first visit starts at the top, or at the row that the sender of the link opened last. @param {boolean} hasPrevious */
function arrive(hasPrevious, isInPlace = false) {
  if (visit()) return;
  history.replaceState({ hasPrevious }, '');
  const key = currentAddress().query.getAll('open').at(-1);
  const opened = [...document.querySelectorAll('details')].find(({ dataset }) => dataset.key === key);
  if (opened) opened.scrollIntoView();
  else if (!isInPlace) window.scrollTo(0, 0);
}

// Unlike `hashchange`, this comes before the browser scrolls, which needs the page at its full length.
window.addEventListener('popstate', () => {
  const [focused, previous] = [document.activeElement?.id ?? '', shownPage];
  draw();
  // A control that changes the page in place keeps the focus. Anything else was a step to another page.
  const isInPlace = previous === shownPage && /^(instance$|ability$|add-)/.test(focused);
  arrive(true, isInPlace);
  const target = isInPlace ? byId(focused) : linksShown()[visit()?.followed ?? -1];
  (target ?? byId('title')).focus({ preventScroll: true });
});
document.addEventListener('click', ({ target }) => {
  const link = target instanceof Element && target.closest('a');
  if (link) history.replaceState({ ...visit(), followed: linksShown().indexOf(link) }, '');
});

let scrolledOnScreen = 0;
window.addEventListener('beforeprint', () => {
  scrolledOnScreen = window.scrollY;
  medium.isPaper = true;
  draw();
});
window.addEventListener('afterprint', () => {
  medium.isPaper = false;
  draw();
  window.scrollTo(0, scrolledOnScreen);
});

// One search is one entry in the history, however many keys it took.
searchBox.addEventListener('input', () => {
  const address = addressOf(shownOrganization(), 'search', { q: searchBox.value });
  if (shownPage === 'search') history.replaceState({ hasPrevious: visit()?.hasPrevious }, '', address);
  else history.pushState({ hasPrevious: true }, '', address);
  draw();
  window.scrollTo(0, 0);
});
searchBox.addEventListener('keydown', (event) => {
  if (event.key !== 'Escape' || event.isComposing) return;
  // The browser would empty the box, and so search for everything.
  event.preventDefault();
  searchBox.blur();
  if (shownPage !== 'search') return;
  if (visit()?.hasPrevious) history.back();
  else location.hash = addressOf(shownOrganization(), 'summary');
});
byId('search-form').addEventListener('submit', (event) => {
  event.preventDefault();
  /** @type {HTMLElement | null} */ (document.querySelector('#content a, #content summary'))?.focus();
});
document.addEventListener('keydown', (event) => {
  if (event.key !== '/' || event.ctrlKey || event.metaKey || document.activeElement?.matches('input')) return;
  event.preventDefault();
  searchBox.focus();
  searchBox.select();
});
byId('skip').addEventListener('click', (event) => {
  event.preventDefault();
  byId('title').focus();
});
instancePicker.addEventListener('change', () => {
  location.hash = sameAddressIn(shownOrganization());
});

for (const org of data.organizations) {
  const [gravest] = openFindingCounts(org);
  instancePicker.append(element('option', { value: org.id }, org.id, gravest && ` (${gravest.text})`));
}
byId('instances').hidden = data.organizations.length < 2;
byId('date').textContent = data.readAt ? `Read from the server on ${data.readAt}` : '';
draw();
arrive(false);
