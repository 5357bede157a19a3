import type { AccessModel, Organization } from '../../model/model';
import { idRangeOf, type PrincipalKey } from '../../model/principal';
import { mapStrings } from '../../model/template';
import { indexBy } from '../../support/collections';
import { expressionOf, replaceUnknown } from '../../support/unknown';

/** A copy of the code's model with the server's own ids, and with the server's names for what the code gives by id. */
export function bindToServer(code: AccessModel, live: AccessModel): AccessModel {
  const onServer = (id: number | undefined): number | undefined => (id === code.defaultOrgId ? live.defaultOrgId : id);
  const values = new Map<string, string>();
  const learn = (placeholder: string | undefined, value: string | undefined): void => {
    const expression = expressionOf(placeholder ?? '');
    if (expression !== undefined && value !== undefined) values.set(expression, value);
  };
  const organizations = code.organizations.map((declared) => {
    const id = onServer(declared.id) ?? declared.id;
    const found = live.organizations.find((each) => each.id === id);
    const named = withServerNames({ ...declared, id }, found);
    const principals = indexBy(found?.principals ?? [], ({ key }) => key);
    for (const { key, id: own, otherIds = [] } of named.principals)
      for (const each of [own, ...otherIds]) learn(each, principals.get(key)?.id);
    const resources = indexBy(found?.resources ?? [], ({ kind, title }) => `${kind} ${title}`);
    for (const { kind, byName, title, uid } of named.resources)
      if (byName) learn(uid, resources.get(`${kind} ${title}`)?.uid);
    return named;
  });
  const roles = code.roles.map((role) => ({ ...role, orgId: onServer(role.orgId) }));
  const bound = mapStrings({ ...code, roles, organizations, target: undefined }, (text) =>
    replaceUnknown(text, (expression) => values.get(expression)),
  );
  return { ...bound, target: code.target, defaultOrgId: live.defaultOrgId };
}

function withServerNames(declared: Organization, found: Organization | undefined): Organization {
  const byId = indexBy(found?.principals ?? [], ({ key, id }) => `${idRangeOf(key)} ${id}`);
  const names = indexBy(declared.principals, ({ key }) => key);
  const now = (key: PrincipalKey): PrincipalKey => byId.get(`${idRangeOf(key)} ${names.get(key)?.id}`)?.key ?? key;
  // Where two entries turn out to be one principal, the owner's has the facts.
  const principals = declared.principals
    .toSorted((a, b) => Number(a.owned ?? false) - Number(b.owned ?? false))
    .map((each) => ({ ...each, key: now(each.key), members: each.members?.map(now), admins: each.admins?.map(now) }));
  return {
    id: declared.id,
    principals: [...indexBy(principals, ({ key }) => key).values()],
    holderLists: declared.holderLists.map((list) => ({ ...list, holders: list.holders.map(now) })),
    resources: declared.resources.map((resource) => ({
      ...resource,
      grants: resource.grants.map((grant) => ({ ...grant, holder: now(grant.holder) })),
      labelRules: resource.labelRules?.map((rule) => ({ ...rule, team: now(rule.team) })),
    })),
  };
}
