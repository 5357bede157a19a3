import { replaceUnknown } from '../support/unknown';

export const FOLDER_SCOPE = 'folders:uid:';
export const DASHBOARD_SCOPE = 'dashboards:uid:';
export const DATA_SOURCE_SCOPE = 'datasources:uid:';
export const LIBRARY_PANEL_SCOPE = 'library.panels:uid:';
export const RECEIVER_SCOPE = 'receivers:uid:';
/** What the actions and the scopes of policy trees start with. */
export const POLICY_TREES = 'notifications.alerting.grafana.app/routingtrees';
export const POLICY_TREE_SCOPE = `${POLICY_TREES}:uid:`;
export const TEAM_SCOPE = 'teams:id:';
export const SERVICE_ACCOUNT_SCOPE = 'serviceaccounts:id:';
export const USER_SCOPE = 'users:id:';
export const ROLE_SCOPE = 'roles:uid:';
/** The annotations that belong to no dashboard. Alert history is among them. */
export const ORGANIZATION_ANNOTATIONS = 'annotations:type:organization';
/** Roles may be written and assigned, up to the caller's own rights. */
export const DELEGATE_SCOPE = 'permissions:type:delegate';

/** The root. It holds dashboards, but is no ancestor of any folder. */
export const GENERAL_FOLDER = 'general';
/** Everybody may read this pseudo-folder. */
export const SHARED_WITH_ME_FOLDER = 'sharedwithme';

/** Stands for a contact point that is not saved yet. */
export const UNSAVED_CONTACT_POINT = '-';
/** The name under which Grafana keeps the permissions of the default policy tree. */
export const DEFAULT_POLICY_TREE = 'user-defined';

/** The data source that serves Grafana's own test data and annotations. */
export const GRAFANA_DATA_SOURCE = 'grafana';
/** Server-side expressions pose as data sources. */
export const EXPRESSION_DATA_SOURCES: readonly string[] = ['__expr__', '-100'];

/** Grafana skips a held scope whose `*` or `?` stands anywhere else than these rules allow. */
export function isWellFormed(scope: string): boolean {
  const literal = replaceUnknown(scope, () => 'x');
  return !/[*?]/.test(literal.slice(0, -1)) && !/[^:/]\*$/.test(literal);
}

export function isWildcard(scope: string): boolean {
  return scope.endsWith('*') && isWellFormed(scope);
}

/** Whether a held scope meets a requested one. A star in the request is ordinary text. */
export function scopeMatches(held: string, requested: string): boolean {
  const meets = held.endsWith('*') ? requested.startsWith(held.slice(0, -1)) : held === requested;
  return meets && held !== '' && isWellFormed(held);
}

/** Every held scope that `scopeMatches` the requested one, so that an index can be asked instead of scanned. */
export function scopesCovering(requested: string): string[] {
  const scopes = [requested, '*'];
  for (let at = 0; at < requested.length; at++) {
    if (requested[at] === ':' || requested[at] === '/') scopes.push(`${requested.slice(0, at + 1)}*`);
  }
  return /[*?]/.test(requested) ? [...new Set(scopes)].filter(isWellFormed) : scopes;
}

/** What follows `prefix` in a scope that names one thing. */
export function idIn(scope: string, prefix: string): string | undefined {
  return scope.startsWith(prefix) && !scope.endsWith('*') ? scope.slice(prefix.length) : undefined;
}

/** `folders` for `folders:uid:a`. */
export function kindOf(scope: string): string {
  return scope.split(':', 1)[0] ?? '';
}

/** Grafana's check when a role is saved. It lets through some scopes that can never match. */
export function isAcceptedScope(scope: string, prefixes: readonly string[]): boolean {
  if (prefixes.length === 0 || scope === '') return prefixes.length === 0 && scope === '';
  return scope === '*' || prefixes.some((prefix) => scope.startsWith(prefix) || scope === `${kindOf(prefix)}:*`);
}
