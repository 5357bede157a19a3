import type { OrgRole } from '../../catalog/names';
import type { Permission } from '../../catalog/permission';
import type { ResourceKind } from '../../catalog/resource-kinds';
import type { DataFlow, NewToken, StackMove } from '../../model/comparison';
import type { Severity } from '../../model/model';
import type { PrincipalKey } from '../../model/principal';
import type { AbilityId } from '../abilities/abilities';
import type { Risk } from '../risk/findings';
import type { Statement } from '../words/plain-words';

/** A thing as people call it: `folder`, `Cards`. */
export interface Named {
  readonly noun: string;
  readonly name: string;
  /** This change makes it. */
  readonly isNew?: boolean;
}

/** What happens. A `from` or `to` is absent where there is, or was, none. */
export type Step =
  | { readonly kind: 'assignment'; readonly role: Named; readonly isGiven: boolean }
  /** The permissions of a role, a basic one too, change. */
  | { readonly kind: 'role edit'; readonly role: Named }
  | {
      readonly kind: 'grant';
      readonly resource: Named & { readonly noun: ResourceKind };
      readonly from?: string;
      readonly to?: string;
    }
  | {
      readonly kind: 'membership';
      readonly team: Named;
      readonly from?: 'Member' | 'Admin';
      readonly to?: 'Member' | 'Admin';
    }
  | { readonly kind: 'basic role'; readonly from?: OrgRole; readonly to?: OrgRole }
  | { readonly kind: 'server admin'; readonly isGiven: boolean }
  | { readonly kind: 'account'; readonly becomes: 'enabled' | 'disabled' | 'created' }
  | { readonly kind: 'sign-in'; readonly formerName?: string; readonly attributes: readonly string[] }
  /** A `null` folder is the top level. */
  | { readonly kind: 'move'; readonly what: Named; readonly from?: Named | null; readonly to: Named | null }
  | { readonly kind: 'rename'; readonly what: Named; readonly formerName: string }
  /** `from` and `to` are selectors. What is not of a team is of somebody who leaves one. */
  | {
      readonly kind: 'label rule';
      readonly resource: Named;
      readonly from?: readonly string[];
      readonly to?: readonly string[];
      readonly isOfTeam?: boolean;
    }
  | Pick<NewToken, 'kind' | 'is' | 'expires'>
  | Omit<DataFlow, 'address' | 'orgId'>
  | { readonly kind: 'closed list' | 'default grants'; readonly resource: Named }
  | Omit<StackMove, 'address'>
  | { readonly kind: 'deletion'; readonly what: Named; readonly isMadeAgain?: boolean }
  | { readonly kind: 'revocation'; readonly block: string; readonly attributes?: readonly string[] }
  | { readonly kind: 'deferred lookup'; readonly block: string; readonly lookup: string; readonly name: string }
  /** A gain or loss that none of the others explains. */
  | { readonly kind: 'other' };

/** `none`: the change has no effect. `unproven`: it is taken to have none, which the input cannot show. */
export type Direction = 'widens' | 'narrows' | 'none' | 'unproven';

export interface AbilityEffect {
  readonly ability: AbilityId;
  /** Absent for every folder. */
  readonly folder?: string;
  /** It takes permissions from elsewhere too, such as rights to the alert rules of all folders. */
  readonly withOtherRights: boolean;
  /** Unless this is empty, only those of the principal have it whose basic role is one of these. */
  readonly withBasicRoles: readonly OrgRole[];
}

/** What a reader must know beyond what could be worked out. */
export type Caveat =
  | 'team may hold more'
  | 'account may hold more'
  | 'role is only stated'
  | 'basic role not known'
  | 'lower role may hold more'
  | 'held by default'
  | 'editors can edit rules'
  | 'viewers can read rules'
  | 'contact points keep default grants'
  | 'policy trees keep default grants'
  | 'folder may have hand grants'
  | 'folder has default grants'
  | 'no default grants at the top'
  | 'other roles may name it'
  | 'adopting shows who'
  | 'at the next sign-in'
  | 'rule goes before the grant'
  | 'guess'
  | 'acknowledgement outgrown';

/** Why a change has no effect. */
export type Idleness =
  | { readonly because: 'held'; readonly through: readonly string[] }
  | { readonly because: 'disabled' | 'empty' | 'no holders' | 'same access' };

/** One thing that a deploy does to access, in one direction. What both gives and takes is two changes. */
export interface Change {
  /** The instance, with the organization where that is not the default one. */
  readonly instance: string;
  readonly step: Step;
  readonly direction: Direction;
  /** Whose access it is about. For a team, its members are in `members`. */
  readonly principals: readonly PrincipalKey[];
  readonly isNewPrincipal: boolean;
  /** Absent where they are not known. */
  readonly members?: readonly PrincipalKey[];
  /** Those who can act as the service account that gains, and so gain the same. */
  readonly actors?: readonly PrincipalKey[];
  /** Those that are gained or lost. */
  readonly permissions: readonly Permission[];
  /** The same in words, the riskiest first. */
  readonly statements: readonly Statement[];
  /** The roles and grants that they come, or came, through. */
  readonly through: readonly string[];
  readonly abilities: readonly AbilityEffect[];
  /** Those that take a basic role which the principal's people may have. */
  readonly abilitiesWithBasicRole: readonly AbilityEffect[];
  readonly findings: readonly Risk[];
  /** Of the gravest finding that is not acknowledged. */
  readonly severity?: Severity;
  readonly idleness?: Idleness;
  readonly caveats: readonly Caveat[];
  /** Of the Terraform block behind it. */
  readonly address?: string;
}

/** A change that is not told in permissions. */
export function bareChange(fields: Pick<Change, 'instance' | 'step' | 'direction'> & Partial<Change>): Change {
  const lists = { principals: [], permissions: [], statements: [], through: [], findings: [], caveats: [] };
  return { isNewPrincipal: false, abilities: [], abilitiesWithBasicRole: [], ...lists, ...fields };
}
