import type { Action, FixedRoleName } from '../catalog/names';

export interface RolePermission {
  readonly action: Action;
  /**
   * Such as `folder.scope`, `'folders:*'` or `'datasources:uid:mimir'`.
   * @default - none, for the actions that take none
   */
  readonly scope?: string;
}

/** A role of the catalog whose permissions can be copied. */
export type CopyableRoleName = FixedRoleName | 'basic:viewer' | 'basic:editor' | 'basic:admin' | 'basic:grafana_admin';
