// Addresses, such as #principal?id=team:sre&in=production/grafana, and links to them.
import { element, number, withCommas } from './dom.js';
import { at, resourceName } from './lookup.js';
import { currentAddress, fragmentOf, PLACE_NAMES } from './place.js';

/** @typedef {import('../data').ReportOrganization} Organization */
/** @typedef {Record<string, string | readonly string[]>} Query */

/** @param {Organization} org @param {string} page @param {Query} [query] */
export function addressOf(org, page, query = {}) {
  const pairs = Object.entries({ ...query, in: org.id }).flatMap(([name, values]) =>
    [values].flat().map((value) => /** @type {[string, string]} */ ([name, value])),
  );
  return fragmentOf(page, pairs);
}

/** The page that is shown, in another instance. @param {Organization} org */
export function sameAddressIn(org) {
  const { page, query } = currentAddress();
  const names = [...query.keys()].filter((name) => !PLACE_NAMES.includes(name));
  return addressOf(org, page, Object.fromEntries(names.map((name) => [name, query.getAll(name)])));
}

/** @param {Organization} org @param {string} text @param {string} page @param {Query} [query] */
export const linkTo = (org, text, page, query) => element('a', { href: addressOf(org, page, query) }, text);

/** @param {Organization} org @param {import('../data').ReportPrincipal} principal */
export const principalLink = (org, { name, id }) => linkTo(org, name, 'principal', { id });

/** The first few, and how many more there are. @param {Organization} org @param {readonly import('../data').ReportPrincipal[]} principals @param {number} most */
export const someLinks = (org, principals, most) => [
  ...withCommas(principals.slice(0, most).map((principal) => principalLink(org, principal))),
  principals.length > most && ` and ${number(principals.length - most)} more`,
];

/** @param {Organization} org @param {import('../data').ReportResource} resource */
export const resourceLink = (org, resource, text = resourceName(resource)) =>
  linkTo(org, text, 'resource', { id: resource.id });

/** @param {Organization} org @param {import('../data').ReportRole} role */
export const roleLink = (org, role, text = role.name) => linkTo(org, text, 'role', { id: role.id });

/** @param {Organization} org @param {number} position */
export function sourceLink(org, position) {
  const { label, role, resource, team } = at(org.sources, position);
  if (role !== undefined) return roleLink(org, at(org.roles, role), label);
  if (resource !== undefined) return resourceLink(org, at(org.resources, resource), label);
  return team === undefined ? label : linkTo(org, label, 'principal', { id: at(org.principals, team).id });
}
