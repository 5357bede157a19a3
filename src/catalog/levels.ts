import type { Catalog } from './catalog';
import { textsOn } from './data/role-entries';
import { RESOURCE_KINDS, type Levels, type ResourceKind } from './resource-kinds';
import { TEAM_SCOPE } from './scope';

/** The levels of a grant on a folder. Each includes those before it. */
export type FolderLevel = 'View' | 'Edit' | 'Admin';
/** The levels of a grant on a dashboard. Each includes those before it. */
export type DashboardLevel = 'View' | 'Edit' | 'Admin';
/** The levels of a grant on a service account. Both allow making its tokens, and so acting as it. */
export type ServiceAccountLevel = 'Edit' | 'Admin';
/** The levels of a grant on a data source. Each includes those before it. */
export type DataSourceLevel = 'Query' | 'Edit' | 'Admin';

/** Grafana stores a team's members as grants on the team, so a team has levels too. */
export type KindWithLevels = ResourceKind | 'team';

const TEAM_LEVELS: Levels = {
  Member: ['teams:read'],
  Admin: ['teams:write', 'teams:delete', 'teams.permissions:read', 'teams.permissions:write'],
};

function levelTable(kind: KindWithLevels): Levels {
  return kind === 'team' ? TEAM_LEVELS : RESOURCE_KINDS[kind].levels;
}

export function scopePrefixOf(kind: KindWithLevels): string {
  return kind === 'team' ? TEAM_SCOPE : RESOURCE_KINDS[kind].scopePrefix;
}

/** From the lowest to the highest. */
export function levelsOf(kind: KindWithLevels): string[] {
  return Object.keys(levelTable(kind));
}

/** Undefined for a level that the kind lacks. */
export function levelActions(kind: KindWithLevels, level: string, catalog: Catalog): string[] | undefined {
  const rank = levelsOf(kind).indexOf(level);
  if (rank < 0) return undefined;
  const entries = Object.values(levelTable(kind)).slice(0, rank + 1);
  return textsOn(catalog.version, entries.flat()).filter((action) => catalog.action(action));
}
