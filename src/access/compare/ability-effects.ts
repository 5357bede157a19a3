import type { Catalog } from '../../catalog/catalog';
import { FOLDER_SCOPE, GENERAL_FOLDER, idIn, isWildcard } from '../../catalog/scope';
import type { PrincipalKey } from '../../model/principal';
import { getOrAdd } from '../../support/collections';
import { ABILITIES, ANY_FOLDER, type AbilityId } from '../abilities/abilities';
import type { HeldPermission } from '../engine/holdings';
import type { OrgAccess } from '../engine/org-access';
import { isMet, type Requirement } from '../engine/requirements';
import type { AbilityEffect } from './change';

// A row names a few folders. The exact permissions are complete without them.
const MOST_FOLDERS = 25;
const OF_ABILITIES = /^(folders|dashboards|alert)\b/;

/** The abilities that a principal has in `to` and lacks in `from`, because of some of its permissions. */
export class AbilityEffects {
  private readonly requirements = new Map<string, Requirement[]>();

  constructor(
    private readonly from: OrgAccess,
    private readonly to: OrgAccess,
  ) {}

  of(principal: PrincipalKey, effects: readonly HeldPermission[]): AbilityEffect[] {
    const relevant = effects.filter(({ permission }) => OF_ABILITIES.test(permission.action));
    const sources = new Set(relevant.map(({ source }) => source.via));
    const isOwn = ({ source }: HeldPermission): boolean => sources.has(source.via);
    const found: AbilityEffect[] = [];
    const everywhere = new Set<AbilityId>();
    for (const folder of this.foldersTouched(principal, relevant)) {
      const [has, had] = [this.grantsIn(this.to, principal), this.grantsIn(this.from, principal)];
      this.requirementsIn(folder, this.to.catalog).forEach((requirement, index) => {
        const { id } = ABILITIES[index] as (typeof ABILITIES)[number];
        const meets = (grants: typeof has, isWanted?: typeof isOwn): boolean =>
          isMet(requirement, (action, scope) => grants(action, scope).some((held) => isWanted?.(held) ?? true));
        if (everywhere.has(id) || !meets(has) || meets(had)) return;
        const isAlone = meets(has, isOwn);
        // Otherwise another change of the same deploy gives it.
        if (!isAlone && meets(has, (held) => !isOwn(held))) return;
        if (folder === ANY_FOLDER) everywhere.add(id);
        const title = folder === ANY_FOLDER ? undefined : this.to.directory.titleOf({ kind: 'folder', uid: folder });
        found.push({ ability: id, folder: title, withOtherRights: !isAlone });
      });
    }
    return found;
  }

  /** Whether those of the principal who are Editors can now edit the folder's alert rules, although it alone cannot. */
  letsEditorsEditRules(principal: PrincipalKey, folder: string): boolean {
    const requirement = this.requirementsIn(folder, this.to.catalog)[
      ABILITIES.findIndex(({ id }) => id === 'edit-rules')
    ];
    const meets = (side: OrgAccess, ...holders: PrincipalKey[]): boolean =>
      requirement !== undefined &&
      isMet(requirement, (action, scope) => holders.some((each) => side.allows(each, action, scope)));
    const withEditor = (side: OrgAccess): boolean => meets(side, principal, 'basic:Editor');
    return (
      !meets(this.to, principal) && !meets(this.to, 'basic:Editor') && withEditor(this.to) && !withEditor(this.from)
    );
  }

  private grantsIn(side: OrgAccess, principal: PrincipalKey): (action: string, scope: string) => HeldPermission[] {
    const known = new Map<string, HeldPermission[]>();
    return (action, scope) => getOrAdd(known, `${action} ${scope}`, () => side.grantsOf(principal, action, scope));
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

  private requirementsIn(folder: string, catalog: Catalog): Requirement[] {
    return getOrAdd(this.requirements, folder, () => ABILITIES.map((ability) => ability.requirement(folder, catalog)));
  }
}
