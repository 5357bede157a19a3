import type { BasicRoleName } from '../catalog/names';
import type { BasicRole } from './basic-role';
import type { ServiceAccount } from './service-account';
import type { Team } from './team';
import type { User } from './user';

/** Who can hold a role. */
export type Holder = Team | User | ServiceAccount;

/** Who can be granted a level on a folder, dashboard or data source. */
export type Grantee = Holder | BasicRole | 'Viewer' | 'Editor' | 'Admin';

// Team and BasicRole extend AccessSource, so its own file cannot import them to name this field's type.
declare module './private/base/access-source' {
  interface AcknowledgeOptions {
    /**
     * Whose finding it is: one holder, or a list. Each holder's is a finding of its own, so one who is not listed still
     * warns. Only a `BasicRole` may leave this out.
     */
    readonly holder?: Grantee | BasicRoleName | readonly (Grantee | BasicRoleName)[];
  }
}
