import type { Permission } from '../../catalog/permission';
import { ANONYMOUS, peopleIn, principalKind, principalScope, type PrincipalKey } from '../../model/principal';
import { getOrAdd, sortedUnique } from '../../support/collections';
import { HolderIndex } from '../engine/holder-index';
import type { OrgAccess } from '../engine/org-access';
import type { Requirement } from '../engine/requirements';
import { actionsOn } from './openings';

const ADMINS: readonly PrincipalKey[] = ['basic:Admin', 'basic:Grafana Admin'];

/** Everybody but the listed principals, the admins, and the people in them. */
export class Outsiders {
  private readonly insiders: ReadonlySet<PrincipalKey>;
  private readonly index: HolderIndex;
  private readonly answers = new Map<PrincipalKey, boolean>();

  constructor(
    private readonly access: OrgAccess,
    readonly listed: readonly PrincipalKey[],
  ) {
    this.insiders = new Set([...listed, ...ADMINS]);
    this.index = HolderIndex.of(access);
  }

  /** A disabled account is nobody. Anonymous visitors are outsiders whoever is listed. */
  has(key: PrincipalKey): boolean {
    return getOrAdd(this.answers, key, () => {
      const holders = this.access.holdersFor(key);
      return holders.length > 0 && (key === ANONYMOUS || !holders.some((holder) => this.insiders.has(holder)));
    });
  }

  /** Those who hold a part of the requirement, themselves or through a team. */
  holdingPartOf(requirement: Requirement): PrincipalKey[] {
    return this.withMembers(this.openParts(requirement).flatMap((permission) => this.holdersOf(permission)));
  }

  /** The permissions of the ways that all outsiders together could take. Most ways lack a part that none of them has. */
  private openParts(requirement: Requirement): Permission[] {
    if ('action' in requirement) return this.holdersOf(requirement).some((key) => this.has(key)) ? [requirement] : [];
    if ('any' in requirement) return requirement.any.flatMap((way) => this.openParts(way));
    const parts = requirement.all.map((part) => this.openParts(part));
    return parts.some((permissions) => permissions.length === 0) ? [] : parts.flat();
  }

  holdingDirectly(permissions: readonly Permission[]): PrincipalKey[] {
    return sortedUnique(permissions.flatMap((each) => this.holdersOf(each))).filter((key) => this.has(key));
  }

  /** Every action that anybody holds, insiders too. */
  heldActions(): string[] {
    return this.index.actions();
  }

  /** Those who may turn out to hold one of them. */
  possiblyHolding(permissions: readonly Permission[]): PrincipalKey[] {
    const holders = permissions.flatMap((permission) => this.index.possibleHoldersOf(permission));
    return sortedUnique(this.withAnonymous([...holders, ...this.index.ofUnknownActions])).filter((key) =>
      this.has(key),
    );
  }

  private holdersOf(permission: Permission): PrincipalKey[] {
    return this.withAnonymous(this.index.holdersOf(permission));
  }

  private withAnonymous(holders: PrincipalKey[]): PrincipalKey[] {
    const role = this.access.directory.principals.get(ANONYMOUS)?.basicRole;
    return role && holders.includes(`basic:${role}`) ? [...holders, ANONYMOUS] : holders;
  }

  private withMembers(holders: readonly PrincipalKey[]): PrincipalKey[] {
    const people = [...new Set(holders)].flatMap((key) => [
      key,
      ...peopleIn(this.access.directory.principals.get(key)),
    ]);
    return sortedUnique(people).filter((key) => this.has(key));
  }
}

/** Any of these lets its holder join the team, or act as the service account, and so stop being an outsider. */
export function permissionsToBecome(
  access: OrgAccess,
  principal: { readonly key: PrincipalKey; readonly id?: string },
): Permission[] {
  const kind = principalKind(principal.key);
  if (kind !== 'team' && kind !== 'service-account') return [];
  const scope = principalScope(principal);
  return actionsOn(access, kind === 'team' ? kind : 'service account').map((action) => ({ action, scope }));
}
