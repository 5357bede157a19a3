import type { ServiceAccount } from './service-account';
import type { Team } from './team';
import type { User } from './user';

/** Who can hold a role. */
export type Holder = Team | User | ServiceAccount;

export interface OwnedPrincipalProps {
  readonly name: string;
  /**
   * The name, or the names from the oldest, that it had in earlier deploys. It is then renamed in place, and keeps
   * its id and all it holds. Without this a new name deletes it and makes another.
   * @default - never renamed
   */
  readonly renamedFrom?: string | readonly string[];
  /**
   * Take over the one of this name that exists.
   * @default false
   */
  readonly adopt?: boolean;
}
