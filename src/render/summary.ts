import type { Audit } from '../access/audit/audit';
import { PEOPLE_RULES } from '../access/risk/people-findings';
import { SEVERITIES } from '../model/model';
import { ANONYMOUS, describePrincipal, principalKind, principalNoun } from '../model/principal';
import { groupBy } from '../support/collections';
import { printable } from '../support/printable';
import { count, listOf } from '../support/words';
import { folderRows } from './folder-table';
import { Lines, type Style } from './terminal';
import { tableLines, wrapped } from './text-table';

const WIDEST = 120;
const MOST_TABLE_ROWS = 16;
const MOST_NAMED = 3;
const MOST_NOTES = 2;
const MORE = [
  ['grafana-rbac report --out access.html', 'everything, with the reasons; or --out access.csv'],
  ['grafana-rbac show --verbose', 'every role and grant of each principal'],
];

/** A screen at most for each instance, whatever its size. `columns` is the terminal's width, if there is a terminal. */
export function summaryText(audits: readonly Audit[], terminal: { colour: boolean; columns?: number }): string {
  const lines = new Lines(terminal.colour);
  const width = Math.min(terminal.columns || WIDEST, WIDEST) - 2;
  const say = (text: string, style?: Style): void => {
    for (const line of wrapped(printable(text), width)) lines.add(1, line, style);
  };
  for (const audit of audits) {
    const { access, findings } = audit;
    lines.gap().add(0, `${access.name} (${access.catalog.label})`, 'bold');
    say(describeContents(audit));
    say(
      describeFindings(audit),
      findings.some(({ acknowledged }) => acknowledged === undefined) ? 'yellow' : undefined,
    );
    for (const sentence of describePeopleFindings(audit)) say(sentence, 'yellow');
    const { rows, footnotes, cut } = firstFolders(audit);
    const [heading = '', ...body] = tableLines(
      [['Folder', 'Who', 'Can'], ...rows],
      [width / 5, width / 3].map(Math.floor),
      width,
    );
    lines.gap().add(1, heading, 'bold');
    for (const line of body) lines.add(1, line);
    if (cut > 0) say(`… and ${count(cut, 'more folder')}, which the audit page lists.`);
    lines.gap();
    for (const [index, footnote] of footnotes.entries()) say(`[${index + 1}] ${footnote}`);
    for (const sentence of describeLimits(audit)) say(sentence, 'dim');
  }
  lines.gap().add(0, 'For more, with the same directory and flags', 'bold');
  for (const line of tableLines(MORE, [WIDEST], width)) lines.add(1, line);
  return lines.toString();
}

function describeContents({ access, table }: Audit): string {
  const principals = access
    .principals()
    .filter((key) => !['basic', 'holders', 'sign-in', 'anonymous'].includes(principalKind(key)));
  const resources = table.tree.nodes.filter(({ kind, inheritsFrom }) => inheritsFrom && kind === 'folder');
  const nouns = [...principals.map(principalNoun), ...resources.map(({ kind }) => kind)];
  const counts = [...groupBy(nouns, (noun) => noun)].map(([noun, same]) => count(same.length, noun));
  return counts.length > 0 ? `${counts.join(', ')}.` : 'It names no team, user or folder.';
}

function describeFindings({ findings }: Audit): string {
  const open = findings.filter(({ acknowledged }) => acknowledged === undefined);
  const bySeverity = groupBy(open, ({ severity }) => severity);
  const levels = SEVERITIES.toReversed().flatMap((level) => {
    const amount = bySeverity.get(level)?.length;
    return amount ? [`${amount} ${level}`] : [];
  });
  const rules = listOf([...new Set(open.map(({ rule }) => rule))], MOST_NAMED);
  const opening =
    open.length > 0 ? `${count(open.length, 'open finding')} (${levels.join(', ')}): ${rules}.` : 'No open findings.';
  return findings.length > open.length ? `${opening} ${findings.length - open.length} acknowledged.` : opening;
}

/** No table of folders shows these, so each rule gets a line. */
function describePeopleFindings({ findings }: Audit): string[] {
  const byRule = groupBy(findings, ({ rule }) => rule);
  return PEOPLE_RULES.flatMap((rule) => {
    const names = (byRule.get(rule) ?? []).map(({ holder, source }) =>
      holder === ANONYMOUS ? source : describePrincipal(holder),
    );
    return names.length > 0 ? [`${rule}: ${listOf(names, MOST_NAMED)}.`] : [];
  });
}

function firstFolders({ table }: Audit): { rows: string[][]; footnotes: string[]; cut: number } {
  const rows: string[][] = [];
  const footnotes: string[] = [];
  const markOf = (footnote: string): string => ` [${footnotes.indexOf(footnote) + 1 || footnotes.push(footnote)}]`;
  let cut = table.tree.nodes.filter(({ kind }) => kind === 'folder').length;
  for (const folder of folderRows(table)) {
    if (rows.length + folder.rows.length > MOST_TABLE_ROWS) break;
    for (const [index, { who, can, besides }] of folder.rows.entries())
      rows.push([index === 0 ? folder.title : '', who, can + (besides ? markOf(besides) : '')]);
    cut--;
  }
  return { rows, footnotes, cut };
}

function describeLimits({ access, table, limits }: Audit): string[] {
  const undecided = access.principals().filter((key) => limits.undecidedSources(key).length > 0);
  const unsealed = table.tree.nodes.filter(
    (node) => node.kind === 'folder' && node.inheritsFrom && limits.ofResource(node).length > 0,
  );
  const general = limits.ofOrganization();
  const sentences = [
    undecided.length > 0 &&
      `Not known: what the roles of ${listOf(undecided.map(describePrincipal), MOST_NAMED)} allow. It may be anything.`,
    unsealed.length > 0 &&
      `Not seen: other grants that reach ${listOf(
        unsealed.map(({ title }) => `folder ${title}`),
        MOST_NAMED,
      )}.`,
    ...general.slice(0, MOST_NOTES),
    general.length > MOST_NOTES && `The audit page lists ${count(general.length - MOST_NOTES, 'more limit')}.`,
  ];
  return sentences.filter((sentence) => sentence !== false);
}
