import { permissionKey, type Permission } from '../../catalog/permission';
import type { ResourceName } from '../../catalog/resource-kinds';
import { scopeMatches, scopesCovering } from '../../catalog/scope';
import type { PrincipalKey } from '../../model/principal';
import { getOrAdd } from '../../support/collections';
import { hasUnknown } from '../../support/unknown';

// Most holders have little, and an index for each would take more memory than the rest of a synthesis.
const MOST_SCANNED = 40;

export type Origin =
  | { readonly kind: 'basic role' | 'role'; readonly role: string }
  | { readonly kind: 'grant'; readonly resource: ResourceName; readonly level: string }
  | { readonly kind: 'membership'; readonly team: PrincipalKey; readonly level: 'Member' | 'Admin' };

/** A role or a grant in the hands of one holder. */
export interface PermissionSource {
  readonly holder: PrincipalKey;
  readonly origin: Origin;
  /** The origin as a key; see `viaKey`. */
  readonly via: string;
  /** `role custom:reporter`, `View on folder Payments`. */
  readonly label: string;
  readonly permissions: readonly Permission[];
  /** Grafana would grant it by itself. */
  readonly byDefault?: boolean;
  /** Not stated anywhere: Grafana's default, which somebody may have changed. */
  readonly assumed?: boolean;
}

export interface HeldPermission {
  readonly source: PermissionSource;
  readonly permission: Permission;
}

/** What one holder has directly, apart from its teams and its basic role. */
export class Holdings {
  readonly sources: PermissionSource[] = [];
  private unknowns?: readonly HeldPermission[];
  private indexes?: { byAction: Map<string, HeldPermission[]>; byKey: Map<string, HeldPermission[]> };

  all(isWanted: (permission: Permission) => boolean = () => true): HeldPermission[] {
    const found: HeldPermission[] = [];
    for (const source of this.sources) {
      for (const permission of source.permissions) if (isWanted(permission)) found.push({ source, permission });
    }
    return found;
  }

  /** Those with an action that is not known. */
  unknownSources(): PermissionSource[] {
    return [
      ...new Set(
        this.withUnknowns()
          .filter(({ permission }) => hasUnknown(permission.action))
          .map(({ source }) => source),
      ),
    ];
  }

  onUnknownScopes(action: string): HeldPermission[] {
    return this.withUnknowns().filter(({ permission }) => permission.action === action);
  }

  /** Those whose action or scope has a value that is not known until apply. */
  withUnknowns(): readonly HeldPermission[] {
    return (this.unknowns ??= this.all(({ action, scope }) => hasUnknown(action) || hasUnknown(scope)));
  }

  has(action: string): boolean {
    if (!this.isSmall()) return this.index().byAction.has(action);
    return this.sources.some(({ permissions }) => permissions.some((permission) => permission.action === action));
  }

  withAction(action: string): readonly HeldPermission[] {
    if (this.isSmall()) return this.all((permission) => permission.action === action);
    return this.index().byAction.get(action) ?? [];
  }

  /** Those that meet any of the scopes. With no scope to meet, holding the action at all is enough. */
  matching(action: string, scopes: readonly string[]): readonly HeldPermission[] {
    const candidates = this.withAction(action);
    if (scopes.length === 0) return candidates;
    if (candidates.length <= MOST_SCANNED) {
      return candidates.filter(({ permission }) => scopes.some((scope) => scopeMatches(permission.scope, scope)));
    }
    const covering = new Set(scopes.flatMap(scopesCovering));
    return [...covering].flatMap((scope) => this.index().byKey.get(permissionKey({ action, scope })) ?? []);
  }

  private isSmall(): boolean {
    if (this.indexes || this.sources.length > MOST_SCANNED) return false;
    return this.sources.reduce((sum, { permissions }) => sum + permissions.length, 0) <= MOST_SCANNED;
  }

  private index(): NonNullable<Holdings['indexes']> {
    if (this.indexes) return this.indexes;
    const indexes = { byAction: new Map<string, HeldPermission[]>(), byKey: new Map<string, HeldPermission[]>() };
    for (const held of this.all()) {
      getOrAdd(indexes.byAction, held.permission.action, () => []).push(held);
      getOrAdd(indexes.byKey, permissionKey(held.permission), () => []).push(held);
    }
    return (this.indexes = indexes);
  }
}
