import { isAnyOther } from '../../access/audit/resource-tree';
import type { RightPath } from '../../access/audit/right';
import type { OrgAccess } from '../../access/engine/org-access';
import { resourceNamedBy } from '../../catalog/resource-kinds';

/** Where a path's permissions are held: `folder Payments`, `every folder`. */
export function describePlace({ directory }: OrgAccess, { scope, isScopeIgnored }: RightPath): string {
  if (scope === '') return 'the whole organization';
  const named = resourceNamedBy(scope);
  const place = named && isAnyOther(named) ? `each new ${named.kind}` : directory.describeScope(scope);
  return isScopeIgnored ? `${place}, which counts everywhere` : place;
}
