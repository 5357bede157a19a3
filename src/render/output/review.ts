import type { AbilityId } from '../../access/abilities/abilities';
import type { OrgRole } from '../../catalog/names';
import type { Permission } from '../../catalog/permission';
import type { Severity } from '../../model/model';
import type { PermissionStatement } from './statement';

/** What `grafana-rbac review --format json` prints. */
export interface ReviewOutput {
  /** False only where every change is proven to have no effect on access. */
  readonly changed: boolean;
  /** Whether somebody gains access, or something is not understood. `--fail-on widening` stops on it. */
  readonly widening: boolean;
  /** Of the gravest finding that is not acknowledged, and at least `high` where something is not understood. */
  readonly severity: Severity | null;
  /** One for each thing that happens: the gravest first, then other gains, losses, and changes without effect. */
  readonly changes: readonly ReviewChange[];
  /** The same effects, grouped by the principals that gain or lose exactly the same. */
  readonly entries: readonly ReviewEntry[];
  /** Changes whose effect on access is not understood. They count as widening. */
  readonly unclear: readonly ReviewRemark[];
  /** What `--accept` lets pass. */
  readonly accepted: readonly ReviewRemark[];
  /** What the apply will fail on. Any `--fail-on` stops on it. */
  readonly refused: readonly ReviewRemark[];
  /** The changed Terraform blocks that give nobody anything, each with the id of the rule that says so. */
  readonly harmless: readonly { readonly instance: string; readonly address: string; readonly rule: string }[];
  /** What else a reader should know, such as what the review could not see. */
  readonly notes: readonly ReviewRemark[];
}

/**
 * What `grafana-rbac drift --format json` prints: a review from the code to the server. A gain is what only the server has,
 * and `unclear` holds the differences that change nobody's access.
 */
export type DriftOutput = ReviewOutput;

/** One thing that happens to access, in one direction. What both gives and takes is two changes. */
export interface ReviewChange {
  /** The Grafana instance, with the organization where that is not the default one. */
  readonly instance: string;
  /** What happens. Later releases may add kinds. */
  readonly kind:
    | 'account'
    | 'assignment'
    | 'basic role'
    | 'closed list'
    | 'data flow'
    | 'default grants'
    | 'deferred lookup'
    | 'deletion'
    | 'grant'
    | 'label rule'
    | 'membership'
    | 'move'
    | 'other'
    | 'rename'
    | 'revocation'
    | 'role edit'
    | 'server admin'
    | 'sign-in'
    | 'stack move'
    | 'token';
  /** `none`: it has no effect. `unproven`: it is taken to have none, which the input cannot show. */
  readonly direction: 'widens' | 'narrows' | 'none' | 'unproven';
  /** The change as a sentence. It is for people, and its wording may change. */
  readonly text: string;
  /** Whose access it is about, such as `team:sre` or `basic:Viewer`. */
  readonly principals: readonly string[];
  /** The members of a team among `principals`, or `null` where they are not known. */
  readonly members: readonly string[] | null;
  /** Those who can act as the service account that gains, and so gain the same. */
  readonly actors: readonly string[];
  /** The permissions that are gained or lost. */
  readonly permissions: readonly Permission[];
  /** The abilities that are gained or lost, for at most 25 folders. `folder` is a title, or `null` for every folder. */
  readonly abilities: readonly { readonly ability: AbilityId; readonly folder: string | null }[];
  /**
   * The same for abilities that only people with one of the `basicRoles` have. A referenced user counts as having any,
   * since the change under review could have written its `basicRole`.
   */
  readonly abilitiesWithBasicRole: readonly {
    readonly ability: AbilityId;
    readonly folder: string | null;
    readonly basicRoles: readonly OrgRole[];
  }[];
  /** Of its gravest finding that is not acknowledged. */
  readonly severity: Severity | null;
  /** The risk rules that it matches. */
  readonly findings: readonly ReviewFinding[];
  /** For a `data flow`, the recipients. */
  readonly to?: readonly string[];
  /** For a `data flow`, the recipients that `to` replaces. */
  readonly insteadOf?: readonly string[];
  /** Whether it rests on an assumption that the input cannot confirm. */
  readonly guessed: boolean;
  /** The address of the Terraform block behind it, where there is one. */
  readonly address: string | null;
}

/** The principals that gain, or lose, exactly the same. */
export interface ReviewEntry {
  /** The Grafana instance, with the organization where that is not the default one. */
  readonly instance: string;
  /** Whether they gain it or lose it. */
  readonly kind: 'gain' | 'loss';
  /** Such as `team:sre` or `basic:Viewer`. */
  readonly principals: readonly string[];
  /** What they gain or lose, the riskiest first. */
  readonly statements: readonly PermissionStatement[];
  /** The roles and grants that it comes, or came, through. */
  readonly through: readonly string[];
  /** The risk rules that it matches. */
  readonly findings: readonly ReviewFinding[];
  /** Of its gravest finding that is not acknowledged. */
  readonly severity: Severity | null;
}

/** A risk rule that a change matches. */
export interface ReviewFinding {
  /** The rule's id, which `acknowledge` takes. */
  readonly rule: string;
  /** How grave the rule is. */
  readonly severity: Severity;
  /** Why the rule calls this risky. */
  readonly reason: string;
  /** Who holds it directly, such as `team:sre`. Empty for a finding about where data goes. */
  readonly holder: string;
  /** The role or grant that gives it, in words. */
  readonly source: string;
  /** The permissions that match. */
  readonly permissions: readonly Permission[];
  /** The reason that the code gives for accepting it, or `null` while it is open. */
  readonly acknowledged: string | null;
}

/** A sentence of a review that is not a gain or a loss. */
export interface ReviewRemark {
  /** The Grafana instance that it is about. */
  readonly instance: string;
  /** The address of the Terraform block that it is about, which `--accept` matches. */
  readonly address?: string;
  /** It is for people, and its wording may change. */
  readonly text: string;
}
