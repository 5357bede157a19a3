import type { Version } from './version';

export interface Creation {
  readonly kind: 'folder' | 'dashboard';
  readonly creator: 'user' | 'service account';
  /** It is made inside a folder. */
  readonly isNested: boolean;
}

/** Whether Grafana, with its default settings, makes the creator Admin of a new folder or dashboard. */
export function makesCreatorAdmin(version: Version, { kind, creator, isNested }: Creation): boolean {
  if (kind === 'folder' && isNested && version.has('no grant for the creator of a nested folder')) return false;
  if (creator === 'user') return true;
  const leavesOutFolders =
    version.has('no grant for a service account that creates a folder') &&
    !version.has('service accounts administer their folders again');
  return version.has('service accounts administer what they create') && !(kind === 'folder' && leavesOutFolders);
}

/** Whether Grafana says "Anonymous" where a service account made the folder or dashboard. */
export function hidesCreatingAccount(version: Version, kind: Creation['kind']): boolean {
  if (!version.has('service accounts are named as creators')) return true;
  return kind === 'folder' && version.has('folders in unified storage');
}
