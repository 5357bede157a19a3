// What a search finds here, and in the other instances.
import { counted, muted, number, section } from './dom.js';
import { growingList } from './folding.js';
import { instanceSection, otherInstances } from './instances.js';
import { roleLink } from './links.js';
import { LISTINGS, sectionsOf } from './list-pages.js';
import { data } from './lookup.js';
import { MATCH, searchFor } from './matching.js';
import { unseenNotice } from './rights.js';

/** @typedef {import('../data').ReportOrganization} Organization */
/** @typedef {import('./pages.js').Page} Page */

/** @param {ReturnType<typeof searchFor>} search */
const isForRight = ({ rank, actions, isEmpty }) =>
  actions.length > 0 ||
  (!isEmpty && data.kinds.some(({ abilities }) => abilities.some(({ name }) => rank(name) <= MATCH.words)));

/** A search for a right cannot rule these out. @param {Organization} org */
function unknownRoleSection(org) {
  const roles = org.roles.filter(({ statements }) => !statements);
  return (
    roles.length > 0 &&
    section(
      'Roles that may allow it',
      muted('Their permissions are not known.'),
      growingList('unknown', roles, (role) => roleLink(org, role), { first: 5, style: 'plain' }),
    )
  );
}

/** @param {Organization} org @param {string} query @returns {Page} */
export function searchPage(org, query) {
  const search = searchFor(query);
  const resultsIn = (/** @type {Organization} */ each) => {
    const listings = Object.values(LISTINGS).flatMap((listingsOf) => listingsOf(each, search));
    const total = listings.reduce((sum, { size }) => sum + size, 0);
    return { org: each, listings, total, note: counted(total, 'result') };
  };
  const here = resultsIn(org);
  const others = otherInstances(org)
    .map(resultsIn)
    .filter(({ total }) => total > 0);
  const elsewhere = others.reduce((sum, { total }) => sum + total, 0);
  const status =
    elsewhere > 0
      ? `${here.note} in ${org.id}, and ${number(elsewhere)} in ${counted(others.length, 'other instance')}.`
      : here.total > 0
        ? `${here.note}.`
        : 'Nothing in this report has that name. It may still exist in Grafana.';
  return {
    title: `Search for “${query}”`,
    lead: [status, isForRight(search) && ' A grant can give a right too: the page of a resource has all who can.'],
    status,
    content: [
      sectionsOf(here.listings.sort((a, b) => a.best - b.best)),
      instanceSection('In other instances', others),
      isForRight(search) && unknownRoleSection(org),
    ],
    aside: unseenNotice(org),
  };
}
