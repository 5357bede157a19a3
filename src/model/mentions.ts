import { DASHBOARD_SCOPE, idIn } from '../catalog/scope';
import { hasUnknown } from '../support/unknown';
import type { AccessModel } from './model';

/** The uids, where known before a deploy, of the dashboards that the models refer to or grant on. */
export function mentionedDashboards(...models: readonly AccessModel[]): Set<string> {
  const resources = models.flatMap(({ organizations }) => organizations).flatMap((each) => each.resources);
  return new Set(resources.filter(({ kind, uid }) => kind === 'dashboard' && !hasUnknown(uid)).map(({ uid }) => uid));
}

/** The uids of the single dashboards that the scopes name. */
export function dashboardsIn(scopes: readonly (string | undefined)[]): Set<string> {
  const uids = scopes.flatMap((scope = '') => idIn(scope, DASHBOARD_SCOPE) ?? []);
  // Anything else is no uid, and would not be one part of a path.
  return new Set(uids.filter((uid) => /^[\w-]+$/.test(uid)));
}
