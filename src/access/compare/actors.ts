import { principalKind, principalScope, type PrincipalKey } from '../../model/principal';
import { scopeMatches } from '../../catalog/scope';
import { getOrAdd, groupBy } from '../../support/collections';
import type { HeldPermission } from '../engine/holdings';
import type { OrgAccess } from '../engine/org-access';
import { actionsOf } from '../risk/sensitive-actions';

const ACTIONS = actionsOf('actAsServiceAccount', 'changeServiceAccountPermissions');
/** They can act as every account, so naming them would say nothing. */
const ADMINS: readonly PrincipalKey[] = ['basic:Admin', 'basic:Grafana Admin'];

const heldByAccess = new WeakMap<OrgAccess, ReadonlyMap<string, HeldPermission[]>>();

/** Those who can make a token for the account, or for an account that can, and so on. */
export function actorsOf(access: OrgAccess, account: PrincipalKey): PrincipalKey[] {
  if (principalKind(account) !== 'service-account') return [];
  const byScope = getOrAdd(heldByAccess, access, () =>
    groupBy(
      access
        .principals()
        .filter((holder) => !ADMINS.includes(holder))
        .flatMap((holder) => ACTIONS.flatMap((action) => access.directly(holder).withAction(action))),
      ({ permission: { scope } }) => (scope.endsWith('*') ? '*' : (access.directory.principalAt(scope)?.key ?? scope)),
    ),
  );
  const found = new Set([account]);
  for (const each of found) {
    const principal = principalKind(each) === 'service-account' ? access.directory.principals.get(each) : undefined;
    if (!principal) continue;
    const wide = (byScope.get('*') ?? []).filter(({ permission }) =>
      scopeMatches(permission.scope, principalScope(principal)),
    );
    for (const { source } of [...(byScope.get(each) ?? []), ...wide]) found.add(source.holder);
  }
  return [...found].slice(1).sort();
}
