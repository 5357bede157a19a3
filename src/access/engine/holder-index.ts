import { permissionKey, type Permission } from '../../catalog/permission';
import { scopesCovering } from '../../catalog/scope';
import type { PrincipalKey } from '../../model/principal';
import { getOrAdd } from '../../support/collections';
import { hasUnknown } from '../../support/unknown';
import { defaultsOfUnmentioned } from './evaluate';
import type { OrgAccess } from './org-access';

const DEFAULT_HOLDERS: readonly PrincipalKey[] = ['basic:Viewer', 'basic:Editor'];

const indexes = new WeakMap<OrgAccess, HolderIndex>();

/** Finds who holds a permission directly, so that a question about one folder need not ask every principal. */
export class HolderIndex {
  private readonly byAction = new Map<string, Set<PrincipalKey>>();
  private readonly byPermission = new Map<string, Set<PrincipalKey>>();
  private readonly byActionOnUnknown = new Map<string, Set<PrincipalKey>>();
  /** They hold a role that may allow anything. */
  readonly ofUnknownActions = new Set<PrincipalKey>();

  private constructor(private readonly access: OrgAccess) {
    for (const holder of access.principals()) {
      const addTo = (index: Map<string, Set<PrincipalKey>>, key: string): unknown =>
        getOrAdd(index, key, () => new Set()).add(holder);
      for (const { permission } of access.directly(holder).all()) {
        if (hasUnknown(permission.action)) this.ofUnknownActions.add(holder);
        if (hasUnknown(permission.scope)) addTo(this.byActionOnUnknown, permission.action);
        addTo(this.byAction, permission.action);
        addTo(this.byPermission, permissionKey(permission));
      }
    }
  }

  static of(access: OrgAccess): HolderIndex {
    return getOrAdd(indexes, access, () => new HolderIndex(access));
  }

  /** Those whose own permissions allow it. */
  holdersOf(asked: Permission): PrincipalKey[] {
    const { action, scope } = asked;
    const byDefault = DEFAULT_HOLDERS.filter((key) => defaultsOfUnmentioned(this.access, key, asked).length > 0);
    if (scope === '') return [...(this.byAction.get(action) ?? []), ...byDefault];
    const covering = this.access.directory.resolve(scope).flatMap(scopesCovering);
    return covering
      .flatMap((held) => [...(this.byPermission.get(permissionKey({ action, scope: held })) ?? [])])
      .concat(byDefault);
  }

  /** Every action that anybody holds. */
  actions(): string[] {
    return [...this.byAction.keys()];
  }

  /** Those whose own permissions may turn out to allow it, once every value is known. */
  possibleHoldersOf({ action, scope }: Permission): PrincipalKey[] {
    const isUnknown = this.access.directory.resolve(scope).some(hasUnknown);
    return [...((isUnknown ? this.byAction : this.byActionOnUnknown).get(action) ?? [])];
  }
}
