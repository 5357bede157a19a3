// Draws the page that the address names, and keeps the header in step with it.
/* global document, history, location, window */
import { byId, element } from './dom.js';
import { gridPage } from './grid-page.js';
import { capabilityPage, resourcePage, rolePage } from './holder-pages.js';
import { addressOf, currentAddress, linkTo } from './links.js';
import { listPage, searchPage } from './list-pages.js';
import { at, data } from './lookup.js';
import { pairPage, principalPage } from './principal-page.js';
import { summaryPage } from './summary-page.js';

/** @typedef {import('../data').ReportOrganization} Organization */
/** @typedef {import('./dom.js').Child} Child */
/**
 * @typedef {object} Page
 * @property {string} title
 * @property {Child | Child[]} [lead]
 * @property {(Child | Child[])[]} content
 * @property {Child} [aside] What could not be seen.
 * @property {string} [status] For a screen reader, where the focus does not move.
 * @property {boolean} [isWide]
 */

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

/** Undefined for an address that names nothing here. @param {Organization} org @param {string} page @param {URLSearchParams} query @returns {Page | undefined} */
function pageAt(org, page, query) {
  const find = (/** @type {readonly { id: string }[]} */ list, name = 'id') =>
    list.findIndex(({ id }) => id === query.get(name));
  switch (page) {
    case 'summary':
      return summaryPage(org);
    case 'findings':
    case 'principals':
    case 'resources':
    case 'roles':
      return listPage(org, page);
    case 'search':
      return searchPage(org, query.get('q') ?? '');
    case 'grid':
      return gridPage(org, query);
    case 'principal': {
      const principal = org.principals[find(org.principals)];
      return principal && principalPage(org, principal);
    }
    case 'resource':
      return find(org.resources) < 0 ? undefined : resourcePage(org, find(org.resources));
    case 'role':
      return find(org.roles) < 0 ? undefined : rolePage(org, find(org.roles));
    case 'right': {
      const [principal, resource] = [org.principals[find(org.principals, 'who')], find(org.resources, 'on')];
      return principal && resource >= 0 ? pairPage(org, principal, resource) : undefined;
    }
    case 'capability': {
      const name = data.capabilities.find((each) => each === query.get('id'));
      return name === undefined ? undefined : capabilityPage(org, name);
    }
    default:
      return undefined;
  }
}

/** @param {Organization} org @param {URLSearchParams} query @returns {Page} */
function missingPage(org, query) {
  return {
    title: 'Not in this report',
    lead: `This report has no such page${query.size > 0 ? `: ${[...query.values()].join(', ')}` : ''}. That says nothing about what is in Grafana.`,
    content: [linkTo(org, 'Go to the summary', 'summary')],
  };
}

function draw() {
  const { page, query } = currentAddress();
  const position = query.has('in') ? data.organizations.findIndex(({ id }) => id === query.get('in')) : 0;
  instancePicker.selectedIndex = Math.max(position, 0);
  const org = shownOrganization();
  const { title, lead, content, aside, status, isWide } =
    (position >= 0 && pageAt(org, page, query)) || missingPage(org, query);
  byId('main').replaceChildren(
    element('h1', { id: 'title', tabindex: '-1' }, title),
    element('p', { class: 'lead' }, lead),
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
  byId('status').textContent = status ?? '';
  const sought = (page === 'search' && query.get('q')) || '';
  // Setting it while somebody types would break off an input method's composition.
  if (searchBox.value !== sought) searchBox.value = sought;
  document.title = `${title} – Grafana access report`;
  shownPage = page;
}

window.addEventListener('hashchange', () => {
  const [focused, previous] = [document.activeElement?.id ?? '', shownPage];
  draw();
  // A control that changes the page in place keeps the focus. Anything else was a step to another page.
  const isInPlace = focused === 'instance' || (focused.startsWith('add-') && previous === shownPage);
  if (!isInPlace) window.scrollTo(0, 0);
  byId(isInPlace ? focused : 'title').focus();
});

// One search is one entry in the history, however many keys it took.
searchBox.addEventListener('input', () => {
  const address = addressOf(shownOrganization(), 'search', { q: searchBox.value });
  history[shownPage === 'search' ? 'replaceState' : 'pushState'](null, '', address);
  draw();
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
  const { page, query } = currentAddress();
  const kept = Object.fromEntries([...query.keys()].map((name) => [name, query.getAll(name)]));
  location.hash = addressOf(shownOrganization(), page, kept);
});

instancePicker.append(...data.organizations.map(({ id }) => element('option', {}, id)));
byId('instances').hidden = data.organizations.length < 2;
draw();
