import type { ResourceName } from '../catalog/resource-kinds';
import type { AccessModel, Acknowledgement } from './model';
import type { PrincipalKey } from './principal';

/** One Grafana before and after. A name means the same object on both sides, and no two objects share one. */
export interface Reading {
  readonly before: AccessModel;
  readonly after: AccessModel;
}

/** All that a review or a drift is made from, for one Grafana. */
export interface Comparison {
  /** More than one where the code's statements about the server are in doubt. A gain under any of them is a gain. */
  readonly readings: readonly [Reading, ...Reading[]];
  readonly events: readonly ComparisonEvent[];
  /** The block behind each role or grant in a holder's hands, by `placeKey`. */
  readonly places: ReadonlyMap<string, Place>;
  /** The roles whose permissions are only what the code says they are. */
  readonly statedRoles: ReadonlySet<string>;
  /** Absent where they cannot be seen, as in a plan. */
  readonly earlierAcknowledgements?: readonly Acknowledgement[];
  readonly unclear: readonly Unclear[];
  /** What the apply will fail on. */
  readonly refused?: readonly Unclear[];
  readonly harmless: readonly Harmless[];
  /** What a reader should know, a sentence each. */
  readonly notes: readonly string[];
}

export interface Place {
  readonly address: string;
  readonly isGuessed?: boolean;
}

/** The `orgId` in the place of a global role, which may be held in any organization. */
export const EVERY_ORGANIZATION = 0;
/** In place of a holder: the block that gives a role its permissions. */
export const ROLE_ITSELF = 'role';

/** Empty for a whole list of holders or grants. */
export type PlaceHolder = PrincipalKey | typeof ROLE_ITSELF | '';

/** Without a `via`: the principal itself. */
export function placeKey(orgId: number, holder: PlaceHolder, via: string): string {
  return `${orgId}\0${holder}\0${via}`;
}

/** A change whose effect on access is not understood. */
export interface Unclear {
  readonly address?: string;
  readonly text: string;
}

/** A changed block that gives nobody anything. */
export interface Harmless {
  readonly address: string;
  readonly rule: string;
  readonly reason: string;
}

/** What a deploy does that two models cannot show. */
export type ComparisonEvent =
  | Deletion
  | ContentMove
  | Rename
  | SignInChange
  | NewUser
  | Revocation
  | DeferredLookup
  | ClosedList
  | RemovalToCome
  | StackMove
  | NewToken
  | DataFlow;

export interface Deletion {
  readonly kind: 'deletion';
  readonly address: string;
  /** Absent for what spans organizations. */
  readonly orgId?: number;
  readonly of:
    | { readonly principal: PrincipalKey }
    | { readonly role: string }
    | { readonly resource: ResourceName }
    | { readonly organization: string };
  /** Under the same uid, and without its grants or holders. */
  readonly isMadeAgain?: boolean;
}

/** A dashboard, a rule group or the like goes to another folder. */
export interface ContentMove {
  readonly kind: 'content move';
  readonly address: string;
  readonly orgId: number;
  readonly noun: string;
  readonly name: string;
  /** Absent for what has no scope of its own. */
  readonly scope?: string;
  /** The beginnings of the actions on a folder that reach it. */
  readonly actions: readonly string[];
  /** Folder uids. `null` is the top level, and an absent one is not known. */
  readonly from?: string | null;
  readonly to: string | null;
  /** It is destroyed in the one place and made in the other. */
  readonly isMadeAnew?: boolean;
}

/** Something whose scope is its name gets another. */
export interface Rename {
  readonly kind: 'rename';
  readonly address: string;
  readonly orgId: number;
  readonly noun: string;
  readonly name: string;
  readonly scope: string;
  readonly formerName: string;
  readonly formerScope: string;
}

/** Whoever has the new email, login or password has the account. */
export interface SignInChange {
  readonly kind: 'sign-in';
  readonly address: string;
  readonly principal: PrincipalKey;
  readonly formerName?: string;
  readonly attributes: readonly string[];
}

export interface NewUser {
  readonly kind: 'new user';
  readonly address: string;
  readonly principal: PrincipalKey;
}

/** A block that is not modelled is deleted, or these attributes of it change, in a way that can only take access away. */
export interface Revocation {
  readonly kind: 'revocation';
  readonly address: string;
  readonly attributes?: readonly string[];
}

/** A block takes a value from a lookup that waits for the apply, which is taken to find what the block has now. */
export interface DeferredLookup {
  readonly kind: 'deferred lookup';
  readonly address: string;
  readonly lookup: string;
  readonly name: string;
}

/** The code now sets all grants on a resource, and wipes those that were never read. */
export interface ClosedList {
  readonly kind: 'closed list';
  readonly address?: string;
  readonly orgId: number;
  readonly resource: ResourceName;
  /** With `adopt`, a plan would read them. */
  readonly isAdoptable: boolean;
}

/** The code now calls the default grants on it removed. A command does that, after the apply. */
export interface RemovalToCome {
  readonly kind: 'default grants';
  readonly address?: undefined;
  readonly orgId: number;
  readonly resource: ResourceName;
}

/** Blocks leave one stack for another, which has a state of its own. */
export interface StackMove {
  readonly kind: 'stack move';
  readonly address: string;
  readonly addresses: readonly string[];
  readonly from: string;
  readonly to: string;
}

export interface NewToken {
  readonly kind: 'token';
  readonly address: string;
  readonly orgId: number;
  /** Absent for a token of something else, such as a Cloud access policy. */
  readonly account?: PrincipalKey;
  /** `rotated` and `longer-lived` take the place of another. `further` stands beside the account's others. */
  readonly is: 'first' | 'further' | 'longer-lived' | 'rotated';
  readonly expires: boolean;
}

/** A change in where data goes. Its words hold no secret, and of a URL only the host. */
export interface DataFlow {
  readonly kind: 'data flow';
  readonly address: string;
  readonly orgId: number;
  readonly sender: { readonly noun: string; readonly name: string };
  /**
   * `alters`: the recipient reads the same, and `attributes` that decide who is behind it change. `may alter`: they
   * may not decide that. `imported`: where the data went before is not known.
   */
  readonly effect: 'starts' | 'stops' | 'alters' | 'may alter' | 'imported' | 'new secret';
  /** `its notifications`, `dashboard Revenue`. */
  readonly data: string;
  readonly to: readonly string[];
  readonly insteadOf?: readonly string[];
  /** Those who got it still do. */
  readonly isCopy?: boolean;
  readonly attributes?: readonly string[];
  /** `outside`: to a domain that nothing named before. */
  readonly exposure?: 'public' | 'outside';
}
