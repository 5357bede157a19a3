import type { AccessModel, Organization } from '../../model/model';
import { mapStrings } from '../../model/template';

/**
 * Terraform composes every accent (Unicode NFC), and Grafana keeps a name as it came, such as from macOS.
 * Gives a model of code or state with each name spelt as the server spells it.
 */
export function inServerSpelling(model: AccessModel, live: AccessModel): AccessModel {
  const principals = live.organizations.flatMap((organization) => organization.principals);
  const resources = live.organizations.flatMap((organization) => organization.resources);
  const keys = spellingsOf(principals.map(({ key }) => key));
  const groups = spellingsOf(principals.flatMap(({ externalGroups = [] }) => externalGroups));
  const roles = spellingsOf(live.roles.map(({ name }) => name));
  const dataSources = spellingsOf(resources.flatMap(({ kind, title }) => (kind === 'data source' && title) || []));
  if (keys.size + groups.size + roles.size + dataSources.size === 0) return model;

  const respell = (organization: Organization): Organization => ({
    id: organization.id,
    principals: organization.principals.map((each) => ({
      ...each,
      externalGroups: each.externalGroups?.map((group) => groups.get(group) ?? group),
    })),
    holderLists: organization.holderLists.map((list) => ({ ...list, role: roles.get(list.role) ?? list.role })),
    resources: organization.resources.map((each) =>
      each.byName ? { ...each, title: dataSources.get(each.title ?? '') ?? each.title } : each,
    ),
  });
  // A principal's key has a prefix, so it is no other text.
  const withKeys = mapStrings(model, (text) => keys.get(text) ?? text);
  return {
    ...withKeys,
    roles: withKeys.roles.map((role) => ({ ...role, name: roles.get(role.name) ?? role.name })),
    organizations: withKeys.organizations.map(respell),
  };
}

/** From the composed form to the server's, where the server does not have the composed one too. */
function spellingsOf(names: readonly string[]): Map<string, string> {
  const spellings = new Map(names.map((name) => [name.normalize(), name]));
  for (const name of names) spellings.delete(name);
  return spellings;
}
