import { permissionKey, type Permission } from '../catalog/permission';
import { scopesCovering } from '../catalog/scope';
import type { PrincipalKey } from '../model/principal';
import { getOrAdd } from '../support/collections';
import { hasUnknown } from '../support/unknown';

/** A role or a grant in the hands of one holder. */
export interface Source {
  readonly holder: PrincipalKey;
  /** See `viaKey`. */
  readonly via: string;
  /** `role custom:reporter`, `View on folder Payments`. */
  readonly label: string;
  readonly permissions: readonly Permission[];
  /** Grafana would grant it by itself. */
  readonly byDefault?: boolean;
  /** Not stated anywhere: Grafana's default, which somebody may have changed. */
  readonly assumed?: boolean;
}

export interface Held {
  readonly source: Source;
  readonly permission: Permission;
}

/** What one holder has directly, apart from its teams and its basic role. Indexed on first use. */
export class Holdings {
  readonly sources: Source[] = [];
  private indexes?: { byAction: Map<string, Held[]>; byKey: Map<string, Held[]> };

  all(): Held[] {
    return this.sources.flatMap((source) => source.permissions.map((permission) => ({ source, permission })));
  }

  unknownSources(): Source[] {
    return this.sources.filter(({ permissions }) => permissions.some(({ action }) => hasUnknown(action)));
  }

  withAction(action: string): readonly Held[] {
    return this.index().byAction.get(action) ?? [];
  }

  /** Those that meet any of the scopes. With no scope to meet, holding the action at all is enough. */
  matching(action: string, scopes: readonly string[]): readonly Held[] {
    const { byAction, byKey } = this.index();
    if (scopes.length === 0 || !byAction.has(action)) return this.withAction(action);
    const covering = new Set(scopes.flatMap(scopesCovering));
    return [...covering].flatMap((scope) => byKey.get(permissionKey({ action, scope })) ?? []);
  }

  private index(): NonNullable<Holdings['indexes']> {
    if (this.indexes) return this.indexes;
    const indexes = { byAction: new Map<string, Held[]>(), byKey: new Map<string, Held[]>() };
    for (const held of this.all()) {
      getOrAdd(indexes.byAction, held.permission.action, () => []).push(held);
      getOrAdd(indexes.byKey, permissionKey(held.permission), () => []).push(held);
    }
    return (this.indexes = indexes);
  }
}
