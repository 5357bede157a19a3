// Findings, one entry for each risk, which opens to those who hold it.
import { badge, counted, disclosure, element, grouped, growingList, muted, paragraph, section } from './dom.js';
import { principalLink, sourceLink } from './links.js';
import { at, textAt } from './lookup.js';

/** @typedef {import('../data').ReportOrganization} Organization */
/** @typedef {import('../data').ReportFinding} Finding */

const MOST_PERMISSIONS = 6;
const MOST_REASONS = 3;

/** @param {Finding} finding */
export const isOpenFinding = ({ acknowledged }) => acknowledged === undefined;

/** @param {Organization} org @param {Finding} finding @param {boolean} hasOwnReason */
function findingRow(org, { holder, source, permissions, reason, acknowledged }, hasOwnReason) {
  const more = permissions.length - MOST_PERMISSIONS;
  return [
    element('div', { class: 'name' }, principalLink(org, at(org.principals, holder))),
    element(
      'div',
      {},
      hasOwnReason && paragraph(textAt(reason)),
      paragraph('Through ', sourceLink(org, source)),
      muted(permissions.slice(0, MOST_PERMISSIONS).map(textAt).join(', '), more > 0 && ` and ${more} more`),
      acknowledged !== undefined && paragraph('Acknowledged: ', element('q', {}, textAt(acknowledged))),
    ),
  ];
}

/** @param {Organization} org @param {readonly Finding[]} findings */
export function findingList(org, findings) {
  const risks = grouped(findings, (finding) => `${finding.rule} ${finding.severity} ${isOpenFinding(finding)}`);
  return growingList(
    risks,
    (same) => {
      const [first] = same;
      const reasons = [...new Set(same.map(({ reason }) => reason))];
      const summary = element(
        'span',
        {},
        isOpenFinding(first)
          ? badge(textAt(first.severity), textAt(first.severity))
          : badge(`${textAt(first.severity)}, acknowledged`),
        ' ',
        element('strong', {}, textAt(first.rule)),
        ` ${counted(same.length, 'finding')}`,
        reasons.slice(0, MOST_REASONS).map((reason) => element('span', { class: 'muted block' }, textAt(reason))),
      );
      return disclosure([summary, element('span', { class: 'why' }, 'Who')], () => [
        growingList(same, (finding) => findingRow(org, finding, reasons.length > 1)),
      ]);
    },
    { style: 'plain' },
  );
}

/** Nothing where there are none. @param {Organization} org @param {(finding: Finding) => boolean} isWanted */
export function findingSection(org, isWanted) {
  const findings = org.findings.filter(isWanted);
  return findings.length > 0 && section('Findings', findingList(org, findings));
}
