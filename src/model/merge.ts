import { groupBy, indexBy, sortedBy, sortedUnique } from '../support/collections';
import { hasUnknown } from '../support/unknown';
import { accountFinder, isAccount } from './accounts';
import {
  viaKey,
  type AccessModel,
  type Acknowledgement,
  type Grant,
  type HolderList,
  type MayBeMissing,
  type Organization,
  type Ownable,
  type Principal,
  type Resource,
} from './model';

/** Models with the same key describe the same Grafana. Without a known URL, each is taken for its own. */
export function serverKey({ url, name }: Pick<AccessModel, 'url' | 'name'>): string {
  if (url === undefined || hasUnknown(url) || !URL.canParse(url)) return name;
  const { origin, pathname } = new URL(url);
  return origin + pathname.replace(/\/+$/, '');
}

/** One model for each Grafana, however many stacks declare a part of it. Each part is merged within itself already. */
export function mergeByServer(parts: readonly AccessModel[]): AccessModel[] {
  const sorted = sortedBy(parts, ({ name }) => name);
  return [...groupBy(sorted, serverKey).values()].map((same) => (same.length === 1 ? same[0] : mergeModels(same)));
}

/** Joins parts of one Grafana, and within them each owned object with the references to it. Sorts everything. */
export function mergeModels(parts: readonly [AccessModel, ...AccessModel[]]): AccessModel {
  const [first] = parts;
  const all = <T>(listOf: (part: AccessModel) => readonly T[] | undefined): T[] =>
    parts.flatMap((p) => listOf(p) ?? []);
  const organizations = groupBy(
    all((part) => part.organizations),
    ({ id }) => id,
  );
  const merged = [...organizations.values()].map(mergeOrganizations).sort((a, b) => a.id - b.id);
  const target =
    parts.length === 1
      ? first.target
      : { ...first.target, actions: all((part) => part.target.actions), roles: all((part) => part.target.roles) };
  return {
    ...first,
    name: parts.map(({ name }) => name).join(' + '),
    origins: all((part) => part.origins),
    target,
    roles: mergeEach(
      all((part) => part.roles),
      ({ orgId, name }) => `${orgId ?? ''} ${name}`,
      mergeOwnable,
    ),
    basicRoleEdits: sortedBy(
      all((part) => part.basicRoleEdits),
      ({ role }) => role,
    ),
    organizations: merged,
    acknowledgements: sortedBy(
      withMergedAccounts(
        all((part) => part.acknowledgements),
        merged,
      ),
      ({ via, holder, rule, orgId }) => [via, holder, rule, orgId].join('\0'),
    ),
    signIns: all((part) => part.signIns),
    historyDataSources: sortedUnique(all((part) => part.historyDataSources)),
    customFindings: all((part) => part.customFindings),
    unclear: all((part) => part.unclear),
    unreadGrants: all((part) => part.unreadGrants),
    unseen: sortedUnique(all((part) => part.unseen)),
  };
}

type Some<T> = readonly [T, ...T[]];

function mergeEach<T>(items: readonly T[], keyOf: (item: T) => string, merge: (same: Some<T>) => T): T[] {
  return sortedBy(groupBy(items, keyOf), ([key]) => key).map(([, same]) => merge(same));
}

function mergeOrganizations(parts: Some<Organization>): Organization {
  const principals = mergeEach(
    parts.flatMap((part) => part.principals),
    ({ key }) => key,
    mergePrincipals,
  );
  const ids = new Map(principals.filter(isAccount).map(({ key, id }) => [key, id]));
  const holderLists = parts.flatMap((part) => part.holderLists);
  // The stack that owns an account and one that looks it up have different placeholders for its id.
  const resources = parts.flatMap((part) => {
    const accountOf = accountFinder(part);
    return part.resources.map((resource) => {
      const account = accountOf(resource);
      return account ? { ...resource, uid: ids.get(account.key) ?? resource.uid } : resource;
    });
  });
  return {
    ...parts[0],
    principals,
    holderLists: mergeEach(holderLists, ({ role, roleUid }) => `${role}\0${roleUid ?? ''}`, mergeHolderLists),
    resources: mergeEach(resources, resourceKey, mergeResources),
  };
}

export function resourceKey({ kind, uid }: Pick<Resource, 'kind' | 'uid'>): string {
  return `${kind}:${uid}`;
}

/** What the owner says wins. References fill in the rest. */
function mergeOwnable<T extends Ownable & MayBeMissing>(same: Some<T>): T {
  if (same.length === 1) return same[0];
  const ownerLast = same.toSorted((a, b) => Number(a.owned ?? false) - Number(b.owned ?? false));
  const stated = ownerLast.flatMap((item) => Object.entries(item).filter(([, value]) => value !== undefined));
  const merged = Object.fromEntries(stated) as T;
  // One part that needs it is enough for a deploy to fail without it.
  if (same.some(({ optional }) => !optional)) delete merged.optional;
  return merged;
}

function mergePrincipals(same: Some<Principal>): Principal {
  const merged = mergeOwnable(same);
  if (same.length === 1 || !isAccount(merged)) return merged;
  const ids = same.flatMap(({ id, otherIds = [] }) => (id === undefined ? otherIds : [id, ...otherIds]));
  const otherIds = sortedUnique(ids.filter((id) => id !== merged.id));
  return otherIds.length > 0 ? { ...merged, otherIds } : merged;
}

function withMergedAccounts(
  acknowledgements: Acknowledgement[],
  organizations: readonly Organization[],
): Acknowledgement[] {
  const via = (id: string): string => viaKey('service account', id);
  const merged = new Map<string, string>(
    organizations.flatMap(({ id: orgId, principals }) =>
      principals.flatMap(({ id = '', otherIds = [] }) =>
        otherIds.map((other) => [`${orgId} ${via(other)}`, via(id)] as const),
      ),
    ),
  );
  return acknowledgements.map((each) => ({ ...each, via: merged.get(`${each.orgId} ${each.via}`) ?? each.via }));
}

function mergeHolderLists(same: Some<HolderList>): HolderList {
  return {
    ...same[0],
    holders: sortedUnique(same.flatMap(({ holders }) => holders)),
    adopted: sortedUnique(same.flatMap(({ adopted }) => adopted ?? [])),
    exclusive: same.some(({ exclusive }) => exclusive),
  };
}

function mergeResources(same: Some<Resource>): Resource {
  const exclusive = same.some((resource) => resource.exclusive);
  const grants = same.flatMap((resource) => resource.grants);
  // Grafana keeps one level for each holder, so a stated grant takes the place of a default one.
  const stated = grants.filter(({ byDefault }) => !byDefault);
  const holders = new Set(stated.map(({ holder }) => holder));
  const defaults = grants.filter(({ byDefault, holder }) => byDefault && !exclusive && !holders.has(holder));
  const keyOf = ({ holder, level, isFiltered }: Grant): string => `${holder}\0${level}${isFiltered ? ' ' : ''}`;
  const unique = indexBy([...defaults, ...stated], keyOf).values();
  const merged = { ...mergeOwnable(same), exclusive, grants: sortedBy(unique, keyOf) };
  const labelRules = same.flatMap((resource) => resource.labelRules ?? []);
  if (merged.labelRules) merged.labelRules = sortedBy(labelRules, ({ team }) => team);
  // Of references that contradict each other, none is believed.
  if (
    same.length > 1 &&
    !merged.owned &&
    new Set(same.flatMap(({ parent }) => (parent === undefined ? [] : [parent]))).size > 1
  )
    delete merged.parent;
  return merged;
}
