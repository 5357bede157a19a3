// What one principal can do, and its page for one resource.
import { element, growingList, muted, paragraph, section, sentenceCase, withCommas } from './dom.js';
import { findingSection } from './findings.js';
import { linkTo, principalLink, resourceLink, sourceLink } from './links.js';
import { abilitiesOn, at, capabilitiesHeld, data, groupsOf, isListed, membersOf, resourceName } from './lookup.js';
import { nothingFor, reasonsFor, rightsRow, undecidedWarning, unseenNotice } from './rights.js';

/** @typedef {import('../data').ReportOrganization} Organization */
/** @typedef {import('../data').ReportPrincipal} Principal */
/** @typedef {import('./lookup.js').Held} Held */

/** @param {Organization} org @param {Principal} principal @returns {import('./main.js').Page} */
export function principalPage(org, principal) {
  const [groups, members] = [groupsOf(org, principal), membersOf(org, principal)];
  const capabilities = capabilitiesHeld(org, principal);
  const sections = data.kinds.flatMap((_, kind) => kindSection(org, principal, kind) || []);
  sections[0]?.querySelector('details')?.setAttribute('open', '');
  const holders = [principal, ...groups];
  return {
    title: sentenceCase(principal.name),
    lead: [
      principal.isDisabled && 'It is disabled, so what it holds gives it nothing. ',
      ...(groups.length > 0
        ? ['It has the rights of ', ...withCommas(groups.map((group) => principalLink(org, group))), '. ']
        : []),
      linkTo(org, 'Compare in the grid', 'grid', { who: principal.id }),
    ],
    content: [
      undecidedWarning(org, principal),
      ...sections,
      sections.length === 0 && section('Folders and other resources', muted(`${nothingFor(org, principal)}.`)),
      capabilities.length > 0 &&
        section(
          'Sensitive capabilities',
          growingList([capabilities], (held) => rightsRow(org, 'In the organization', { principal, held })),
        ),
      findingSection(org, ({ holder }) => holders.includes(at(org.principals, holder))),
      principal.sources.length > 0 &&
        section(
          'Its own roles and grants',
          growingList(principal.sources, (source) => sourceLink(org, source), { style: 'plain' }),
        ),
      members.length > 0 &&
        section(
          'Known members',
          growingList(members, (member) => principalLink(org, member), { style: 'plain' }),
        ),
    ],
    aside: unseenNotice(org, principal.unseen),
  };
}

/** @param {readonly Held[]} a @param {readonly Held[]} b */
const areSameRights = (a, b) =>
  a.length === b.length &&
  a.every(({ name, rights }, index) => {
    const other = at(b, index);
    return (
      name === other.name &&
      rights.length === other.rights.length &&
      rights.every((right) => other.rights.includes(right))
    );
  });

/** What holds for any resource of the kind, then each one that differs. @param {Organization} org @param {Principal} principal @param {number} kind */
function kindSection(org, principal, kind) {
  const [root, ...listed] = org.resources.flatMap((target, position) =>
    target.kind === kind ? [{ principal, target, held: abilitiesOn(org, principal, position) }] : [],
  );
  if (!root) return false;
  const differing = listed.filter(({ held }) => !areSameRights(held, root.held));
  const rows = root.held.length > 0 ? [root, ...differing] : differing;
  const { noun } = at(data.kinds, kind);
  const everyOne = differing.length > 0 ? `Every ${noun} not listed below` : `Every ${noun}`;
  return (
    rows.length > 0 &&
    section(
      sentenceCase(`${noun}s`),
      growingList(rows, (row) =>
        rightsRow(org, resourceLink(org, row.target, isListed(row.target) ? row.target.title : everyOne), row),
      ),
    )
  );
}

/** One cell of the grid in full. @param {Organization} org @param {Principal} principal @param {number} position @returns {import('./main.js').Page} */
export function pairPage(org, principal, position) {
  const resource = at(org.resources, position);
  const held = abilitiesOn(org, principal, position);
  const lacking = at(data.kinds, resource.kind).abilities.filter((name) => !held.some((each) => each.name === name));
  return {
    title: `${sentenceCase(principal.name)} on ${resourceName(resource)}`,
    lead: withCommas([principalLink(org, principal), resourceLink(org, resource)]),
    content: [
      undecidedWarning(org, principal),
      held.length > 0 && section('It can', element('div', {}, reasonsFor(org, principal, held, resource))),
      lacking.length > 0 && section('Nothing that can be seen allows', paragraph(lacking.join(', '))),
    ],
    aside: unseenNotice(org, [...principal.unseen, ...resource.unseen]),
  };
}
