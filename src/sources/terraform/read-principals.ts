import { ORG_ROLES } from '../../catalog/names';
import type { Principal } from '../../model/model';
import type { PrincipalKey, PrincipalKind } from '../../model/principal';
import { bareId } from '../../model/template';
import { hasUnknown, unknownValue } from '../../support/unknown';
import { fields, items, text, texts, type Block, type Values } from './block';
import type { Draft } from './draft';
import { plainId } from './references';

export function readPrincipals(draft: Draft): void {
  readManifestPrincipals(draft);
  readLookups(draft);
  for (const block of draft.blocks('grafana_user')) {
    const user = define(draft, block, 'user', block.values.email, block.values.user_id, `${block.address}.user_id`);
    user.grafanaAdmin = isSet(block.values.is_admin);
  }
  for (const block of draft.blocks('grafana_service_account')) {
    const { name, id, role, is_disabled } = block.values;
    const account = define(draft, block, 'service-account', name, id, bareId(`${block.address}.id`));
    // A role that is unknown until apply may be the highest.
    account.basicRole = ORG_ROLES.find((known) => known === role) ?? 'Admin';
    account.disabled = is_disabled === true || undefined;
  }
  for (const block of draft.blocks('grafana_team')) readTeam(draft, block);
  for (const block of draft.blocks('grafana_team_external_group')) {
    const id = plainId(text(block.values.team_id));
    const orgId =
      (id === undefined ? undefined : draft.references.principalAt(id, 'team')?.orgId) ?? draft.orgOf(block);
    const key = draft.holder(orgId, 'team', id);
    if (key) addGroups(draft, draft.principal(orgId, key).principal, block.values.groups);
  }
}

function isSet(flag: unknown): boolean {
  return flag === true || (typeof flag === 'string' && flag !== 'false');
}

function readManifestPrincipals(draft: Draft): void {
  for (const { id: orgId, principals = [] } of draft.manifest?.organizations ?? []) {
    for (const entry of principals) {
      const located = draft.principal(orgId, entry.key);
      Object.assign(located.principal, entry);
      draft.references.register(located, entry.id);
    }
  }
}

function readLookups(draft: Draft): void {
  for (const block of draft.blocks('data.grafana_teams', 'data.grafana_users')) {
    // These list everybody. Only those that something refers to enter the model.
    const kind = block.type === 'grafana_teams' ? 'team' : 'user';
    for (const { name, email, id } of (items(block.values[`${kind}s`]) ?? []).map(fields)) {
      const key: PrincipalKey = `${kind}:${text(kind === 'team' ? name : email)}`;
      const located = draft.existing(draft.orgOf(block), key) ?? { principal: { key }, orgId: draft.orgOf(block) };
      located.principal.id = text(id);
      draft.references.register(located, text(id));
    }
  }
  for (const block of draft.blocks('data.grafana_team')) {
    define(draft, block, 'team', block.values.name, block.values.team_id, `${block.address}.team_id`);
  }
  for (const block of draft.blocks('data.grafana_organization_user', 'data.grafana_user')) {
    const { email, login, user_id } = block.values;
    const name =
      [email, login].find((value) => text(value) && !hasUnknown(String(text(value)))) ?? text(email) ?? login;
    define(draft, block, 'user', name, user_id, `${block.address}.user_id`);
  }
  for (const block of draft.blocks('data.grafana_service_account')) {
    const account = define(
      draft,
      block,
      'service-account',
      block.values.name,
      block.values.id,
      bareId(`${block.address}.id`),
    );
    account.basicRole = ORG_ROLES.find((known) => known === block.values.role) ?? account.basicRole;
  }
}

function define(
  draft: Draft,
  block: Block,
  kind: PrincipalKind,
  name: unknown,
  id: unknown,
  idExpression: string,
): Principal {
  const located = draft.principal(
    draft.orgOf(block),
    `${kind}:${draft.references.text(name) ?? unknownValue(block.address)}`,
  );
  const given = plainId(text(id));
  located.principal.id = given === undefined || hasUnknown(given) ? unknownValue(idExpression) : given;
  draft.references.register(located, located.principal.id, block.address);
  if (block.isData) return located.principal;
  draft.principalsByAddress.set(block.address, located);
  return Object.assign(located.principal, { owned: !block.forgotten, adopt: block.adopted });
}

function readTeam(draft: Draft, block: Block): void {
  const { name, team_id, email, members, admins, team_sync }: Values = block.values;
  const team = define(draft, block, 'team', name, team_id, `${block.address}.team_id`);
  const users = (emails: unknown): PrincipalKey[] | undefined =>
    texts(emails)?.map(
      (each) => draft.principal(draft.orgOf(block), `user:${draft.references.resolve(each)}`).principal.key,
    );
  Object.assign(team, { email: text(email), members: users(members), admins: users(admins) });
  for (const sync of items(team_sync) ?? [])
    addGroups(draft, team, typeof sync === 'string' ? sync : fields(sync).groups);
}

function addGroups(draft: Draft, team: Principal, groups: unknown): void {
  const added = (texts(groups) ?? []).map((group) => draft.references.resolve(group));
  team.externalGroups = [...new Set([...(team.externalGroups ?? []), ...added])];
}
