import type { Action, EditableBasicRole, FixedRoleName } from '../catalog/names';

/** One permission of a role. */
export interface RolePermission {
  /** Such as `'alert.rules:read'`. */
  readonly action: Action;
  /**
   * Such as `folder.scope`, `'folders:*'` or `'datasources:uid:mimir'`.
   * @default - none, for the actions that take none
   */
  readonly scope?: string;
}

/** A role of the catalog whose permissions can be copied. `'Viewer'` and `'basic:viewer'` are the same role. */
export type CopyableRoleName =
  FixedRoleName | EditableBasicRole | 'basic:viewer' | 'basic:editor' | 'basic:admin' | 'basic:grafana_admin';
