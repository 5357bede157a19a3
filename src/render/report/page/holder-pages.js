// Who can do something: on a resource, with a capability, or through a role.
import { disclosure, element, growingList, muted, section, sentenceCase } from './dom.js';
import { findingSection } from './findings.js';
import { linkTo, principalLink, resourceLink, someLinks } from './links.js';
import {
  abilitiesOn,
  at,
  capabilitiesHeld,
  groupsOf,
  hasOwnPart,
  isListed,
  nounOf,
  resourceName,
  textAt,
} from './lookup.js';
import { rightsRow, undecidedSection, unseenNotice } from './rights.js';

/** @typedef {import('../data').ReportOrganization} Organization */
/** @typedef {import('../data').ReportPrincipal} Principal */
/** @typedef {import('../data').ReportResource} Resource */
/** @typedef {import('./main.js').Page} Page */

const MOST_NAMED = 4;

/** The members who are known, and whose are not. @param {Organization} org @param {readonly Principal[]} holders @param {import('./dom.js').Child} list */
function memberSection(org, holders, list) {
  const open = holders.filter(({ hasUnseenMembers }) => hasUnseenMembers);
  const unseen = open.length > 0 && muted('Not all members are known of ', someLinks(org, open, MOST_NAMED), '.');
  return (list || unseen) && section('As members of a team or basic role', unseen, list);
}

/** @param {Organization} org @param {(principal: Principal) => import('./lookup.js').Held[]} heldBy @param {Resource} [target] */
function holderSections(org, heldBy, target) {
  const rows = org.principals
    .map((principal) => ({ principal, target, held: heldBy(principal) }))
    .filter(({ held }) => held.length > 0);
  const own = new Set(rows.filter(({ principal, held }) => hasOwnPart(org, principal, held)));
  // Most members have only what their basic role gives everybody, so those with more come first.
  const members = rows.filter((row) => !own.has(row)).sort((a, b) => b.held.length - a.held.length);
  const listOf = (/** @type {typeof rows} */ some) =>
    growingList(some, (row) => rightsRow(org, principalLink(org, row.principal), row));
  return [
    section('Who can', listOf([...own]) || muted('No holder seen.')),
    undecidedSection(org),
    memberSection(
      org,
      rows.map(({ principal }) => principal),
      listOf(members),
    ),
  ];
}

/** @param {Organization} org @param {number} position @returns {Page} */
export function resourcePage(org, position) {
  const resource = at(org.resources, position);
  const above = org.resources[resource.inheritsFrom ?? -1];
  const inside = isListed(resource) ? org.resources.filter(({ inheritsFrom }) => inheritsFrom === position) : [];
  return {
    title: sentenceCase(resourceName(resource)),
    lead: [
      isListed(resource)
        ? element('code', {}, resource.id)
        : `What holds for a ${nounOf(resource)} that nothing here names`,
      '. ',
      resource.isPrivate && 'It is private: it has no other grants of its own. ',
      ...(above && isListed(above) ? ['It is inside ', resourceLink(org, above), '. '] : []),
      linkTo(org, 'Compare in the grid', 'grid', { on: resource.id }),
    ],
    content: [
      ...holderSections(org, (principal) => abilitiesOn(org, principal, position), resource),
      findingSection(org, ({ source }) => at(org.sources, source).resource === position),
      inside.length > 0 &&
        section(
          'Inside it',
          growingList(inside, (each) => resourceLink(org, each), { style: 'plain' }),
        ),
    ],
    aside: unseenNotice(org, resource.unseen),
  };
}

/** @param {Organization} org @param {string} name @returns {Page} */
export function capabilityPage(org, name) {
  return {
    title: name,
    lead: 'A sensitive capability.',
    content: holderSections(org, (principal) => capabilitiesHeld(org, principal).filter((held) => held.name === name)),
    aside: unseenNotice(org),
  };
}

/** @param {Organization} org @param {number} position @returns {Page} */
export function rolePage(org, position) {
  const { name, description, basic, statements, permissions, unseen } = at(org.roles, position);
  const isThisRole = (/** @type {number} */ source) => at(org.sources, source).role === position;
  const holders = new Set(org.principals.filter(({ sources }) => sources.some(isThisRole)));
  const members = org.principals.filter(
    (principal) => !holders.has(principal) && groupsOf(org, principal).some((group) => holders.has(group)),
  );
  const listOf = (/** @type {Principal[]} */ some) =>
    growingList(some, (each) => principalLink(org, each), { style: 'plain' });
  const exactly = () => [
    growingList(permissions, ([action, scope]) => element('code', {}, `${textAt(action)} ${textAt(scope)}`.trim()), {
      style: 'plain',
    }),
  ];
  return {
    title: `Role ${name}`,
    lead: description,
    content: [
      section(
        'Its holders can',
        statements
          ? growingList(statements, textAt, { style: 'bullets' }) || muted('It has no permissions.')
          : element('p', { class: 'warning' }, 'Its permissions are not known, so it may allow anything.'),
        permissions.length > 0 && disclosure(`Exact permissions (${permissions.length})`, exactly),
      ),
      section('Who holds it', listOf([...holders]) || muted('No holder seen.')),
      memberSection(org, [...holders], listOf(members)),
      findingSection(org, ({ source }) => isThisRole(source)),
    ],
    aside: unseenNotice(org, [...unseen, ...(org.principals[basic ?? -1]?.unseen ?? [])]),
  };
}
