import type { Permission } from '../../catalog/permission';
import type { PrincipalKey } from '../../model/principal';
import { allowancesOf } from './allowances';
import type { HeldPermission } from './holdings';
import type { OrgAccess } from './org-access';
import type { Requirement } from './requirements';

export interface Way {
  readonly held: HeldPermission;
  readonly asked: Permission;
}

/**
 * Each permission that takes part in meeting a requirement for somebody who is all these principals at once. A decision
 * stops at the first way that works. This has them all, since closing one leaves the others. Empty if it is not met.
 */
export function waysIn(access: OrgAccess, principals: readonly PrincipalKey[], requirement: Requirement): Way[] {
  if ('action' in requirement) {
    return principals.flatMap((key) =>
      allowancesOf(access, key, requirement).map((held) => ({ held, asked: requirement })),
    );
  }
  if ('any' in requirement) return requirement.any.flatMap((part) => waysIn(access, principals, part));
  const ways: Way[] = [];
  for (const part of requirement.all) {
    const ofPart = waysIn(access, principals, part);
    if (ofPart.length === 0) return [];
    ways.push(...ofPart);
  }
  return ways;
}
