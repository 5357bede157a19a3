import type { Change } from '../../access/compare/change';
import { UNCLEAR_SEVERITY, type Note, type Review } from '../../access/compare/review';
import type { Risk } from '../../access/risk/findings';
import { principalName } from '../../model/principal';
import { groupBy } from '../../support/collections';
import { count, listOf } from '../../support/words';
import { code, inTableCell, prose } from '../markdown-text';
import { name, phraseList, renderPhrase, type Phrase } from './phrase';
import { acceptedIn, distinctFindings, rowOf, rowsOf, SIGNS, type Row } from './rows';
import { verdictOf } from './verdict';
import type { Wording } from './wording';

const GITHUB_COMMENT_LIMIT = 65_536;
// Room for the headings, and for saying what was left out.
const RESERVE = 1_000;
const MOST = { scopes: 30, members: 20 };

/** Takes blocks while they fit. Sizes are in bytes, which are never fewer than GitHub's characters. */
class Budget {
  left = GITHUB_COMMENT_LIMIT - RESERVE;

  take<T>(
    items: readonly T[],
    render: (item: T) => string,
    share = this.left,
  ): { blocks: string[]; skipped: readonly T[] } {
    const blocks: string[] = [];
    const floor = Math.max(0, this.left - share);
    for (const item of items) {
      const block = render(item);
      const size = Buffer.byteLength(block) + 1;
      if (this.left - size < floor) break;
      this.left -= size;
      blocks.push(block);
    }
    return { blocks, skipped: items.slice(blocks.length) };
  }
}

/** Fits one GitHub comment. Space goes to the gravest rows first, and what is left out is counted. */
export function reviewMarkdown(review: Review, wording: Wording): string {
  const budget = new Budget();
  const { hasSeveralInstances } = review;
  const line = (sign: string, instance: string, ...cells: string[]): string =>
    `| ${[sign, ...(hasSeveralInstances ? [code(instance)] : []), ...cells].map(inTableCell).join(' | ')} |`;
  const rowLine = ({ direction, instance, who, what, findings }: Row): string =>
    line(SIGNS[direction].replace('-', '−'), instance, markdown(who), markdown(what), riskCell(findings));
  const unclearLine =
    (risk: string, sign = '?') =>
    ({ instance, text }: Note): string =>
      line(sign, instance, '', prose(text), risk);

  // What is not understood ranks high, so only what is critical stands before it.
  const rows = rowsOf(review.changes, wording);
  const isFirst = ({ changes }: Row): boolean => wording.unclear === undefined || changes[0]?.severity === 'critical';
  const refused = budget.take(review.refused, unclearLine('**the apply will fail**', '!'), budget.left / 4);
  const first = budget.take(rows.filter(isFirst), rowLine, budget.left / 2);
  const unclear = budget.take(
    review.unclear,
    unclearLine(wording.unclear ? `**${UNCLEAR_SEVERITY}**: ${wording.unclear}` : ''),
    budget.left / 3,
  );
  const notes = budget.take(
    review.notes,
    ({ instance, text }) => `- ${hasSeveralInstances ? `${code(instance)}: ` : ''}${prose(text)}`,
    budget.left / 8,
  );
  const rest = budget.take(
    rows.filter((row) => !isFirst(row)),
    rowLine,
    budget.left * 0.9,
  );
  const accepted = budget.take(acceptedIn(review, wording), unclearLine('accepted'));
  const details = budget.take(
    review.changes.filter(({ permissions, findings }) => permissions.length + findings.length > 0),
    (change) => detailsOf(change, wording, hasSeveralInstances),
  );

  const skipped = [...first.skipped, ...rest.skipped].flatMap(({ changes }) => changes);
  const gains = skipped.filter(({ direction }) => direction === 'widens').length;
  const leftOut = [
    [refused.skipped.length, 'further failure'],
    [gains, 'less grave gain'],
    [unclear.skipped.length + accepted.skipped.length, `further unclear ${wording.noun}`],
    [skipped.length - gains, `other ${wording.noun}`],
    [notes.skipped.length, 'note'],
  ] as const;
  const omitted = listOf(leftOut.filter(([amount]) => amount > 0).map(([amount, noun]) => count(amount, noun)));
  const heads = [
    '',
    ...(hasSeveralInstances ? ['Where'] : []),
    'Who',
    wording.noun === 'change' ? 'Change' : 'In Grafana',
    'Risk',
  ];
  const table = [...refused.blocks, ...first.blocks, ...unclear.blocks, ...rest.blocks, ...accepted.blocks];
  const moreDetails =
    details.skipped.length > 0
      ? [`- and those of ${count(details.skipped.length, `more ${wording.noun}`)}, which \`--verbose\` prints`]
      : [];
  const { headline, summary } = verdictOf(review, wording);
  const sections = [
    `## ${wording.title}`,
    `**${headline}** ${summary}`.trim(),
    table.length > 0 && [`| ${heads.join(' | ')} |`, `|${' --- |'.repeat(heads.length)}`, ...table].join('\n'),
    omitted && `**Left out to fit one comment: ${omitted}.** \`--format text\` and \`json\` have everything.`,
    notes.blocks.join('\n'),
    details.blocks.length + moreDetails.length > 0 &&
      `<details><summary>Exact permissions</summary>\n\n${[...details.blocks, ...moreDetails].join('\n')}\n\n</details>`,
  ];
  return `${sections.filter(Boolean).join('\n\n')}\n`;
}

function markdown(phrase: Phrase): string {
  return renderPhrase(phrase, code, prose);
}

function describeFinding({ severity, reason, acknowledged }: Risk): string {
  return acknowledged === undefined
    ? `**${severity}**: ${prose(reason)}`
    : `${severity}, acknowledged: ${prose(acknowledged)}`;
}

function riskCell([gravest, ...others]: readonly Risk[]): string {
  return gravest ? `${describeFinding(gravest)}${others.length > 0 ? ` (and ${others.length} more)` : ''}` : '';
}

function detailsOf(change: Change, wording: Wording, namesInstance: boolean): string {
  const { instance, permissions, members = [], findings, address } = change;
  const { who, what } = rowOf(change, wording);
  const lines = [`- ${namesInstance ? `In ${code(instance)}, ` : ''}${`${markdown(who)} ${markdown(what)}`.trim()}`];
  const scopes = [...groupBy(permissions, ({ scope }) => scope)];
  for (const [scope, same] of scopes.slice(0, MOST.scopes))
    lines.push(`  - ${same.map(({ action }) => code(action)).join(', ')}${scope ? ` on ${code(scope)}` : ''}`);
  if (scopes.length > MOST.scopes) lines.push(`  - and those on ${count(scopes.length - MOST.scopes, 'more scope')}`);
  for (const finding of distinctFindings(findings))
    lines.push(`  - Risk ${code(finding.rule)}, ${describeFinding(finding)}`);
  if (members.length > 0)
    lines.push(
      `  - Members: ${markdown(
        phraseList(
          members.map((key) => [name(principalName(key))]),
          MOST.members,
        ),
      )}`,
    );
  if (address !== undefined) lines.push(`  - In ${code(address)}`);
  return lines.join('\n');
}
