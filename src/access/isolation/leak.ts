import type { AlertingArea } from '../../catalog/alerting-areas';
import type { ReachId } from '../../catalog/data/alerting-reaches';
import type { AbilityId } from '../abilities/abilities';
import type { GrantPath } from '../questions/decide';

/** What an outsider can do. `can` asks only about those that are an `AbilityId`. */
export type LeakAbility = AbilityId | ReachId;

/** One area of a folder's alerting that is open to somebody who should have no way in. */
export interface Leak {
  /** `team:NAME`, `user:EMAIL`, `service-account:NAME`, `group:NAME` or `basic:Editor`. */
  readonly principal: string;
  /** The area that is open. */
  readonly area: AlertingArea;
  /** The most that it can do in `folder`. */
  readonly ability: LeakAbility;
  /** All that it can do in this area, there or in a folder inside. */
  readonly abilities: readonly LeakAbility[];
  /** The uid of the highest folder that it reaches: the one that was asked about, or one inside it. */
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
  /** One for each principal and area. A team or basic role stands for the people in it, and a folder for those inside it. */
  readonly leaks: readonly Leak[];
  /** Something that the code mentions may be a leak, such as a role with unknown permissions. */
  readonly undecided: boolean;
  /** What could not be seen, a sentence each. What makes it `undecided` comes first. */
  readonly unseen: readonly string[];
}
