import { permissionKey } from '../../catalog/permission';
import type { Change } from '../../model/change';
import type { Severity } from '../../model/model';
import { describePrincipal, type PrincipalKey } from '../../model/principal';
import { compareText, getOrAdd, sortedUnique } from '../../support/collections';
import { refuseWhenHeapIsFull } from '../../support/memory';
import { listOf } from '../../support/words';
import type { HeldPermission } from '../holdings';
import { OrgAccess } from '../org-access';
import { plainWords, type Statement } from '../plain-words';
import { findingKey, gravestFirst, openSeverity, rankOf, RiskFinder, type Finding } from '../risk/findings';
import type { RiskRule } from '../risk/rule';
import { Difference } from './difference';
import { UnsureLosses } from './unsure-losses';

/** The principals that gain, or lose, exactly the same. */
export interface Entry {
  /** The instance, with the organization where that is not the default one. */
  readonly instance: string;
  readonly kind: 'gain' | 'loss';
  readonly principals: readonly PrincipalKey[];
  readonly statements: readonly Statement[];
  /** The roles and grants that it comes, or came, through. */
  readonly through: readonly string[];
  readonly findings: readonly Finding[];
  /** Of the gravest finding that is not acknowledged. */
  readonly severity?: Severity;
}

export interface Remark {
  readonly instance: string;
  readonly text: string;
}

export interface Review {
  readonly changed: boolean;
  readonly widening: boolean;
  readonly severity?: Severity;
  /** The risky ones first, then other gains, then losses. */
  readonly entries: readonly Entry[];
  /** Changes whose effect is not known. They count as widening. */
  readonly unclear: readonly Remark[];
  readonly notes: readonly Remark[];
}

/** Compares effective access. Both sides must say what Grafana holds; see `settle`. */
export function review(changes: readonly Change[], ownRules: readonly RiskRule[] = []): Review {
  const [entries, unclear, notes]: [Entry[], Remark[], Remark[]] = [[], [], []];
  for (const change of changes) {
    const texts = [...change.notes];
    for (const id of new Set(
      [...change.before.organizations, ...change.after.organizations].map((organization) => organization.id),
    )) {
      const [before, after] = [change.before, change.after].map(
        (model) => new OrgAccess(model, id, { assumeDefaults: false }),
      ) as [OrgAccess, OrgAccess];
      for (const entry of compare(before, after, ownRules, texts)) entries.push(entry);
    }
    const remarks = (all: readonly string[]): Remark[] =>
      [...new Set(all)].map((text) => ({ instance: change.after.name, text }));
    for (const remark of remarks(change.unclear)) unclear.push(remark);
    for (const remark of remarks(texts)) notes.push(remark);
  }
  entries.sort(
    (a, b) =>
      rankOf(b.severity) - rankOf(a.severity) ||
      compareText(a.kind, b.kind) ||
      compareText(a.instance, b.instance) ||
      compareText(a.principals[0] ?? '', b.principals[0] ?? ''),
  );
  const widening = unclear.length > 0 || entries.some(({ kind }) => kind === 'gain');
  return { changed: widening || entries.length > 0, widening, severity: entries[0]?.severity, entries, unclear, notes };
}

interface Group {
  readonly kind: Entry['kind'];
  readonly held: readonly HeldPermission[];
  readonly principals: PrincipalKey[];
  readonly through: Set<string>;
  readonly findings: Map<string, Finding>;
}

function compare(before: OrgAccess, after: OrgAccess, ownRules: readonly RiskRule[], notes: string[]): Entry[] {
  const [gains, losses] = [new Difference(before, after), new Difference(after, before)];
  const doubts = new UnsureLosses(before, after);
  const risks = new RiskFinder(after, ownRules);
  const groups = new Map<string, Group>();
  const unsure: PrincipalKey[] = [];
  const add = (kind: Entry['kind'], principal: PrincipalKey, held: readonly HeldPermission[]): void => {
    if (held.length === 0) return;
    const findings = kind === 'gain' ? risks.among(principal, held) : [];
    const permissions = sortedUnique(held.map(({ permission }) => permissionKey(permission)));
    const signature = JSON.stringify([
      kind,
      permissions,
      sortedUnique(findings.map(({ rule, acknowledged }) => `${rule} ${acknowledged}`)),
    ]);
    const group = getOrAdd(groups, signature, () => ({
      kind,
      held,
      principals: [],
      through: new Set<string>(),
      findings: new Map<string, Finding>(),
    }));
    group.principals.push(principal);
    for (const finding of findings) group.findings.set(findingKey(finding), finding);
    const direct = new Set(held.map(({ source }) => source));
    for (const { label, holder } of direct) {
      group.through.add(
        holder === principal || holder.startsWith('basic:') ? label : `${label} of ${describePrincipal(holder)}`,
      );
    }
  };
  for (const principal of sortedUnique([...before.principals(), ...after.principals()])) {
    refuseWhenHeapIsFull();
    const gained = gains.of(principal);
    const lost = doubts.split(losses.of(principal), gained);
    add('gain', principal, gained);
    add('loss', principal, lost.sure);
    if (lost.unsure.length > 0) unsure.push(principal);
  }
  if (unsure.length > 0)
    notes.push(
      `Whether ${listOf(unsure.map(describePrincipal), 5)} will lose anything else depends on values unknown until apply.`,
    );

  return [...groups.values()].map(({ kind, held, principals, through, findings: found }) => {
    refuseWhenHeapIsFull();
    const findings = [...found.values()].sort(gravestFirst);
    const statements = plainWords(
      held.map(({ permission }) => permission),
      (kind === 'gain' ? after : before).directory,
    );
    // A team's own line says it all for its members.
    const sources = [...through].filter((label) => !through.has(label.slice(0, label.lastIndexOf(' of team ')))).sort();
    return {
      instance: after.name,
      kind,
      principals,
      statements: riskyFirst(statements, findings),
      through: sources,
      findings,
      severity: openSeverity(findings),
    };
  });
}

function riskyFirst(statements: Statement[], findings: readonly Finding[]): Statement[] {
  const ranks = new Map<string, number>();
  for (const { permissions, severity } of findings) {
    for (const key of permissions.map(permissionKey)) ranks.set(key, Math.max(ranks.get(key) ?? -1, rankOf(severity)));
  }
  const rank = ({ permissions }: Statement): number =>
    Math.max(...permissions.map((permission) => ranks.get(permissionKey(permission)) ?? -1));
  return ranks.size === 0 ? statements : statements.sort((a, b) => rank(b) - rank(a));
}
