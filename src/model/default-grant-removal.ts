import type { NotificationKind } from '../catalog/resource-kinds';

/** A contact point or policy tree whose default grants the code calls removed. */
export interface ClosedResource {
  readonly orgId: number;
  readonly kind: NotificationKind;
  readonly uid: string;
  readonly name: string;
}

export interface DefaultGrant {
  readonly role: 'Viewer' | 'Editor';
  /** The level that it had at the start. */
  readonly level: string;
  /** `removed` is what reading back showed. `unknown`: a removal was sent, and not read back. */
  state: 'left' | 'removed' | 'unknown';
}

/** What a server has of one, and what became of its grants. */
export interface Removal extends ClosedResource {
  readonly exists: boolean;
  readonly grants: readonly DefaultGrant[];
}
