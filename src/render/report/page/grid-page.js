// Chosen principals against chosen resources. The choice is in the address, so that it can be shared.
/* global location */
import { button, byId, element, grouped, muted, number, section } from './dom.js';
import { addressOf, principalLink, resourceLink } from './links.js';
import { abilitiesOn, at, isListed, nounOf, resourceName, strongestFirst, undecidedOf } from './lookup.js';
import { bestFirst, searchFor } from './matching.js';
import { medium } from './place.js';
import { inWords, nothingFor, unseenNotice } from './rights.js';

/** @typedef {import('../data').ReportOrganization} Organization */
/** @typedef {import('../data').ReportPrincipal} Principal */
/** @typedef {{ id: string, name: string }} Choice */

const MOST_CHOSEN = 30;
const MOST_SUGGESTED = 6;
const COLUMNS_ON_PAPER = 3;

/** @param {Organization} org @param {URLSearchParams} query @returns {import('./pages.js').Page} */
export function gridPage(org, query) {
  const resources = org.resources.map((resource) => ({ id: resource.id, name: resourceName(resource) }));
  const { who, on, left } = choiceIn(org, query);
  const chosen = { who: who.map(({ id }) => id), on: on.map((position) => at(org.resources, position).id) };
  const picker = (/** @type {'who' | 'on'} */ axis, /** @type {string} */ noun, /** @type {readonly Choice[]} */ all) =>
    choicePicker(axis, noun, all, chosen[axis], (ids) => {
      // An empty value keeps an emptied side from being filled for you.
      const next = Object.entries({ ...chosen, [axis]: ids }).map(([name, list]) => [
        name,
        list.length > 0 ? list : '',
      ]);
      location.hash = addressOf(org, 'grid', Object.fromEntries(next));
    });
  return {
    title: 'Grid',
    lead: [
      'Choose a few principals and resources. The address of this page keeps the choice.',
      query.has('who') !== query.has('on') &&
        ` The ${query.has('who') ? 'folders' : 'principals'} are a few to start with, and there may be more.`,
    ],
    content: [
      left.length > 0 &&
        element(
          'p',
          { class: 'warning' },
          `Left out, as not in this report or past ${MOST_CHOSEN}: ${left.join(', ')}`,
        ),
      element(
        'div',
        { class: 'pickers' },
        picker('who', 'principal', org.principals),
        picker('on', 'resource', resources),
      ),
      who.length > 0 && on.length > 0 ? gridTables(org, who, on) : muted('Add a principal and a resource.'),
    ],
    aside: unseenNotice(org),
    isWide: true,
  };
}

/** A side that the address leaves out gets a few that have to do with the other, if it has that. @param {Organization} org @param {URLSearchParams} query */
function choiceIn(org, query) {
  /** @type {string[]} */
  const left = [];
  const positionsIn = (/** @type {readonly { id: string }[]} */ all, /** @type {string} */ axis) =>
    [...new Set(query.getAll(axis))].filter(Boolean).flatMap((id, index) => {
      const position = index < MOST_CHOSEN ? all.findIndex((each) => each.id === id) : -1;
      if (position < 0) left.push(id);
      return position < 0 ? [] : [position];
    });
  let who = positionsIn(org.principals, 'who').map((position) => at(org.principals, position));
  let on = positionsIn(org.resources, 'on');
  if (!query.has('on') && who.length > 0) {
    const folders = [...org.resources.entries()]
      .filter(([, each]) => isListed(each) && nounOf(each) === 'folder')
      .map(([position]) => position);
    const reached = folders.filter((folder) => who.some((principal) => abilitiesOn(org, principal, folder).length > 0));
    on = (reached.length > 0 ? reached : folders).slice(0, 3);
  }
  if (!query.has('who')) {
    const reaching = org.principals
      .map((principal) => ({ principal, held: on.flatMap((position) => abilitiesOn(org, principal, position)) }))
      .filter(({ held }) => held.length > 0)
      .sort(strongestFirst)
      .map(({ principal }) => principal);
    who = [
      ...reaching.filter(({ groups }) => groups.length === 0),
      ...reaching.filter(({ groups }) => groups.length > 0),
    ].slice(0, 8);
  }
  return { who, on, left };
}

/** @param {Organization} org @param {readonly Principal[]} who @param {readonly number[]} on */
function gridTable(org, who, on) {
  const cell = (/** @type {Principal} */ principal, /** @type {number} */ position) => {
    const [held, resource] = [abilitiesOn(org, principal, position), at(org.resources, position)];
    const href = addressOf(org, 'right', { who: principal.id, on: resource.id });
    return element(
      'td',
      {},
      held.length > 0 ? inWords(principal, held) : muted(nothingFor(org, principal)),
      held.length > 0 && undecidedOf(org, principal).length > 0 && muted('The rest is not known'),
      element('a', { href, 'aria-label': `Why: ${principal.name} on ${resourceName(resource)}` }, 'Why'),
    );
  };
  const columns = on.map((position) => at(org.resources, position));
  const table = element(
    'table',
    {},
    element(
      'thead',
      {},
      element(
        'tr',
        {},
        element('th', { scope: 'col' }, 'Principal'),
        columns.map((resource) =>
          element(
            'th',
            { scope: 'col' },
            resourceLink(org, resource),
            resource.unseen.length > 0 && muted('May have other grants'),
          ),
        ),
      ),
    ),
    element(
      'tbody',
      {},
      who.map((principal) =>
        element(
          'tr',
          {},
          element('th', { scope: 'row' }, principalLink(org, principal)),
          on.map((position) => cell(principal, position)),
        ),
      ),
    ),
  );
  return element('div', { class: 'scroll', role: 'region', 'aria-label': 'Grid', tabindex: '0' }, table);
}

/** Paper does not scroll sideways, so there it takes several. @param {Organization} org @param {readonly Principal[]} who @param {readonly number[]} on */
function gridTables(org, who, on) {
  const parts = grouped(on, (position) => medium.isPaper && Math.floor(on.indexOf(position) / COLUMNS_ON_PAPER));
  return [
    ...parts.map((part) => gridTable(org, who, part)),
    muted(
      '“Nothing seen” is not a proof: “Why” says what could not be seen of that principal and resource. “Not known” means that it holds a role which may allow anything.',
    ),
  ];
}

/**
 * @param {string} axis @param {string} noun @param {readonly Choice[]} all @param {readonly string[]} ids
 * @param {(ids: string[]) => void} choose
 */
function choicePicker(axis, noun, all, ids, choose) {
  const input = /** @type {HTMLInputElement} */ (
    element('input', { id: `add-${axis}`, type: 'search', autocomplete: 'off' })
  );
  const suggestions = element('div', { class: 'choices' });
  // The page is drawn anew, and whatever has an id keeps the focus.
  const change = (/** @type {string[]} */ next) => {
    input.focus();
    choose(next);
  };
  input.addEventListener('input', () => {
    const { rank, isEmpty } = searchFor(input.value);
    const others = isEmpty ? [] : all.filter(({ id }) => !ids.includes(id));
    const shortestFirst = others.sort((a, b) => a.name.length - b.name.length);
    const { found } = bestFirst(shortestFirst, ({ id, name }) => rank(name, id));
    const best = found.slice(0, MOST_SUGGESTED);
    suggestions.replaceChildren(
      ...best.map(({ id, name }) => button(`+ ${name}`, () => change([...ids, id]), { 'aria-label': `Add ${name}` })),
    );
    if (found.length > best.length) suggestions.append(muted(`and ${number(found.length - best.length)} more`));
    if (found.length === 0 && !isEmpty) suggestions.append(muted(`No other ${noun} has that name.`));
    byId('status').textContent = `${number(found.length)} found`;
  });
  input.addEventListener('keydown', ({ key }) => key === 'Enter' && suggestions.querySelector('button')?.click());
  const chosen = all
    .filter(({ id }) => ids.includes(id))
    .map(({ id, name }) =>
      button(`${name} ×`, () => change(ids.filter((other) => other !== id)), { 'aria-label': `Remove ${name}` }),
    );
  return section(
    `Chosen ${noun}s`,
    element(
      'div',
      { class: 'choices' },
      chosen,
      ids.length > 0 && button('Clear', () => change([]), { class: 'clear', 'aria-label': `Clear the ${noun}s` }),
    ),
    element('label', {}, `Add a ${noun} `, input),
    suggestions,
  );
}
