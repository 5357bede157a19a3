import type { Permission } from '../../catalog/permission';
import { ALL_RESOURCE_KINDS, isBuiltIn, resourceNamedBy, type ResourceKind } from '../../catalog/resource-kinds';
import { scopesCovering } from '../../catalog/scope';
import { groupBy } from '../../support/collections';
import { unknownValue } from '../../support/unknown';
import type { Ability } from '../abilities/abilities';
import { abilitiesOf } from '../abilities/resource-abilities';
import type { OrgAccess } from '../engine/org-access';
import { isMet, permissionsIn } from '../engine/requirements';

const ANY = unknownValue('any');

/** The abilities that these permissions give by themselves, on at least one resource. */
export function abilitiesGivenBy(
  { catalog, directory }: OrgAccess,
  permissions: readonly Permission[],
): { kind: ResourceKind; ability: Ability<string> }[] {
  const scopesOf = new Map(
    [...groupBy(permissions, ({ action }) => action)].map(([action, same]) => [
      action,
      new Set(same.map(({ scope }) => scope)),
    ]),
  );
  const allows = (action: string, scope: string): boolean => {
    const held = scopesOf.get(action);
    if (!held || scope === '') return held !== undefined;
    return directory.resolve(scope).some((each) => scopesCovering(each).some((covering) => held.has(covering)));
  };
  const named = [...new Set(permissions.map(({ scope }) => scope))].flatMap((scope) => resourceNamedBy(scope) ?? []);
  return ALL_RESOURCE_KINDS.flatMap((kind) => {
    const uids = [ANY, ...named.filter((name) => name.kind === kind && !isBuiltIn(name)).map(({ uid }) => uid)];
    return abilitiesOf(kind)
      .filter(({ requirement }) => uids.some((uid) => isMet(requirement(uid, catalog), allows)))
      .map((ability) => ({ kind, ability }));
  });
}

/** The actions that have a part in any ability. What other actions allow is in no table of rights. */
export function actionsOfAbilities({ catalog }: OrgAccess): Set<string> {
  const requirements = ALL_RESOURCE_KINDS.flatMap(abilitiesOf).map(({ requirement }) => requirement(ANY, catalog));
  return new Set(requirements.flatMap(permissionsIn).map(({ action }) => action));
}
