import type { Change, Direction } from '../../access/compare/change';
import { isAcceptable, UNCLEAR_SEVERITY, type Note, type Review } from '../../access/compare/review';
import { rankOf, type Risk } from '../../access/risk/findings';
import { describePrincipal } from '../../model/principal';
import { groupBy, sortedUnique } from '../../support/collections';
import { count, someOf } from '../../support/words';
import { Lines, type Style } from '../terminal';
import { plainText } from './phrase';
import { acceptedIn, rowOf, rowsOf, SIGNS, type Row } from './rows';
import { verdictOf } from './verdict';
import type { Wording } from './wording';

const STYLES: Readonly<Record<Direction, Style>> = { widens: 'green', narrows: 'red', none: 'dim', unproven: 'yellow' };

export interface TextOptions {
  readonly colour?: boolean;
  /** Each change on a line of its own, with its exact permissions, and the harmless blocks too. */
  readonly verbose?: boolean;
}

export function reviewText(
  review: Review,
  wording: Wording,
  { colour = false, verbose = false }: TextOptions = {},
): string {
  const { headline, summary } = verdictOf(review, wording);
  const lines = new Lines(colour).add(0, `${headline} ${summary}`.trim(), 'bold').gap();
  const where = ({ instance }: Pick<Note, 'instance'>): string => (review.hasSeveralInstances ? `[${instance}] ` : '');
  const rows = verbose ? review.changes.map((change) => rowOf(change, wording)) : rowsOf(review.changes, wording);
  const addRow = (row: Row): void => {
    lines.add(
      0,
      `${SIGNS[row.direction]} ${where(row)}${`${plainText(row.who)} ${plainText(row.what)}`.trim()}`,
      STYLES[row.direction],
    );
    const shown = verbose ? row.findings : row.findings.slice(0, 1);
    const more =
      row.findings.length > shown.length ? ` And ${count(row.findings.length - shown.length, 'more risk')}.` : '';
    for (const finding of shown)
      lines.add(2, describeFinding(finding) + more, finding.acknowledged === undefined ? 'yellow' : undefined);
    // What stops a gate here passes by its address.
    const addresses = row.changes.flatMap((change) =>
      isAcceptable(change) && rankOf(change.severity) >= rankOf('high') && !verbose ? (change.address ?? []) : [],
    );
    if (addresses.length > 0) lines.add(2, `in ${someOf(sortedUnique(addresses))}`, 'dim');
    if (verbose) for (const change of row.changes) addDetails(lines, change);
  };
  // What is not understood ranks high, so only what is critical stands before it.
  const isFirst = ({ changes }: Row): boolean => wording.unclear === undefined || changes[0]?.severity === 'critical';
  for (const each of review.refused) lines.add(0, `! ${where(each)}${each.text}`, 'red');
  rows.filter(isFirst).forEach(addRow);
  const label = wording.unclear ? `${UNCLEAR_SEVERITY} risk, ${wording.unclear}: ` : '';
  for (const each of review.unclear) lines.add(0, `? ${where(each)}${label}${each.text}`, 'yellow');
  rows.filter((row) => !isFirst(row)).forEach(addRow);
  for (const each of acceptedIn(review, wording)) lines.add(0, `? ${where(each)}accepted: ${each.text}`);

  const harmless = [...groupBy(verbose ? review.harmless : [], ({ reason }) => reason)].map(
    ([reason, same]) => `${reason} ${same.map((each) => where(each) + each.address).join(', ')}`,
  );
  return lines
    .section('Harmless', harmless)
    .section(
      'Notes',
      review.notes.map((note) => where(note) + note.text),
    )
    .toString();
}

function describeFinding({ severity, rule, reason, acknowledged }: Risk): string {
  return acknowledged === undefined
    ? `${severity} risk ${rule}: ${reason}`
    : `acknowledged ${severity} risk ${rule}: ${acknowledged}`;
}

function addDetails(lines: Lines, { statements, members = [], address }: Change): void {
  for (const { text, permissions } of statements) {
    const scope = permissions[0]?.scope;
    lines
      .add(2, text)
      .add(3, `${permissions.map(({ action }) => action).join(', ')}${scope ? ` on ${scope}` : ''}`, 'dim');
  }
  if (members.length > 0) lines.add(2, `members: ${members.map(describePrincipal).join(', ')}`, 'dim');
  if (address !== undefined) lines.add(2, `in ${address}`, 'dim');
}
