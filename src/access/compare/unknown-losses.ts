import { idRangeOf, type PrincipalKey } from '../../model/principal';
import { hasUnknown } from '../../support/unknown';
import { isUnnamed } from '../doubts/unseen';
import type { OrgAccess } from '../engine/org-access';
import type { Effect } from './difference';

/** Tells which losses a value unknown until apply may yet turn out to keep. */
export class UnknownLosses {
  /** `via` and range of ids, for roles and grants whose holder may be anybody, or anybody who has no name here. */
  private readonly forAnybody = new Set<string>();
  private readonly forUnnamed = new Set<string>();

  constructor(
    before: OrgAccess,
    private readonly after: OrgAccess,
  ) {
    for (const { key, id = '', owned } of after.organization.principals) {
      // Between two outputs every id is invented, and stands for one object that is known.
      if (owned || !hasUnknown(id) || (after.model.source === 'code' && !hasUnknown(key))) continue;
      const earlier = new Set(before.directly(key).sources.map(({ via }) => via));
      const gained = after.directly(key).sources.filter(({ via }) => !earlier.has(via));
      for (const { via } of gained) (hasUnknown(key) ? this.forAnybody : this.forUnnamed).add(slot(key, via));
    }
  }

  split(losses: readonly Effect[], gains: readonly Effect[]): { sure: Effect[]; unknown: Effect[] } {
    const { directory } = this.after;
    const isOpen = ({ permission: { scope } }: Effect): boolean =>
      hasUnknown(scope) &&
      !directory.principalAt(scope) &&
      !directory.resourceAt(scope)?.owned &&
      !(this.after.model.source === 'code' && directory.resourceAt(scope)?.title !== undefined);
    const actions = new Set(gains.filter(isOpen).map(({ permission }) => permission.action));
    const unknownSources = new Set(
      gains.filter(({ permission }) => hasUnknown(permission.action)).map(({ source }) => source.via),
    );
    const mayStay = ({ permission, source: { holder, via } }: Effect): boolean =>
      actions.has(permission.action) ||
      unknownSources.has(via) ||
      this.forAnybody.has(slot(holder, via)) ||
      (isUnnamed(holder) && this.forUnnamed.has(slot(holder, via)));
    return { sure: losses.filter((loss) => !mayStay(loss)), unknown: losses.filter(mayStay) };
  }
}

function slot(holder: PrincipalKey, via: string): string {
  return `${idRangeOf(holder)} ${via}`;
}
