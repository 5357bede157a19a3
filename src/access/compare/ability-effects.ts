import { FOLDER_SCOPE, GENERAL_FOLDER, idIn, isWildcard } from '../../catalog/scope';
import type { PrincipalKey } from '../../model/principal';
import { getOrAdd } from '../../support/collections';
import { ABILITIES, ANY_FOLDER, type AbilityId } from '../abilities/abilities';
import { completingBasicRoles, meets } from '../engine/evaluate';
import type { HeldPermission } from '../engine/holdings';
import type { OrgAccess } from '../engine/org-access';
import type { Requirement } from '../engine/requirements';
import type { AbilityEffect } from './change';

// A row names a few folders. The exact permissions are complete without them.
const MOST_FOLDERS = 25;
const OF_ABILITIES = /^(folders|dashboards|alert)\b/;

/** The abilities that a principal has in `to` and lacks in `from`, because of some of its permissions. */
export class AbilityEffects {
  private readonly requirements = new Map<string, [AbilityId, Requirement][]>();

  constructor(
    private readonly from: OrgAccess,
    private readonly to: OrgAccess,
  ) {}

  of(principal: PrincipalKey, effects: readonly HeldPermission[]): AbilityEffect[] {
    const { from, to } = this;
    const relevant = effects.filter(({ permission }) => OF_ABILITIES.test(permission.action));
    const sources = new Set(relevant.map(({ source }) => source.via));
    const isOwn = ({ source }: HeldPermission): boolean => sources.has(source.via);
    const isOwnOrOld = (held: HeldPermission): boolean =>
      isOwn(held) || from.allows(held.source.holder, held.permission.action, held.permission.scope);
    const found: AbilityEffect[] = [];
    const everywhere = new Set<string>();
    for (const uid of this.foldersTouched(principal, relevant)) {
      const folder = uid === ANY_FOLDER ? undefined : to.directory.titleOf({ kind: 'folder', uid });
      for (const [ability, requirement] of this.requirementsIn(uid)) {
        // Where only the other permissions are enough, another change of the same deploy gives it.
        const gains = (...together: PrincipalKey[]): boolean =>
          meets(to, together, requirement) &&
          !meets(from, together, requirement) &&
          (meets(to, together, requirement, isOwnOrOld) || !meets(to, together, requirement, (held) => !isOwn(held)));
        const withBasicRoles = completingBasicRoles(to, principal, requirement).filter((role) =>
          gains(principal, `basic:${role}`),
        );
        const key = [ability, ...withBasicRoles].join();
        if (everywhere.has(key) || (withBasicRoles.length === 0 && !gains(principal))) continue;
        if (uid === ANY_FOLDER) everywhere.add(key);
        found.push({ ability, folder, withOtherRights: !meets(to, [principal], requirement, isOwn), withBasicRoles });
      }
    }
    return found;
  }

  /** A permission on all folders completes an ability wherever the principal holds the rest of it. */
  private foldersTouched(principal: PrincipalKey, effects: readonly HeldPermission[]): string[] {
    const isBroad = effects.some(({ permission: { scope } }) => scope === '' || isWildcard(scope));
    const held = isBroad
      ? this.to.holdersFor(principal).flatMap((holder) => this.to.directly(holder).withAction('folders:read'))
      : [];
    const named = new Set(
      [...effects, ...held].flatMap(({ permission }) => idIn(permission.scope, FOLDER_SCOPE) ?? []),
    );
    named.delete(GENERAL_FOLDER);
    return [...(isBroad ? [ANY_FOLDER] : []), ...[...named].slice(0, MOST_FOLDERS)];
  }

  private requirementsIn(folder: string): [AbilityId, Requirement][] {
    return getOrAdd(this.requirements, folder, () =>
      ABILITIES.map(({ id, requirement }) => [id, requirement(folder, this.to.catalog)]),
    );
  }
}
