import type { Permission } from '../../../catalog/permission';
import { isWildcard, scopeMatches } from '../../../catalog/scope';
import { getOrAdd } from '../../../support/collections';

interface HeldScopes {
  readonly all: Set<string>;
  readonly wildcards: Set<string>;
}

/** Permissions indexed by action, so that a check costs the same however many single resources are named. */
export class PermissionSet implements Iterable<Permission> {
  private readonly byAction = new Map<string, HeldScopes>();

  constructor(permissions: Iterable<Permission> = []) {
    for (const permission of permissions) this.add(permission);
  }

  add({ action, scope }: Permission): void {
    const held = getOrAdd(this.byAction, action, () => ({ all: new Set<string>(), wildcards: new Set<string>() }));
    held.all.add(scope);
    if (isWildcard(scope)) held.wildcards.add(scope);
  }

  /** The exact pair. */
  has({ action, scope }: Permission): boolean {
    return this.byAction.get(action)?.all.has(scope) ?? false;
  }

  /** One matching scope is enough. With none asked for, so is holding the action at all. */
  allows(action: string, scopes: readonly string[]): boolean {
    const held = this.byAction.get(action);
    if (!held || scopes.length === 0) return held !== undefined;
    return scopes.some(
      (scope) =>
        (held.all.has(scope) && scopeMatches(scope, scope)) ||
        [...held.wildcards].some((wildcard) => scopeMatches(wildcard, scope)),
    );
  }

  *[Symbol.iterator](): Iterator<Permission> {
    for (const [action, { all }] of this.byAction) for (const scope of all) yield { action, scope };
  }
}
