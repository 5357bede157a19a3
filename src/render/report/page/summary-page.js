// Where an audit starts.
import { counted, element, muted, number, paragraph, section } from './dom.js';
import { findingList, isOpenFinding } from './findings.js';
import { growingList } from './folding.js';
import { findingsElsewhere, otherInstances } from './instances.js';
import { addressOf, linkTo, principalLink, resourceLink, someLinks } from './links.js';
import { abilitiesOn, at, capabilitiesHeld, data, isListed, membersOf, nounOf, textAt } from './lookup.js';
import { inWords, undecidedSection, unseenNotice } from './rights.js';

/** @typedef {import('../data').ReportOrganization} Organization */

const ON_SUMMARY = { first: 6 };

/** @param {Organization} org @returns {import('./pages.js').Page} */
export function summaryPage(org) {
  return {
    title: `Access in ${org.id}`,
    lead: org.grafana,
    notice: findingsElsewhere(org),
    content: [
      totals(org),
      section('Findings', findingList(org, org.findings) || muted('No risk rule matches what can be seen.')),
      undecidedSection(org),
      section('Open folders', openFolderList(org)),
      section('Who holds the most', largestHolderList(org)),
      section('Sensitive capabilities', capabilityList(org)),
    ],
    aside: unseenNotice(org),
  };
}

/** @param {Organization} org */
function totals(org) {
  const folders = org.resources.filter((resource) => isListed(resource) && nounOf(resource) === 'folder');
  /** @type {[amount: number, noun: string, page: string][]} */
  const tiles = [
    [org.findings.filter(isOpenFinding).length, 'open finding', 'findings'],
    [org.principals.length, 'principal', 'principals'],
    [folders.length, 'folder', 'resources'],
    [org.roles.length, 'role', 'roles'],
  ];
  return element(
    'div',
    { class: 'tiles' },
    tiles.map(([amount, noun, page]) =>
      element(
        'a',
        { href: addressOf(org, page) },
        element('strong', {}, number(amount)),
        ` ${noun}${amount === 1 ? '' : 's'}`,
        page === 'findings' && otherInstances(org).length > 0 && ' here',
      ),
    ),
  );
}

/** @param {Organization} org */
function openFolderList(org) {
  const open = org.openFolders.filter(({ openTo }) => openTo.length > 0).length;
  const doubtful = org.openFolders.length - open;
  const list = growingList(
    'folders',
    org.openFolders,
    ({ folder, openTo }) => {
      const resource = at(org.resources, folder);
      const lines = openTo.map((position) => {
        const role = at(org.principals, position);
        const held = abilitiesOn(org, role, folder);
        return paragraph(principalLink(org, role), ' ', held.length > 0 ? inWords(role, held) : 'can open it.');
      });
      return [
        element('div', { class: 'name' }, resourceLink(org, resource, resource.title)),
        element('div', {}, lines, lines.length === 0 && muted(resource.unseen.map(textAt).join(' '))),
      ];
    },
    ON_SUMMARY,
  );
  const lead =
    open > 0
      ? `A basic role below Admin can open ${counted(open, 'folder')}.`
      : 'No folder is seen to be open to a basic role below Admin.';
  return [
    muted(
      lead,
      doubtful > 0 && ` For ${counted(doubtful, open > 0 ? 'other folder' : 'folder')}, that cannot be ruled out.`,
    ),
    list,
  ];
}

/** @param {Organization} org */
function largestHolderList(org) {
  const most = org.largestHolders[0]?.rights ?? 1;
  const list = growingList(
    'holders',
    org.largestHolders,
    ({ principal, rights, resources }) => [
      element('div', { class: 'name' }, principalLink(org, at(org.principals, principal))),
      element(
        'div',
        { class: 'measure' },
        element('meter', { max: String(most), value: String(rights), 'aria-hidden': 'true' }),
        `${counted(rights, 'right')} on ${counted(resources, 'resource')}`,
        describeMembers(org, at(org.principals, principal)),
      ),
    ],
    ON_SUMMARY,
  );
  return [
    muted(
      'A right is one ability on one listed resource. What a team or basic role holds is not counted again for its members.',
    ),
    list,
  ];
}

/** @param {Organization} org @param {import('../data').ReportPrincipal} group */
function describeMembers(org, group) {
  const { length } = membersOf(org, group);
  return length > 0 && `, ${counted(length, 'known member')}`;
}

/** @param {Organization} org */
function capabilityList(org) {
  const held = org.principals.map((principal) => ({
    principal,
    names: capabilitiesHeld(org, principal).map(({ name }) => name),
  }));
  return growingList('capabilities', data.capabilities, (name) => {
    const holders = held.filter(({ names }) => names.includes(name)).map(({ principal }) => principal);
    return [
      element('div', { class: 'name' }, linkTo(org, name, 'capability', { id: name })),
      holders.length > 0 ? paragraph(someLinks(org, holders, 3)) : muted('No holder seen'),
    ];
  });
}
