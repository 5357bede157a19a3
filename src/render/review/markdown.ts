import type { Entry, Remark, Review } from '../../access/compare/review';
import { gravestFirst } from '../../access/risk/findings';
import { describePrincipal } from '../../model/principal';
import { groupBy, sortedUnique } from '../../support/collections';
import { count, listOf } from '../../support/words';
import { code, prose } from '../markdown-text';
import { distinctFindings, summaryOf, type Wording } from './wording';

const GITHUB_COMMENT_LIMIT = 65_536;
// Room for the headings, and for saying what was left out.
const RESERVE = 1_000;
const MOST = { principals: 12, statements: 30, sources: 5, holders: 5 };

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
      const size = Buffer.byteLength(block) + 2;
      if (this.left - size < floor) break;
      this.left -= size;
      blocks.push(block);
    }
    return { blocks, skipped: items.slice(blocks.length) };
  }
}

/** Fits one GitHub comment. Space goes to the risks first, gravest first, and what is left out is counted. */
export function reviewMarkdown(review: Review, wording: Wording): string {
  const budget = new Budget();
  const remark = ({ instance, text }: Remark): string => `- ${code(instance)}: ${prose(text)}`;
  const risks = budget.take(riskLines(review), (line) => line, budget.left / 2);
  const unclear = budget.take(review.unclear, remark, budget.left / 4);
  const notes = budget.take(review.notes, remark, budget.left / 8);
  const entries = budget.take(review.entries, (entry) => entryBlock(entry, wording));

  const gains = entries.skipped.filter(({ kind }) => kind === 'gain').length;
  const omitted = [
    [risks.skipped.length, 'less grave risk'],
    [gains, 'further gain'],
    [entries.skipped.length - gains, 'further group that loses access', 'further groups that lose access'],
    [unclear.skipped.length + notes.skipped.length, 'further remark'],
  ] as const;
  const leftOut = omitted
    .filter(([amount]) => amount > 0)
    .map(([amount, one, many]) => (many && amount > 1 ? `${amount} ${many}` : count(amount, one)));
  const section = (title: string, blocks: string[], between = '\n'): string[] =>
    blocks.length > 0 ? [`### ${title}`, blocks.join(between)] : [];
  return `${[
    `## ${wording.title}`,
    `**${summaryOf(review, wording)}**`,
    ...section('Risks', risks.blocks),
    ...section(wording.unclear, unclear.blocks),
    ...section('Access', entries.blocks, '\n\n'),
    ...section('Notes', notes.blocks),
    ...(leftOut.length > 0
      ? [`**Left out to fit one comment: ${listOf(leftOut)}.** \`--format text\` and \`json\` have everything.`]
      : []),
  ].join('\n\n')}\n`;
}

/** One line for each rule, so that no number of entries can push a grave one out. */
function riskLines({ entries }: Review): string[] {
  const open = entries.flatMap(({ findings, principals }) =>
    distinctFindings(findings.filter(({ acknowledged }) => acknowledged === undefined)).map((finding) => ({
      finding,
      principals,
    })),
  );
  open.sort((a, b) => gravestFirst(a.finding, b.finding));
  return [...groupBy(open, ({ finding }) => finding.rule).values()].map((same) => {
    const { severity, rule, reason } = same[0].finding;
    const holders = sortedUnique(same.flatMap(({ principals }) => principals)).map(describePrincipal);
    return `- **${severity}** ${code(rule)}: ${codeList(holders, MOST.holders)}. ${prose(reason)}`;
  });
}

function codeList(texts: readonly string[], most: number): string {
  return listOf(
    texts.map((text, index) => (index < most ? code(text) : '')),
    most,
  );
}

function entryBlock({ instance, kind, principals, statements, through, findings }: Entry, wording: Wording): string {
  const lines = [
    `In ${code(instance)}, ${codeList(principals.map(describePrincipal), MOST.principals)} **${wording[kind]}**`,
    '',
  ];
  for (const { text, permissions } of statements.slice(0, MOST.statements)) {
    const scope = permissions[0]?.scope;
    lines.push(
      `- ${prose(text)}`,
      `  - ${permissions.map(({ action }) => code(action)).join(', ')}${scope ? ` on ${code(scope)}` : ''}`,
    );
  }
  if (statements.length > MOST.statements)
    lines.push(`- and ${statements.length - MOST.statements} more, left out here`);
  lines.push('', `Through ${codeList(through, MOST.sources)}.`);
  const shown = distinctFindings(findings);
  for (const { severity, rule, acknowledged } of shown.slice(0, MOST.statements)) {
    lines.push(
      acknowledged === undefined
        ? `Risk: **${severity}** ${code(rule)}.`
        : `Acknowledged ${severity} risk ${code(rule)}: ${prose(acknowledged)}`,
    );
  }
  if (shown.length > MOST.statements)
    lines.push(`And ${count(shown.length - MOST.statements, 'lesser finding')}, left out here.`);
  return lines.join('\n');
}
