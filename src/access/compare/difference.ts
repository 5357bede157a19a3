import { basicRoleName } from '../../catalog/names';
import { permissionKey, type Permission } from '../../catalog/permission';
import { FOLDER_SCOPE, idIn, isWellFormed } from '../../catalog/scope';
import { basicRoleOf, type PrincipalKey } from '../../model/principal';
import { getOrAdd, groupBy } from '../../support/collections';
import type { HeldPermission, PermissionSource } from '../engine/holdings';
import type { OrgAccess } from '../engine/org-access';
import { scopesAround, type Move } from './moves';

/** A permission that is gained or lost. With a `move`, one that was held all along and now reaches what moved. */
export interface Effect extends HeldPermission {
  readonly move?: Move;
}

interface Arrival {
  readonly move: Move;
  /** The scopes that reached it in `from`. */
  readonly earlierScopes: readonly string[];
}

/** What principals can do in `to` and cannot in `from`. Losses are the same question the other way round. */
export class Difference {
  private readonly additions = new Map<PrincipalKey, HeldPermission[]>();
  private readonly addedPermissions = new WeakMap<
    readonly Permission[],
    WeakMap<readonly Permission[], Permission[]>
  >();
  /** For each folder's scope in `to`, what has moved under it. */
  private readonly arrivals = new Map<string, Arrival[]>();

  /** `isReversed`: `to` is the earlier side, so each of the `moves` goes backwards. */
  constructor(
    private readonly from: OrgAccess,
    private readonly to: OrgAccess,
    moves: readonly Move[],
    isReversed = false,
  ) {
    for (const move of moves) {
      const [was, is] = isReversed ? (['to', 'from'] as const) : (['from', 'to'] as const);
      const own = move.scope === undefined || move.former ? [] : [move.scope];
      const earlierScopes = [...own, ...scopesAround(from, move, was)];
      for (const scope of scopesAround(to, move, is))
        getOrAdd(this.arrivals, scope, () => []).push({ move, earlierScopes });
    }
  }

  /** With `isNewcomer`, somebody else had the principal's account in `from`, so that all it holds is new. */
  of(principal: PrincipalKey, isNewcomer = false): Effect[] {
    const earlier = new Set(isNewcomer ? [] : this.from.holdersFor(principal));
    const holders = this.to.holdersFor(principal);
    const candidates = holders.flatMap((holder) =>
      earlier.has(holder) ? this.addedTo(holder) : this.to.directly(holder).all(),
    );
    const added = candidates.filter(
      ({ permission }) => !this.wasAllowed(earlier, permission, this.earlierScopes(permission.scope)),
    );
    return this.arrivals.size === 0
      ? added
      : [...added, ...holders.flatMap((holder) => this.throughMoves(holder, earlier))];
  }

  /**
   * Whether some of what `source` adds is no gain only because of the defaults of the principal's basic role. A plan
   * that has not read that role cannot know that another stack, or a person, has not removed it there.
   */
  restsOnDefaults(principal: PrincipalKey, source: PermissionSource): boolean {
    const { source: input, target } = this.from.model;
    const holders = this.from.holdersFor(principal);
    const role = holders.map(basicRoleOf).find(Boolean);
    if (input !== 'plan' || !role || basicRoleOf(principal) || basicRoleOf(source.holder)) return false;
    if (target.roles?.some(({ name }) => name === basicRoleName(role))) return false;
    const all = new Set(holders);
    const others = new Set(holders.filter((holder) => !basicRoleOf(holder)));
    return source.permissions.some((permission) => {
      const scopes = this.earlierScopes(permission.scope);
      return this.wasAllowed(all, permission, scopes) && !this.wasAllowed(others, permission, scopes);
    });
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
    if (startsWith(before, after)) return [];
    return getOrAdd(
      getOrAdd(this.addedPermissions, after, () => new WeakMap()),
      before,
      () => {
        const keys = new Set(before.map(permissionKey));
        return after.filter((permission) => !keys.has(permissionKey(permission)));
      },
    );
  }

  private throughMoves(holder: PrincipalKey, earlier: ReadonlySet<PrincipalKey>): Effect[] {
    const reaching = this.to.directly(holder).all(({ scope }) => this.arrivals.has(scope));
    return reaching.flatMap(({ source, permission: { action, scope } }) =>
      (this.arrivals.get(scope) ?? []).flatMap(({ move, earlierScopes }) => {
        const permission = { action, scope: move.former ? scope : (move.scope ?? scope) };
        const reaches = move.actions?.some((start) => action.startsWith(start)) ?? true;
        const isNew = reaches && (earlierScopes.length === 0 || !this.wasAllowed(earlier, permission, earlierScopes));
        return isNew ? [{ source, permission, move }] : [];
      }),
    );
  }

  private wasAllowed(
    holders: ReadonlySet<PrincipalKey>,
    { action, scope }: Permission,
    scopes: readonly string[],
  ): boolean {
    for (const holder of holders) {
      const holdings = this.from.directly(holder);
      // A malformed scope matches nothing, not even itself. It is new only if it was not there.
      const isHeld = isWellFormed(scope)
        ? holdings.matching(action, scopes).length > 0
        : holdings.withAction(action).some((held) => held.permission.scope === scope);
      if (isHeld) return true;
    }
    return false;
  }

  /** A folder that `from` lacks is as accessible as the place where it appears: making an empty folder is no gain. */
  private earlierScopes(scope: string): string[] {
    const earlier = this.from.directory;
    const later = this.to.directory;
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

/** Both lists are sorted alike, so this tells cheaply that `part` adds nothing. */
export function startsWith(whole: readonly Permission[], part: readonly Permission[]): boolean {
  return (
    whole === part ||
    part.every(({ action, scope }, index) => action === whole[index]?.action && scope === whole[index].scope)
  );
}
