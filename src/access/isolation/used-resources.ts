import { isBuiltIn, resourceNamedBy, type ResourceName } from '../../catalog/resource-kinds';
import { getOrAdd, sortedUnique } from '../../support/collections';
import type { OrgAccess } from '../engine/org-access';

export const USED_KINDS = ['contact point', 'policy tree', 'data source'] as const;

/** The uids of what a folder's rules use. Where a list is empty, every resource of the kind counts. */
export type UsedResources = Readonly<Record<(typeof USED_KINDS)[number], readonly string[]>>;

const indexes = new WeakMap<OrgAccess, Map<string, ResourceName[]>>();

/** Those that are `given`, and those that a role names which also names one of the folders, or one above them. */
export function usedResources(
  access: OrgAccess,
  folders: readonly string[],
  given: readonly ResourceName[] = [],
): UsedResources {
  const byFolder = getOrAdd(indexes, access, () => namedWithFolders(access));
  const reached = [...access.directory.folders.lineage(folders[0] ?? ''), ...folders];
  const named = [...given, ...reached.flatMap((uid) => byFolder.get(uid) ?? [])];
  const uidsOf = (kind: string): string[] =>
    sortedUnique(named.flatMap((each) => (each.kind === kind ? each.uid : [])));
  return {
    'contact point': uidsOf('contact point'),
    'policy tree': uidsOf('policy tree'),
    'data source': uidsOf('data source'),
  };
}

function namedWithFolders({ model, orgId }: OrgAccess): Map<string, ResourceName[]> {
  const byFolder = new Map<string, ResourceName[]>();
  for (const { permissions = [] } of model.roles.filter((role) => (role.orgId ?? orgId) === orgId)) {
    const named = sortedUnique(permissions.map(({ scope }) => scope)).flatMap((scope) => resourceNamedBy(scope) ?? []);
    // A role that only reads has such a data source for the history page, which says nothing of the rules.
    const writesRules = permissions.some(({ action }) => action === 'alert.rules:write');
    const isForHistory = ({ kind, uid }: ResourceName): boolean =>
      kind === 'data source' && !writesRules && model.historyDataSources.includes(uid);
    const used = named.filter((each) => each.kind !== 'folder' && !isBuiltIn(each) && !isForHistory(each));
    for (const { kind, uid } of named) if (kind === 'folder') getOrAdd(byFolder, uid, () => []).push(...used);
  }
  return byFolder;
}
