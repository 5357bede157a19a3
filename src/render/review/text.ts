import type { Entry, Remark, Review } from '../../access/compare/review';
import { permissionKey } from '../../catalog/permission';
import { describePrincipal } from '../../model/principal';
import { listOf } from '../../support/words';
import { Lines } from '../terminal';
import { distinctFindings, summaryOf, type Wording } from './wording';

const MOST_SOURCES = 10;
const LONGEST_SUBJECT = 3;

export function reviewText(review: Review, wording: Wording, colour = false): string {
  const lines = new Lines(colour).add(0, summaryOf(review, wording), 'bold');
  let instance: string | undefined;
  for (const entry of review.entries) {
    if (entry.instance !== instance) lines.gap().add(0, `In ${(instance = entry.instance)}:`, 'bold');
    addEntry(lines.gap(), entry, wording);
  }
  const remarks = (all: readonly Remark[]): string[] => all.map(({ instance: name, text }) => `${name}: ${text}`);
  return lines.section(wording.unclear, remarks(review.unclear)).section('Notes', remarks(review.notes)).toString();
}

function addEntry(lines: Lines, { kind, principals, statements, through, findings }: Entry, wording: Wording): void {
  const [sign, style] = kind === 'gain' ? (['+', 'green'] as const) : (['-', 'red'] as const);
  const names = principals.map(describePrincipal);
  const isShort = names.length <= LONGEST_SUBJECT;
  const subject = isShort ? listOf(names) : `each of ${names.length} principals`;
  const [only] = statements.length === 1 ? statements : [];
  lines.add(0, `${sign} ${subject} ${wording[kind]}${only ? ` ${only.text}` : ''}`, style);
  for (const { text, permissions } of statements) {
    if (!only) lines.add(2, text);
    const [first] = permissions;
    const actions = permissions.map(({ action }) => action).join(', ');
    lines.add(only ? 2 : 3, permissionKey({ action: actions, scope: first?.scope ? `on ${first.scope}` : '' }), 'dim');
  }
  lines.add(1, `through ${listOf(through, MOST_SOURCES)}`);
  if (!isShort) lines.add(1, `who: ${names.join(', ')}`);
  for (const { severity, rule, reason, acknowledged } of distinctFindings(findings)) {
    if (acknowledged === undefined) lines.add(1, `! ${severity} risk ${rule}: ${reason}`, 'yellow');
    else lines.add(1, `acknowledged ${severity} risk ${rule}: ${acknowledged}`);
  }
}
