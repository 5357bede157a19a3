import { resourceScope } from '../../catalog/resource-kinds';
import { scopeMatches } from '../../catalog/scope';
import { isOfUnnamedTeam } from '../../model/label-rules';
import type { LabelRule, Resource } from '../../model/model';
import { principalKind, type PrincipalKey } from '../../model/principal';
import { getOrAdd } from '../../support/collections';
import type { OrgAccess } from './org-access';

// A person sees what any rule of any of their teams selects, and everything where none of their teams has one.

export const QUERY_ACTION = 'datasources:query';

const filtered = new WeakMap<OrgAccess, readonly Resource[]>();

/** The data sources with label rules, or those of them that a held scope covers. */
export function filteredDataSources(access: OrgAccess, scope = '*'): Resource[] {
  const all = getOrAdd(filtered, access, () =>
    access.organization.resources.filter(({ labelRules }) => labelRules?.length),
  );
  return all.filter((each) => scopeMatches(scope, resourceScope(each)));
}

export function rulesBinding(access: OrgAccess, key: PrincipalKey, { labelRules = [] }: Resource): LabelRule[] {
  const holders = access.holdersFor(key);
  return labelRules.filter(({ team }) => holders.includes(team));
}

/** Whether it is, or is in, a team that a rule with an unfamiliar uid may be for. */
export function mayBeBound(access: OrgAccess, key: PrincipalKey, { labelRules = [] }: Resource): boolean {
  const hasUnknownUid = (holder: PrincipalKey): boolean =>
    principalKind(holder) === 'team' && access.directory.principals.get(holder)?.uid === undefined;
  return labelRules.some(isOfUnnamedTeam) && access.holdersFor(key).some(hasUnknownUid);
}

export function isUnbound(access: OrgAccess, key: PrincipalKey, dataSource: Resource): boolean {
  return rulesBinding(access, key, dataSource).length === 0 && !mayBeBound(access, key, dataSource);
}
