import type { Catalog } from '../../catalog/catalog';
import type { PrincipalKey } from '../../model/principal';
import type { OrgAccess } from '../engine/org-access';
import type { RiskGrant, RiskRule } from './rule';

/** What the built-in rules know beyond a user's own. */
export interface RiskContext extends RiskGrant {
  readonly principal: PrincipalKey;
  /** Who holds it directly: for a team's member, the team. */
  readonly holder: PrincipalKey;
  readonly access: OrgAccess;
  readonly catalog: Catalog;
  /** The permission is part of a basic role, rather than granted to it on one resource. */
  readonly inBasicRole: boolean;
}

export interface BuiltInRule extends Omit<RiskRule, 'matches'> {
  /** False where it cannot match, whatever the scope and the holder. Absent: it may match any action. */
  concerns?(action: string): boolean;
  matches(grant: RiskContext): boolean;
}
