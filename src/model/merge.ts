import { groupBy, indexBy, sortedBy, sortedUnique } from '../support/collections';
import { hasUnknown } from '../support/unknown';
import type { AccessModel, Grant, HolderList, MayBeMissing, Organization, Ownable, Resource } from './model';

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
    organizations: [...organizations.values()].map(mergeOrganizations).sort((a, b) => a.id - b.id),
    acknowledgements: sortedBy(
      all((part) => part.acknowledgements),
      ({ via, holder, rule, orgId }) => [via, holder, rule, orgId].join('\0'),
    ),
    customFindings: all((part) => part.customFindings),
    unclear: all((part) => part.unclear),
    unseen: sortedUnique(all((part) => part.unseen)),
  };
}

type Some<T> = readonly [T, ...T[]];

function mergeEach<T>(items: readonly T[], keyOf: (item: T) => string, merge: (same: Some<T>) => T): T[] {
  return sortedBy(groupBy(items, keyOf), ([key]) => key).map(([, same]) => merge(same));
}

function mergeOrganizations(parts: Some<Organization>): Organization {
  const principals = parts.flatMap((part) => part.principals);
  const holderLists = parts.flatMap((part) => part.holderLists);
  const resources = parts.flatMap((part) => part.resources);
  return {
    id: parts[0].id,
    principals: mergeEach(principals, ({ key }) => key, mergeOwnable),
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
  const keyOf = ({ holder, level }: Grant): string => `${holder}\0${level}`;
  const unique = indexBy([...defaults, ...stated], keyOf).values();
  return { ...mergeOwnable(same), exclusive, grants: sortedBy(unique, keyOf) };
}
