import type { Ability } from '../../access/abilities/abilities';
import { describeAbility } from '../../access/abilities/resource-abilities';
import { isAnyOther } from '../../access/audit/resource-tree';
import type { RightPath } from '../../access/audit/right';
import type { OrgAccess } from '../../access/engine/org-access';
import { resourceNamedBy, type ResourceKind } from '../../catalog/resource-kinds';

/** Where a path's permissions are held: `folder Payments`, `every folder`. */
export function describePlace({ directory }: OrgAccess, { scope, isScopeIgnored }: RightPath): string {
  if (scope === '') return 'the whole organization';
  const named = resourceNamedBy(scope);
  const place = named && isAnyOther(named) ? `each new ${named.kind}` : directory.describeScope(scope);
  return isScopeIgnored ? `${place}, which counts everywhere` : place;
}

/** `read alert rules in a folder`, `query a data source`. The verb is that of the heading, which is what people search for. */
export function describeAbilitySomewhere(kind: ResourceKind, ability: Ability<string>): string {
  const verb = ability.name.toLowerCase().replace(` ${ability.object}`, '');
  return describeAbility({ ...ability, verb }, `a ${kind}`);
}
