import type { AbilityId } from '../abilities/abilities';
import type { GrantPath } from '../questions/decide';

/** One way into a folder's alerting for somebody who should have none. */
export interface Leak {
  /** `team:NAME`, `user:EMAIL`, `service-account:NAME`, `group:NAME` or `basic:Editor`. */
  readonly principal: string;
  /** What it can do there. */
  readonly ability: AbilityId;
  /** The uid of the folder that was asked about, or of one inside it. */
  readonly folder: string;
  /** Every permission that takes part, and how the principal comes by it. */
  readonly path: readonly GrantPath[];
  /** What to change in the code. */
  readonly fix: string;
}

/** Whether anybody but the listed principals reaches the alerting of a folder. */
export interface Isolation {
  /** There is no leak, and nothing is `undecided`. */
  readonly isolated: boolean;
  /** A team or basic role stands for the people in it, and a folder for those inside it. */
  readonly leaks: readonly Leak[];
  /** Something that the code mentions may be a leak, such as a role with unknown permissions. */
  readonly undecided: boolean;
  /** What could not be seen, a sentence each. What makes it `undecided` comes first. */
  readonly unseen: readonly string[];
}
