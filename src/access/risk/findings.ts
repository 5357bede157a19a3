import { normalizePermissions, permissionKey, type Permission } from '../../catalog/permission';
import { SEVERITIES, type AccessModel, type Severity } from '../../model/model';
import type { PrincipalKey } from '../../model/principal';
import { compareText, getOrAdd, groupBy, indexBy, isRecord } from '../../support/collections';
import { InputError, messageOf } from '../../support/errors';
import { choiceOf, quote } from '../../support/words';
import type { HeldPermission, PermissionSource } from '../engine/holdings';
import type { OrgAccess } from '../engine/org-access';
import { BUILT_IN_RULES } from './built-in';
import type { BuiltInRule, RiskContext } from './risk-context';
import type { RiskRule } from './rule';

/** One rule, matched by one role or grant in the hands of one holder. */
export interface Finding {
  readonly rule: string;
  readonly severity: Severity;
  readonly reason: string;
  /** Who holds it directly: for a team's member, the team. */
  readonly holder: PrincipalKey;
  readonly via: string;
  readonly source: string;
  readonly permissions: readonly Permission[];
  /** The reason that the code gives for accepting it. */
  readonly acknowledged?: string;
  /** It has grown past what its acknowledgement accepted, and so is open again. */
  readonly isOutgrown?: boolean;
}

/** A finding of a review. One about where data goes has no holder. */
export type Risk = Omit<Finding, 'holder'> & { readonly holder: PrincipalKey | '' };

export function rankOf(severity: Severity | undefined): number {
  return severity === undefined ? -1 : SEVERITIES.indexOf(severity);
}

export function gravestFirst(a: Risk, b: Risk): number {
  const open = (finding: Risk): number => Number(finding.acknowledged === undefined);
  return open(b) - open(a) || rankOf(b.severity) - rankOf(a.severity) || compareText(a.rule, b.rule);
}

/** The severity of the gravest finding that is not acknowledged. */
export function openSeverity(findings: readonly Risk[]): Severity | undefined {
  return SEVERITIES.findLast((level) =>
    findings.some(({ severity, acknowledged }) => severity === level && acknowledged === undefined),
  );
}

/** One for each rule, holder and source. It is open if any part of it is. */
export function mergeFindings(findings: readonly Finding[]): Finding[] {
  return [...groupBy(findings, findingKey).values()].map((same) => {
    const [first, ...others] = same;
    if (others.length === 0) return first;
    const open = same.find(({ acknowledged }) => acknowledged === undefined);
    return { ...(open ?? first), permissions: normalizePermissions(same.flatMap(({ permissions }) => permissions)) };
  });
}

/** Holds users' rules to their contract, since they may come from plain JavaScript. */
export function checkRiskRules(rules: readonly unknown[]): RiskRule[] {
  const ids = new Set(BUILT_IN_RULES.map(({ id }) => id));
  return rules.map((rule, index) => {
    const { id, severity, reason, matches } = isRecord(rule) ? rule : ({} as Record<string, unknown>);
    const isRule =
      typeof reason === 'string' && typeof matches === 'function' && SEVERITIES.some((level) => level === severity);
    if (typeof id !== 'string' || !/^[\w.:-]+$/.test(id) || !isRule) {
      throw new InputError(
        `Risk rule ${index + 1} needs an "id" of letters, digits and dashes, a "reason", a function "matches", ` +
          `and a "severity" of ${choiceOf(SEVERITIES)}.`,
      );
    }
    if (ids.has(id)) throw new InputError(`There is already a risk rule ${quote(id)}. Give yours another id.`);
    ids.add(id);
    return rule as RiskRule;
  });
}

/** The user's own rules, replayed from what they matched at synthesis. */
function recordedRules({ customFindings }: AccessModel): RiskRule[] {
  return [...groupBy(customFindings, ({ rule }) => rule)].map(([id, matches]) => {
    const keys = new Set(matches.flatMap(({ holder, permissions }) => permissions.map((key) => `${holder}\0${key}`)));
    const { severity, reason } = matches[0];
    return { id, severity, reason, matches: (grant) => keys.has(`${grant.principal}\0${permissionKey(grant)}`) };
  });
}

const READ_ONLY = {
  severity: 'medium',
  reason: 'Grafana documents this role as read-only, but does not publish its permissions.',
} as const;

type GrowingFinding = Omit<Finding, 'permissions'> & { permissions: Permission[] };

export class RiskFinder {
  private readonly rules: readonly BuiltInRule[];
  private readonly rulesByAction = new Map<string, readonly BuiltInRule[]>();
  private readonly acknowledgements: ReadonlyMap<string, { reason: string }>;

  constructor(
    private readonly access: OrgAccess,
    ownRules: readonly RiskRule[] = [],
  ) {
    const { model, orgId } = access;
    this.rules = [...indexBy([...BUILT_IN_RULES, ...recordedRules(model), ...ownRules], ({ id }) => id).values()];
    const here = model.acknowledgements.filter((entry) => (entry.orgId ?? orgId) === orgId);
    this.acknowledgements = indexBy(here, findingKey);
  }

  /** The findings among some of a principal's permissions. */
  among(principal: PrincipalKey, held: readonly HeldPermission[]): Finding[] {
    const findings = [...this.match(principal, held).values()];
    for (const finding of findings)
      if (finding.permissions.length > 1) finding.permissions = normalizePermissions(finding.permissions);
    return findings.sort(gravestFirst);
  }

  private match(principal: PrincipalKey, held: readonly HeldPermission[]): Map<string, GrowingFinding> {
    const found = new Map<string, GrowingFinding>();
    const { access } = this;
    const { catalog } = access;
    const can = (action: string, scope?: string): boolean => this.access.allows(principal, action, scope);
    for (const { source, permission } of held) {
      const { action, scope } = permission;
      const grant = {
        principal,
        action,
        scope,
        can,
        catalog,
        inBasicRole: source.origin.kind === 'basic role',
        holder: source.holder,
        access,
      };
      for (const rule of this.rulesFor(action)) {
        if (!matches(rule, grant)) continue;
        const key = findingKey({ rule: rule.id, holder: source.holder, via: source.via });
        const finding = found.get(key);
        if (finding) finding.permissions.push(permission);
        else found.set(key, this.findingOf(rule, source, key, permission));
      }
    }
    return found;
  }

  private findingOf(rule: BuiltInRule, source: PermissionSource, key: string, permission: Permission): GrowingFinding {
    const { severity, reason } = this.isReadOnlyByName(rule, source) ? READ_ONLY : rule;
    const { holder, via, label } = source;
    const acknowledged = this.acknowledgements.get(key)?.reason;
    return { rule: rule.id, severity, reason, holder, via, source: label, permissions: [permission], acknowledged };
  }

  private rulesFor(action: string): readonly BuiltInRule[] {
    return getOrAdd(this.rulesByAction, action, () => this.rules.filter((rule) => rule.concerns?.(action) ?? true));
  }

  private isReadOnlyByName({ id }: BuiltInRule, { origin }: PermissionSource): boolean {
    return id === 'unknown-permissions' && origin.kind === 'role' && !!this.access.catalog.role(origin.role)?.readOnly;
  }

  /** The findings in all that is granted beyond Grafana's own defaults. */
  all(): Finding[] {
    const { access } = this;
    const added = (holder: PrincipalKey): Set<string> =>
      new Set(
        access.model.basicRoleEdits
          .filter(({ role }) => holder === `basic:${role}`)
          .flatMap(({ add }) => add.map(permissionKey)),
      );
    return access
      .principals()
      .flatMap((holder) => {
        const edits = added(holder);
        const isStated = ({ source, permission }: HeldPermission): boolean =>
          source.origin.kind === 'basic role' ? edits.has(permissionKey(permission)) : !source.byDefault;
        return this.among(holder, access.directly(holder).all().filter(isStated));
      })
      .sort(gravestFirst);
  }

  /** The findings in all that a holder has by itself, Grafana's defaults too. A review has those when a deploy restores them. */
  withDefaults(holder: PrincipalKey): Finding[] {
    return this.among(holder, this.access.directly(holder).all());
  }
}

export function findingKey({ rule, holder, via }: Pick<Risk, 'rule' | 'holder' | 'via'>): string {
  return `${rule}\0${holder}\0${via}`;
}

function matches(rule: BuiltInRule, grant: RiskContext): boolean {
  try {
    return rule.matches(grant);
  } catch (error) {
    throw new InputError(
      `The risk rule ${quote(rule.id)} failed on ${quote(permissionKey(grant))}: ${messageOf(error)}`,
    );
  }
}
