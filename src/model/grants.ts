import { RESOURCE_KINDS, type ResourceKind } from '../catalog/resource-kinds';
import type { Grant, Resource } from './model';

/** What Grafana itself grants on a new resource that is in no folder. */
export function defaultGrants(kind: ResourceKind): Grant[] {
  return Object.entries(RESOURCE_KINDS[kind].defaultLevels).map(([role, level]) => ({
    holder: `basic:${role}`,
    level,
    byDefault: true,
  }));
}

export function isDefaultGrant(kind: ResourceKind, { holder, level }: Grant): boolean {
  return defaultGrants(kind).some((grant) => grant.holder === holder && grant.level === level);
}

/** The default grants that it surely got when it was made. What lives in a folder gets them only at the top. */
export function unconditionalDefaults(kind: ResourceKind): Grant[] {
  return RESOURCE_KINDS[kind].livesInFolder ? [] : defaultGrants(kind);
}

/** Whether a deploy writes its permission list. An empty list counts where it is the whole one. */
export function hasGrantList({ grants, exclusive }: Resource): boolean {
  return exclusive || grants.length > 0;
}
