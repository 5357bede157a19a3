// A page is about one instance. These say what the others have, so that nobody takes a part for the whole.
import { badge, element, grouped, number, paragraph, section } from './dom.js';
import { isOpenFinding } from './findings.js';
import { growingList } from './folding.js';
import { sameAddressIn } from './links.js';
import { data, textAt } from './lookup.js';

/** @typedef {import('../data').ReportOrganization} Organization */
/** @typedef {import('./dom.js').Child} Child */

const GRAVEST_FIRST = ['critical', 'high', 'medium', 'low'];

/** @param {Organization} org */
export const otherInstances = (org) => data.organizations.filter((other) => other !== org);

/** Such as `2 critical`, the gravest first. @param {Organization} org */
export const openFindingCounts = (org) =>
  grouped(org.findings.filter(isOpenFinding), ({ severity }) => severity).map((same) => {
    const severity = textAt(same[0].severity);
    return { severity, text: `${number(same.length)} ${severity}` };
  });

/** Each row leads to this page in that instance. @param {string} title @param {{ org: Organization, note?: Child | Child[] }[]} rows */
export const instanceSection = (title, rows) =>
  rows.length > 0 &&
  section(
    title,
    growingList(
      'instances',
      rows,
      ({ org, note }) => [
        element('div', { class: 'name' }, element('a', { href: sameAddressIn(org) }, org.id)),
        paragraph(note),
      ],
      { first: 5 },
    ),
  );

/** @param {Organization} shown */
export function findingsElsewhere(shown) {
  const rows = otherInstances(shown).flatMap((org) => {
    const counts = openFindingCounts(org);
    const note = counts.flatMap(({ severity, text }) => [badge(text, severity), ' ']);
    return counts[0] ? [{ org, note, rank: GRAVEST_FIRST.indexOf(counts[0].severity) }] : [];
  });
  return instanceSection(
    'Open findings in other instances',
    rows.sort((a, b) => a.rank - b.rank),
  );
}
