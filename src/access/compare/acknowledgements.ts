import { Catalog } from '../../catalog/catalog';
import { permissionKey } from '../../catalog/permission';
import { scopeMatches } from '../../catalog/scope';
import type { Comparison } from '../../model/comparison';
import type { Acknowledgement } from '../../model/model';
import { basicRoleOf, describePrincipal, type PrincipalKey } from '../../model/principal';
import { getOrAdd, indexBy } from '../../support/collections';
import type { HeldPermission } from '../engine/holdings';
import type { OrgAccess } from '../engine/org-access';
import { findingKey, RiskFinder, type Finding } from '../risk/findings';
import type { RiskRule } from '../risk/rule';
import type { Difference } from './difference';

/** An acknowledgement accepts a risk as it was when it was written. This opens those that have grown since. */
export class GrownFindings {
  readonly notes = new Set<string>();
  private readonly later: ReadonlyMap<string, Acknowledgement>;
  private readonly earlier?: ReadonlyMap<string, Acknowledgement>;
  private readonly gains = new Map<PrincipalKey, HeldPermission[]>();
  private earlierRisks?: RiskFinder;

  constructor(
    private readonly before: OrgAccess,
    after: OrgAccess,
    private readonly difference: Difference,
    { earlierAcknowledgements }: Comparison,
    private readonly ownRules: readonly RiskRule[],
  ) {
    const here = (all: readonly Acknowledgement[]): Map<string, Acknowledgement> =>
      indexBy(
        all.filter(({ orgId = after.orgId }) => orgId === after.orgId),
        findingKey,
      );
    this.later = here(after.model.acknowledgements);
    this.earlier = earlierAcknowledgements && here(earlierAcknowledgements);
  }

  /** The finding, without its acknowledgement if that no longer covers it. */
  judge(finding: Finding): Finding {
    const acknowledgement = finding.acknowledged === undefined ? undefined : this.later.get(findingKey(finding));
    if (!acknowledgement) return finding;
    // What only a new member gains, the holder had already.
    const gained = getOrAdd(this.gains, finding.holder, () => this.difference.of(finding.holder));
    const keys = new Set(
      gained.filter(({ source }) => source.via === finding.via).map(({ permission }) => permissionKey(permission)),
    );
    const grown = finding.permissions.filter((permission) => keys.has(permissionKey(permission)));
    const { scopes, reason } = acknowledgement;
    const open = { ...finding, acknowledged: undefined, isOutgrown: true };
    const isListed = (scope: string): boolean =>
      scope === '' || (scopes ?? []).some((each) => each === scope || scopeMatches(each, scope));
    if (scopes) return grown.every(({ scope }) => isListed(scope)) ? finding : open;
    if (grown.length === 0) return finding;
    // A plan does not show the earlier acknowledgements, so there only that of a new finding can be taken for new.
    if (!this.earlier) return this.existed(finding) ? open : finding;
    if (this.earlier.get(findingKey(finding))?.reason === reason) return open;
    if (this.existed(finding))
      this.notes.add(
        `A review of the plan cannot see that the acknowledgement of ${finding.rule} for ${describePrincipal(finding.holder)} is new. List its "scopes".`,
      );
    return finding;
  }

  private existed(finding: Finding): boolean {
    this.earlierRisks ??= new RiskFinder(this.before, this.ownRules);
    // What Grafana itself puts in a basic role is no finding.
    const role = basicRoleOf(finding.holder);
    const { version, edition } = this.before.model.target;
    const defaults = new Set(role ? Catalog.of({ version, edition }).basicPermissions(role).map(permissionKey) : []);
    const held = this.before
      .directly(finding.holder)
      .all()
      .filter(
        ({ source, permission }) =>
          source.via === finding.via &&
          !(source.origin.kind === 'basic role' && defaults.has(permissionKey(permission))),
      );
    return this.earlierRisks.among(finding.holder, held).some((each) => findingKey(each) === findingKey(finding));
  }
}
