// Findings, one entry for each risk, which opens to those who hold it.
import { badge, counted, element, grouped, paragraph, section } from './dom.js';
import { disclosure, growingList } from './folding.js';
import { principalLink, resourceLink, sourceLink } from './links.js';
import { at, isListed, nounOf, resourceName, textAt } from './lookup.js';
import { medium } from './place.js';

/** @typedef {import('../data').ReportOrganization} Organization */
/** @typedef {import('../data').ReportFinding} Finding */

const IN_A_LINE = { first: 6, style: 'inline' };
const MOST_REASONS = 3;

/** @param {Finding} finding */
export const isOpenFinding = ({ acknowledged }) => acknowledged === undefined;

/** @param {Organization} org @param {string} risk @param {Finding} finding @param {boolean} hasOwnReason */
function findingRow(org, risk, { holder, source, permissions, resources, reason, acknowledged }, hasOwnReason) {
  const key = `${risk} ${at(org.principals, holder).id} ${at(org.sources, source).label}`;
  const linkOf = (/** @type {number} */ position) => {
    const resource = at(org.resources, position);
    return resourceLink(org, resource, isListed(resource) ? resourceName(resource) : `every ${nounOf(resource)}`);
  };
  return [
    element('div', { class: 'name' }, principalLink(org, at(org.principals, holder))),
    element(
      'div',
      {},
      hasOwnReason && paragraph(textAt(reason)),
      paragraph('Through ', sourceLink(org, source)),
      growingList(`${key} on`, resources, (each, index) => [index === 0 && 'On ', linkOf(each)], IN_A_LINE),
      growingList(key, permissions, textAt, { ...IN_A_LINE, style: 'inline muted' }),
      acknowledged !== undefined && paragraph('Acknowledged: ', element('q', {}, textAt(acknowledged))),
    ),
  ];
}

/** @param {Organization} org @param {readonly Finding[]} findings */
export function findingList(org, findings) {
  const riskOf = (/** @type {Finding} */ finding) =>
    `${textAt(finding.rule)} ${textAt(finding.severity)}${isOpenFinding(finding) ? '' : ' acknowledged'}`;
  return growingList(
    'findings',
    grouped(findings, riskOf),
    (same) => {
      const [first] = same;
      const risk = riskOf(first);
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
      const rows = () => [growingList(risk, same, (finding) => findingRow(org, risk, finding, reasons.length > 1))];
      return disclosure(risk, [summary, element('span', { class: 'why' }, 'Who and where')], rows, medium.isPaper);
    },
    { style: 'plain' },
  );
}

/** Nothing where there are none. @param {Organization} org @param {(finding: Finding) => boolean} isWanted */
export function findingSection(org, isWanted) {
  const findings = org.findings.filter(isWanted);
  return findings.length > 0 && section('Findings', findingList(org, findings));
}
