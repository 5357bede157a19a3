// The lists of everything, and search, which is the same lists narrowed.
import { badge, counted, growingList, muted, number, section, sentenceCase } from './dom.js';
import { findingList } from './findings.js';
import { linkTo, principalLink, resourceLink, roleLink } from './links.js';
import { at, data, resourceName, textAt, undecidedOf } from './lookup.js';
import { unseenNotice } from './rights.js';

/** @typedef {import('../data').ReportOrganization} Organization */
/** @typedef {import('./main.js').Page} Page */
/** @typedef {{ title: string, size: number, list: import('./dom.js').Child }} Listing */
/** @typedef {(...texts: string[]) => boolean} Filter */

/** @param {string} text */
const folded = (text) =>
  text
    .normalize('NFKD')
    .replace(/\p{Mark}/gu, '')
    .toLowerCase();

/** Every word must occur, whatever its case and accents. @param {string} query @returns {Filter} */
export function filterFor(query) {
  const words = folded(query).split(/\s+/).filter(Boolean);
  return (...texts) => {
    const text = words.length > 0 ? folded(texts.join(' ')) : '';
    return words.every((word) => text.includes(word));
  };
}

/** @template T @param {string} title @param {readonly T[]} items @param {(item: T) => import('./dom.js').Child[]} draw @returns {Listing} */
const listing = (title, items, draw) => ({
  title,
  size: items.length,
  list: growingList(items, draw, { style: 'plain' }),
});

/** @type {Record<'principals' | 'resources' | 'roles' | 'capabilities' | 'findings', (org: Organization, matches: Filter) => Listing[]>} */
const LISTINGS = {
  principals: (org, matches) => [
    listing(
      'Principals',
      org.principals.filter(({ name, id }) => matches(name, id)),
      (principal) => [
        principalLink(org, principal),
        ' ',
        principal.isDisabled && badge('disabled'),
        undecidedOf(org, principal).length > 0 && badge('may do anything', 'medium'),
      ],
    ),
  ],
  resources: (org, matches) =>
    data.kinds.map(({ noun }, kind) => {
      const found = org.resources.filter((each) => each.kind === kind && matches(resourceName(each), each.id));
      const listed = found.filter(({ inheritsFrom }) => inheritsFrom !== undefined);
      const { list } = listing(
        '',
        [...listed, ...found.filter(({ inheritsFrom }) => inheritsFrom === undefined)],
        (resource) => [resourceLink(org, resource, resource.title), ' ', resource.isPrivate && badge('private')],
      );
      return { title: sentenceCase(`${noun}s`), size: listed.length, list };
    }),
  roles: (org, matches) => [
    listing(
      'Roles',
      org.roles.filter(({ name, permissions }) =>
        matches(`role ${name}`, ...permissions.map(([action]) => textAt(action))),
      ),
      (role) => [roleLink(org, role), ' ', !role.statements && badge('permissions not known', 'medium')],
    ),
  ],
  capabilities: (org, matches) => [
    listing(
      'Sensitive capabilities',
      data.capabilities.filter((name) => matches(name)),
      (name) => [linkTo(org, name, 'capability', { id: name })],
    ),
  ],
  findings: (org, matches) => {
    const found = org.findings.filter(({ rule, severity, holder, source }) =>
      matches(textAt(rule), textAt(severity), at(org.principals, holder).name, at(org.sources, source).label),
    );
    return [{ title: 'Findings', size: found.length, list: findingList(org, found) }];
  },
};

/** @param {readonly Listing[]} listings */
const sectionsOf = (listings) =>
  listings.flatMap(({ title, size, list }) =>
    list ? section(size > 0 ? `${title} (${number(size)})` : title, list) : [],
  );

/** @param {Organization} org @param {keyof typeof LISTINGS} name @returns {Page} */
export function listPage(org, name) {
  const sections = sectionsOf(LISTINGS[name](org, () => true));
  return {
    title: sentenceCase(name),
    content: sections.length > 0 ? sections : [muted('None seen.')],
    aside: unseenNotice(org),
  };
}

/** @param {Organization} org @param {string} query @returns {Page} */
export function searchPage(org, query) {
  const listings = Object.values(LISTINGS).flatMap((listingsOf) => listingsOf(org, filterFor(query)));
  const total = listings.reduce((sum, { size }) => sum + size, 0);
  const sections = sectionsOf(listings);
  const status =
    total > 0 ? counted(total, 'result') : 'Nothing in this report has that name. It may still exist in Grafana.';
  return { title: `Search for “${query}”`, lead: status, status, content: sections, aside: unseenNotice(org) };
}
