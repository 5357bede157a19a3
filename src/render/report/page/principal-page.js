// What one principal can do, and its page for one resource.
import { element, muted, paragraph, section, sentenceCase, withCommas } from './dom.js';
import { findingSection } from './findings.js';
import { growingList } from './folding.js';
import { linkTo, principalLink, resourceLink, roleLink, sourceLink } from './links.js';
import {
  abilitiesOn,
  at,
  capabilitiesHeld,
  data,
  groupsOf,
  isListed,
  membersOf,
  resourceName,
  textAt,
} from './lookup.js';
import { nothingFor, reasonsFor, rightsRow, undecidedWarning, unseenNotice } from './rights.js';

/** @typedef {import('../data').ReportOrganization} Organization */
/** @typedef {import('../data').ReportPrincipal} Principal */
/** @typedef {import('./lookup.js').Held} Held */

/** @param {Organization} org @param {Principal} principal @returns {import('./pages.js').Page} */
export function principalPage(org, principal) {
  const [groups, members] = [groupsOf(org, principal), membersOf(org, principal)];
  const capabilities = capabilitiesHeld(org, principal);
  const sections = data.kinds
    .map(({ noun }, kind) => ({ noun, rows: rowsOfKind(org, principal, kind) }))
    .filter(({ rows }) => rows.length > 0)
    .map(({ noun, rows }, index) => kindSection(org, noun, rows, index === 0));
  const otherRights = !principal.isDisabled && otherRightSection(org, principal);
  const nothing = `${nothingFor(org, principal)}${otherRights ? ' on these. Its other rights are below' : ''}.`;
  const shared = groups.flatMap((group) =>
    group.sources.filter((source) => at(org.sources, source).label !== group.name).map((source) => ({ group, source })),
  );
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
      sections.length === 0 && section('Folders and other resources', muted(nothing)),
      capabilities.length > 0 &&
        section(
          'Sensitive capabilities',
          growingList('capabilities', [capabilities], (held) =>
            rightsRow(org, 'In the organization', { principal, held }),
          ),
        ),
      otherRights,
      findingSection(org, ({ holder }) => holders.includes(at(org.principals, holder))),
      principal.sources.length > 0 &&
        section(
          'Its own roles and grants',
          growingList('sources', principal.sources, (source) => sourceLink(org, source), { style: 'plain' }),
        ),
      shared.length > 0 &&
        section(
          'Roles and grants of its teams and basic roles',
          growingList(
            'shared',
            shared,
            ({ group, source }) => [sourceLink(org, source), ' through ', principalLink(org, group)],
            { first: 10, style: 'plain' },
          ),
        ),
      members.length > 0 &&
        section(
          'Known members',
          growingList('members', members, (member) => principalLink(org, member), { style: 'plain' }),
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
function rowsOfKind(org, principal, kind) {
  const [root, ...listed] = org.resources.flatMap((target, position) =>
    target.kind === kind ? [{ principal, target, held: abilitiesOn(org, principal, position) }] : [],
  );
  if (!root) return [];
  const differing = listed.filter(({ held }) => !areSameRights(held, root.held));
  return root.held.length > 0 ? [root, ...differing] : differing;
}

/** @param {Organization} org @param {string} noun @param {ReturnType<typeof rowsOfKind>} rows @param {boolean} opensFirstRow */
function kindSection(org, noun, rows, opensFirstRow) {
  const everyOne = rows.length > 1 ? `Every ${noun} not listed below` : `Every ${noun}`;
  return section(
    sentenceCase(`${noun}s`),
    growingList(noun, rows, (row, index) => {
      const name = resourceLink(org, row.target, isListed(row.target) ? row.target.title : everyOne);
      return rightsRow(org, name, row, opensFirstRow && index === 0);
    }),
  );
}

/** What its roles allow that is no ability on a resource, such as reports. @param {Organization} org @param {Principal} principal */
function otherRightSection(org, principal) {
  const rows = [principal, ...groupsOf(org, principal)]
    .flatMap((holder) =>
      holder.sources.flatMap((source) => {
        const role = org.roles[at(org.sources, source).role ?? -1];
        return role && role.otherRights.length > 0 ? [{ holder, role }] : [];
      }),
    )
    // What a basic role gives everybody is the least news.
    .sort((a, b) => Number(a.role.basic !== undefined) - Number(b.role.basic !== undefined));
  return (
    rows.length > 0 &&
    section(
      'Other rights',
      growingList('other', rows, ({ holder, role }) => [
        element(
          'div',
          { class: 'name' },
          roleLink(org, role, `role ${role.name}`),
          holder !== principal && role.basic === undefined && muted('through ', principalLink(org, holder)),
        ),
        growingList(`${holder.id} ${role.id}`, role.otherRights, textAt, { first: 5, style: 'bullets' }),
      ]),
    )
  );
}

/** One cell of the grid in full. @param {Organization} org @param {Principal} principal @param {number} position @returns {import('./pages.js').Page} */
export function pairPage(org, principal, position) {
  const resource = at(org.resources, position);
  const held = abilitiesOn(org, principal, position);
  const lacking = at(data.kinds, resource.kind)
    .abilities.map(({ name }) => name)
    .filter((name) => !held.some((each) => each.name === name));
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
