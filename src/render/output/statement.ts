import type { Permission } from '../../catalog/permission';

/** Some permissions, and what they allow in plain words. */
export interface PermissionStatement {
  /** Such as `read alert rules in folder Cards`. */
  readonly text: string;
  /** The permissions that the words stand for. */
  readonly permissions: readonly Permission[];
}
