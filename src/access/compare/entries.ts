import { permissionKey } from '../../catalog/permission';
import type { Severity } from '../../model/model';
import { describePrincipal, principalKind, type PrincipalKey } from '../../model/principal';
import { getOrAdd, sortedUnique } from '../../support/collections';
import { refuseWhenHeapIsFull } from '../../support/memory';
import type { Directory } from '../engine/directory';
import type { HeldPermission, PermissionSource } from '../engine/holdings';
import { gravestFirst, mergeFindings, openSeverity, rankOf, type Finding } from '../risk/findings';
import { plainWords, type Statement } from '../words/plain-words';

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

interface Group {
  readonly kind: Entry['kind'];
  readonly held: readonly HeldPermission[];
  readonly directory: Directory;
  readonly principals: PrincipalKey[];
  readonly sources: Set<PermissionSource>;
  readonly findings: Finding[];
}

/** The effects of all changes in one organization, by principal and not by cause. */
export class Entries {
  private readonly groups = new Map<string, Group>();

  add(
    kind: Entry['kind'],
    principal: PrincipalKey,
    held: readonly HeldPermission[],
    findings: readonly Finding[],
    directory: Directory,
  ): void {
    if (held.length === 0) return;
    const permissions = sortedUnique(held.map(({ permission }) => permissionKey(permission)));
    const signature = [
      kind,
      ...permissions,
      ...sortedUnique(findings.map(({ rule, acknowledged }) => `${rule} ${acknowledged}`)),
    ].join('\0');
    const group = getOrAdd(this.groups, signature, () => ({
      kind,
      held,
      directory,
      principals: [],
      sources: new Set<PermissionSource>(),
      findings: [],
    }));
    group.principals.push(principal);
    for (const { source } of held) group.sources.add(source);
    for (const finding of findings) group.findings.push(finding);
  }

  list(instance: string): Entry[] {
    return [...this.groups.values()].map(({ kind, held, directory, principals, sources, findings: all }) => {
      refuseWhenHeapIsFull();
      const findings = mergeFindings(all).sort(gravestFirst);
      const listed = new Set(principals);
      const through = [...sources].map(({ label, holder }) =>
        listed.has(holder) || principalKind(holder) === 'basic' ? label : `${label} of ${describePrincipal(holder)}`,
      );
      const statements = riskiestFirst(
        plainWords(
          held.map(({ permission }) => permission),
          directory,
        ),
        findings,
      );
      return {
        instance,
        kind,
        principals,
        statements,
        through: sortedUnique(through),
        findings,
        severity: openSeverity(findings),
      };
    });
  }
}

export function riskiestFirst(statements: Statement[], findings: readonly Finding[]): Statement[] {
  const ranks = new Map<string, number>();
  for (const { permissions, severity } of findings) {
    for (const key of permissions.map(permissionKey)) ranks.set(key, Math.max(ranks.get(key) ?? -1, rankOf(severity)));
  }
  const rank = ({ permissions }: Statement): number =>
    Math.max(...permissions.map((permission) => ranks.get(permissionKey(permission)) ?? -1));
  return ranks.size === 0 ? statements : statements.sort((a, b) => rank(b) - rank(a));
}
