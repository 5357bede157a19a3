import { levelsOf } from '../../../catalog/levels';
import { kindOf } from '../../../catalog/scope';
import type { Call } from '../http/router';
import { lineageOf, loginOf, scopeOf, scopesReaching, type Holder, type Resource, type Role } from '../store/entities';
import { basicRoleBehind } from './role-rules';

interface Row {
  readonly holder: Holder;
  readonly level: string;
  readonly roleName: string;
  readonly isManaged: boolean;
  readonly isInherited: boolean;
}

/** Who has which level: set on the resource, then inherited from its folders, then given by a role. */
export function permissionRows(call: Call, resource: Resource): object[] {
  const { caller, store } = call;
  const fromRoles = store.isLicensed ? roleRows(call, resource) : unlicensedRows(call);
  // Teams are hidden in every edition, and users and accounts only under a licence.
  return [...managedRows(resource), ...fromRoles]
    .filter(({ holder }) => (holder.kind !== 'team' && !store.isLicensed) || caller.canSee(holder))
    .map(({ holder, level, ...origin }, index) => ({
      id: index + 1,
      ...origin,
      ...holderJson(holder),
      isServiceAccount: holder.kind === 'service account',
      permission: level,
      actions: store.actionsAt(resource.kind, level),
    }));
}

function managedRows(resource: Resource): Row[] {
  return lineageOf(resource).flatMap((source) =>
    [...source.grants].map(([holder, level]) => ({
      holder,
      level,
      roleName: managedRoleName(holder),
      isManaged: true,
      isInherited: source !== resource,
    })),
  );
}

function roleRows(call: Call, resource: Resource): Row[] {
  const scopes = scopesReaching(resource);
  const roles = new Set(scopes.flatMap(withWildcards).flatMap((scope) => [...call.store.roles.naming(scope)]));
  return [...roles].flatMap((role) => {
    const levelOn = (asked: readonly string[]): string | undefined =>
      levelsOf(resource.kind).findLast((level) =>
        call.store.actionsAt(resource.kind, level).every((action) => role.permissions.allows(action, asked)),
      );
    const holders = holdersOf(call, role);
    const level = holders.length > 0 ? levelOn(scopes) : undefined;
    if (level === undefined) return [];
    const isInherited = levelOn([scopeOf(resource)]) !== level;
    return holders.map((holder) => ({ holder, level, roleName: role.name, isManaged: false, isInherited }));
  });
}

function unlicensedRows({ organization }: Call): Row[] {
  const holder = organization.directory.find('basic:Admin');
  return holder ? [{ holder, level: 'Admin', roleName: '', isManaged: false, isInherited: false }] : [];
}

function withWildcards(scope: string): string[] {
  return [scope, `${scope.slice(0, scope.lastIndexOf(':'))}:*`, `${kindOf(scope)}:*`, '*'];
}

function holdersOf({ organization: { directory } }: Call, role: Role): Holder[] {
  const basic = basicRoleBehind(role);
  const holder = basic && directory.find(`basic:${basic}`);
  return holder ? [holder] : directory.holdersOf(role);
}

function managedRoleName(holder: Holder): string {
  if (holder.kind === 'basic') return `managed:builtins:${holder.name.toLowerCase()}:permissions`;
  return `managed:${holder.kind === 'team' ? 'teams' : 'users'}:${holder.id}:permissions`;
}

function holderJson(holder: Holder): object {
  if (holder.kind === 'basic') return { builtInRole: holder.name };
  if (holder.kind === 'team') return { teamId: holder.id, teamUid: holder.uid, team: holder.name };
  return { userId: holder.id, userUid: holder.uid, userLogin: loginOf(holder) };
}
