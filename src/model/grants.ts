import { DEFAULT_LEVELS } from '../catalog/levels';
import type { Grant, Resource } from './model';

export type KindWithDefaults = keyof typeof DEFAULT_LEVELS;

/** What Grafana itself grants on a new top-level folder or data source. */
export function defaultGrants(kind: KindWithDefaults): Grant[] {
  return Object.entries(DEFAULT_LEVELS[kind]).map(([role, level]) => ({
    holder: `basic:${role}`,
    level,
    byDefault: true,
  }));
}

export function isDefaultGrant(kind: KindWithDefaults, { holder, level }: Grant): boolean {
  return defaultGrants(kind).some((grant) => grant.holder === holder && grant.level === level);
}

/** Whether a deploy writes its permission list. An empty list counts where it is the whole one. */
export function hasGrantList({ grants, exclusive }: Resource): boolean {
  return exclusive || grants.length > 0;
}
