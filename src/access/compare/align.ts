import type { AccessModel, Organization } from '../../model/model';
import { formerKeys, idRangeOf, type PrincipalKey } from '../../model/principal';
import { mapStrings } from '../../model/template';
import { indexBy } from '../../support/collections';
import { expressionOf, replaceUnknown } from '../../support/unknown';

// Two models can name one thing in two ways. These rewrite one model in the other's terms.

export function organizationPairs(model: AccessModel, other: AccessModel): (readonly [Organization, Organization])[] {
  return model.organizations.flatMap((mine) =>
    other.organizations.filter(({ id }) => id === mine.id).map((theirs) => [mine, theirs] as const),
  );
}

/** Takes ids and uids that `model` has only as placeholders from `reference`, which has them by name. */
export function alignIds(model: AccessModel, reference: AccessModel): AccessModel {
  const values = new Map<string, string>();
  const learn = (mine: string | undefined, theirs: string | undefined): void => {
    const expression = expressionOf(mine ?? '');
    if (expression !== undefined && theirs !== undefined && theirs !== mine) values.set(expression, theirs);
  };
  for (const [mine, theirs] of organizationPairs(model, reference)) {
    const principals = indexBy(theirs.principals, ({ key }) => key);
    for (const { key, id } of mine.principals) learn(id, principals.get(key)?.id);
    const dataSources = indexBy(
      theirs.resources.filter(({ kind }) => kind === 'data source'),
      ({ title }) => title,
    );
    for (const { byName, title, uid } of mine.resources) if (byName) learn(uid, dataSources.get(title)?.uid);
  }
  if (values.size === 0) return model;
  const rewritten = mapStrings({ ...model, target: undefined }, (text) =>
    replaceUnknown(text, (expression) => values.get(expression)),
  );
  return { ...rewritten, target: model.target };
}

/** Gives principals the names that `reference` has for them: after a rename, or where `model` has only an id. */
export function alignNames(model: AccessModel, reference: AccessModel): AccessModel {
  const renamed = new Map<Organization, Map<PrincipalKey, PrincipalKey>>();
  for (const [mine, theirs] of organizationPairs(model, reference)) {
    const names = new Map<PrincipalKey, PrincipalKey>();
    const byId = indexBy(theirs.principals, ({ key, id }) => `${idRangeOf(key)} ${id}`);
    const owned = new Set(mine.principals.filter((principal) => principal.owned).map(({ key }) => key));
    for (const { key, formerNames } of theirs.principals) {
      // Only what was owned under the old name is renamed. Anything else is another principal.
      for (const former of formerKeys({ key, formerNames })) if (owned.has(former)) names.set(former, key);
    }
    for (const { key, id, byId: isById } of mine.principals) {
      const other =
        id !== undefined && (isById || key.endsWith(`:#${id}`)) ? byId.get(`${idRangeOf(key)} ${id}`) : undefined;
      if (other && other.key !== key) names.set(key, other.key);
    }
    if (names.size > 0) renamed.set(mine, names);
  }
  if (renamed.size === 0) return model;
  return {
    ...model,
    organizations: model.organizations.map((organization) => rename(organization, renamed.get(organization))),
  };
}

function rename(organization: Organization, names: ReadonlyMap<PrincipalKey, PrincipalKey> | undefined): Organization {
  if (!names) return organization;
  const now = (key: PrincipalKey): PrincipalKey => names.get(key) ?? key;
  // A plan's manifest lists the new name on both sides. The entry that has the facts must win.
  const principals = organization.principals.toSorted((a, b) => Number(names.has(a.key)) - Number(names.has(b.key)));
  const renamed = principals.map((each) => ({
    ...each,
    key: now(each.key),
    members: each.members?.map(now),
    admins: each.admins?.map(now),
  }));
  return {
    id: organization.id,
    principals: [...indexBy(renamed, ({ key }) => key).values()],
    holderLists: organization.holderLists.map((list) => ({ ...list, holders: list.holders.map(now) })),
    resources: organization.resources.map((resource) => ({
      ...resource,
      grants: resource.grants.map((grant) => ({ ...grant, holder: now(grant.holder) })),
    })),
  };
}

/** A copy whose organizations and lists can be changed, with an organization for each id of both models. */
export function workingCopy(model: AccessModel, other: AccessModel): AccessModel {
  const ids = [...new Set([...model.organizations, ...other.organizations].map(({ id }) => id))].sort((a, b) => a - b);
  const organizations = ids.map((id) => {
    const {
      principals = [],
      holderLists = [],
      resources = [],
    } = model.organizations.find((candidate) => candidate.id === id) ?? {};
    const copy = <T>(items: T[]): T[] => items.map((item) => ({ ...item }));
    return { id, principals: copy(principals), holderLists: copy(holderLists), resources: copy(resources) };
  });
  return {
    ...model,
    organizations,
    roles: model.roles.map((role) => ({ ...role })),
    basicRoleEdits: [...model.basicRoleEdits],
  };
}
