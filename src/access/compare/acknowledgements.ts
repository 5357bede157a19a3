import { scopeMatches } from '../../catalog/scope';
import { permissionKey } from '../../catalog/permission';
import type { Comparison } from '../../model/comparison';
import type { Acknowledgement } from '../../model/model';
import type { PrincipalKey } from '../../model/principal';
import { getOrAdd, indexBy } from '../../support/collections';
import type { HeldPermission } from '../holdings';
import type { OrgAccess } from '../org-access';
import { findingKey, RiskFinder, type Finding } from '../risk/findings';
import type { RiskRule } from '../risk/rule';
import type { Difference } from './difference';

/** An acknowledgement accepts a risk as it was when it was written. This opens those that have grown since. */
export class GrownFindings {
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
    const { scopes } = acknowledgement;
    const isCovered = scopes
      ? grown.every(
          ({ scope }) => scope === '' || scopes.some((accepted) => accepted === scope || scopeMatches(accepted, scope)),
        )
      : grown.length === 0 || this.isFresh(acknowledgement, finding);
    return isCovered ? finding : { ...finding, acknowledged: undefined, isOutgrown: true };
  }

  /** A plan does not show the earlier acknowledgements. There, only one for a finding that is new can be taken for new. */
  private isFresh(acknowledgement: Acknowledgement, finding: Finding): boolean {
    const key = findingKey(finding);
    if (this.earlier) return this.earlier.get(key)?.reason !== acknowledgement.reason;
    this.earlierRisks ??= new RiskFinder(this.before, this.ownRules);
    const held = this.before
      .directly(finding.holder)
      .all()
      .filter(({ source }) => source.via === finding.via);
    const isStated = ({ source }: HeldPermission): boolean => source.origin.kind !== 'basic role';
    return !this.earlierRisks.among(finding.holder, held.filter(isStated)).some((each) => findingKey(each) === key);
  }
}
