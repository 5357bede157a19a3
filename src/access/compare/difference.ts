import { permissionKey, type Permission } from '../../catalog/permission';
import { FOLDER_SCOPE, idIn, isWellFormed } from '../../catalog/scope';
import type { PrincipalKey } from '../../model/principal';
import { getOrAdd, groupBy } from '../../support/collections';
import type { HeldPermission } from '../holdings';
import type { OrgAccess } from '../org-access';

/** What principals can do in `to` and cannot in `from`. Losses are the same question the other way round. */
export class Difference {
  private readonly additions = new Map<PrincipalKey, HeldPermission[]>();
  private readonly addedPermissions = new WeakMap<
    readonly Permission[],
    WeakMap<readonly Permission[], Permission[]>
  >();
  /** For each folder of `to`, those inside it that have another parent in `from`. */
  private readonly movedInto = new Map<string, string[]>();

  constructor(
    private readonly from: OrgAccess,
    private readonly to: OrgAccess,
  ) {
    for (const { uid, parent } of to.directory.folders.all()) {
      const earlier = from.directory.folders.get(uid);
      if (!earlier || (earlier.parent ?? null) === (parent ?? null)) continue;
      for (const ancestor of to.directory.folders.lineage(uid).slice(1))
        getOrAdd(this.movedInto, ancestor, () => []).push(uid);
    }
  }

  of(principal: PrincipalKey): HeldPermission[] {
    const earlier = new Set(this.from.holdersFor(principal));
    const holders = this.to.holdersFor(principal);
    const candidates = holders.flatMap((holder) =>
      earlier.has(holder) ? this.addedTo(holder) : this.to.directly(holder).all(),
    );
    const reached = this.movedInto.size === 0 ? [] : holders.flatMap((holder) => this.throughMoves(holder));
    return [...candidates, ...reached].filter(({ permission }) => !this.wasAllowed(earlier, permission));
  }

  /** Only what a holder's roles and grants gained can be new, which spares looking at the rest. */
  private addedTo(holder: PrincipalKey): HeldPermission[] {
    return getOrAdd(this.additions, holder, () => {
      const earlier = groupBy(this.from.directly(holder).sources, ({ via }) => via);
      return this.to.directly(holder).sources.flatMap((source) => {
        const counterpart = earlier.get(source.via)?.[0].permissions;
        const added = counterpart ? this.added(counterpart, source.permissions) : source.permissions;
        return added.map((permission) => ({ source, permission }));
      });
    });
  }

  private added(before: readonly Permission[], after: readonly Permission[]): readonly Permission[] {
    const isSame = (permission: Permission, index: number): boolean =>
      permission.action === before[index]?.action && permission.scope === before[index].scope;
    if (before === after || after.every(isSame)) return [];
    return getOrAdd(
      getOrAdd(this.addedPermissions, after, () => new WeakMap()),
      before,
      () => {
        const keys = new Set(before.map(permissionKey));
        return after.filter((permission) => !keys.has(permissionKey(permission)));
      },
    );
  }

  private throughMoves(holder: PrincipalKey): HeldPermission[] {
    return this.to
      .directly(holder)
      .all()
      .flatMap(({ source, permission: { action, scope } }) => {
        const moved = this.movedInto.get(idIn(scope, FOLDER_SCOPE) ?? '') ?? [];
        return moved.map((uid) => ({ source, permission: { action, scope: FOLDER_SCOPE + uid } }));
      });
  }

  private wasAllowed(holders: ReadonlySet<PrincipalKey>, { action, scope }: Permission): boolean {
    const scopes = this.earlierScopes(scope);
    for (const holder of holders) {
      const holdings = this.from.directly(holder);
      // A malformed scope matches nothing, not even itself. It is new only if it was not there.
      if (
        !isWellFormed(scope)
          ? holdings.withAction(action).some((held) => held.permission.scope === scope)
          : holdings.matching(action, scopes).length > 0
      ) {
        return true;
      }
    }
    return false;
  }

  /** A folder that `from` lacks is as accessible as the place where it appears: making an empty folder is no gain. */
  private earlierScopes(scope: string): string[] {
    const [earlier, later] = [this.from.directory, this.to.directory];
    const uid = idIn(scope, FOLDER_SCOPE);
    // Only a requested scope is resolved, so a held id or name is compared as it stands.
    if (uid === undefined) return /^\w+:(id|name):/.test(scope) ? [scope] : earlier.resolve(scope);
    const lineage = later.folders.lineage(uid);
    const existing = lineage.findIndex((each) => earlier.folders.get(each));
    const fresh = existing < 0 ? lineage : lineage.slice(0, existing);
    const old = existing < 0 ? [] : earlier.folders.lineage(lineage[existing] ?? uid);
    return [...fresh, ...old].map((each) => FOLDER_SCOPE + each);
  }
}
