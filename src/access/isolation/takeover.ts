import type { Permission } from '../../catalog/permission';
import { principalKind, principalScope, type PrincipalKey } from '../../model/principal';
import { actionsOf } from '../risk/sensitive-actions';

/** Any of these lets its holder join the team, or act as the service account. */
export function permissionsToBecome(principal: { readonly key: PrincipalKey; readonly id?: string }): Permission[] {
  const on = (actions: string[]): Permission[] =>
    actions.map((action) => ({ action, scope: principalScope(principal) }));
  const kind = principalKind(principal.key);
  if (kind === 'team') return on(actionsOf('changeTeamMembers'));
  return kind === 'service-account' ? on(actionsOf('actAsServiceAccount', 'changeServiceAccountPermissions')) : [];
}
