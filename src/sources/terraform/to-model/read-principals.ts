import { findOrgRole } from '../../../catalog/names';
import { viaKey, type Principal } from '../../../model/model';
import { principalName, type PrincipalKey, type PrincipalKind } from '../../../model/principal';
import { bareId } from '../../../model/template';
import { hasUnknown, unknownValue } from '../../../support/unknown';
import { fields, items, ORGANIZATION_USERS, text, texts, type Block, type Values } from '../syntax/block';
import type { ModelBuilder } from './model-builder';
import { plainId, type LocatedPrincipal } from './references';

export function readPrincipals(builder: ModelBuilder): void {
  readManifestPrincipals(builder);
  readLookups(builder);
  for (const block of builder.blocks('grafana_user')) {
    const user = define(builder, block, 'user', block.values.email, block.values.user_id, `${block.address}.user_id`);
    user.grafanaAdmin = isSet(block.values.is_admin);
  }
  for (const block of builder.blocks('grafana_service_account')) {
    const { name, id, role, is_disabled } = block.values;
    const account = define(builder, block, 'service-account', name, id, bareId(`${block.address}.id`));
    // A role that is unknown until apply may be the highest.
    account.basicRole = findOrgRole(role) ?? 'Admin';
    account.disabled = is_disabled === true || is_disabled === 'true' || undefined;
  }
  for (const block of builder.blocks('grafana_team')) readTeam(builder, block);
  for (const block of builder.blocks('grafana_team_external_group')) {
    const id = plainId(text(block.values.team_id));
    const orgId =
      (id === undefined ? undefined : builder.references.principalAt(id, 'team')?.orgId) ?? builder.orgOf(block);
    const key = builder.holder(orgId, 'team', id);
    if (key) addGroups(builder, block, builder.principal(orgId, key), block.values.groups);
  }
  for (const block of builder.blocks(ORGANIZATION_USERS)) readOrganizationUsers(builder, block);
}

const ORGANIZATION_LISTS = {
  users_without_access: 'None',
  viewers: 'Viewer',
  editors: 'Editor',
  admins: 'Admin',
} as const;

function readOrganizationUsers(builder: ModelBuilder, block: Block): void {
  for (const [list, role] of Object.entries(ORGANIZATION_LISTS)) {
    for (const email of texts(block.values[list]) ?? []) {
      const { principal } = builder.principal(builder.orgOf(block), `user:${builder.references.resolve(email)}`);
      principal.basicRole = role;
      builder.place(block, principal.key, '');
    }
  }
}

function isSet(flag: unknown): boolean {
  return flag === true || (typeof flag === 'string' && flag !== 'false');
}

function readManifestPrincipals(builder: ModelBuilder): void {
  for (const { id: orgId, principals = [] } of builder.manifest?.organizations ?? []) {
    for (const entry of principals) {
      const located = builder.principal(orgId, entry.key);
      Object.assign(located.principal, entry);
      builder.references.register(located, entry.id);
    }
  }
}

function readLookups(builder: ModelBuilder): void {
  for (const block of builder.blocks('data.grafana_teams', 'data.grafana_users')) {
    // These list everybody. Only those that something refers to enter the model.
    const kind = block.type === 'grafana_teams' ? 'team' : 'user';
    for (const { name, email, id, uid } of (items(block.values[`${kind}s`]) ?? []).map(fields)) {
      const key: PrincipalKey = `${kind}:${text(kind === 'team' ? name : email)}`;
      const located = builder.existing(builder.orgOf(block), key) ?? {
        principal: { key },
        orgId: builder.orgOf(block),
      };
      located.principal.id = text(id);
      if (kind === 'team') located.principal.uid = text(uid);
      builder.references.register(located, text(id));
    }
  }
  for (const block of builder.blocks('data.grafana_team')) {
    define(builder, block, 'team', block.values.name, block.values.team_id, `${block.address}.team_id`);
  }
  for (const block of builder.blocks('data.grafana_organization_user', 'data.grafana_user')) {
    const { email, login, user_id } = block.values;
    const name =
      [email, login].find((value) => text(value) && !hasUnknown(String(text(value)))) ?? text(email) ?? login;
    define(builder, block, 'user', name, user_id, `${block.address}.user_id`);
  }
  for (const block of builder.blocks('data.grafana_service_account')) {
    const account = define(
      builder,
      block,
      'service-account',
      block.values.name,
      block.values.id,
      bareId(`${block.address}.id`),
    );
    account.basicRole = findOrgRole(block.values.role) ?? account.basicRole;
  }
}

function define(
  builder: ModelBuilder,
  block: Block,
  kind: PrincipalKind,
  name: unknown,
  id: unknown,
  idExpression: string,
): Principal {
  const located = builder.principal(
    builder.orgOf(block),
    `${kind}:${builder.references.text(name) ?? unknownValue(block.address)}`,
  );
  const given = plainId(text(id));
  located.principal.id = given ?? unknownValue(idExpression);
  const uid =
    text(block.values.team_uid) ??
    (kind === 'team' && block.isNew && !block.isData ? unknownValue(`${block.address}.team_uid`) : undefined);
  if (uid !== undefined) located.principal.uid = uid;
  builder.references.register(located, located.principal.id, block.address);
  if (block.isData) return located.principal;
  builder.place(block, located.principal.key, '');
  return Object.assign(located.principal, { owned: !block.forgotten, adopt: block.adopted });
}

function readTeam(builder: ModelBuilder, block: Block): void {
  const { name, team_id, email, members, admins, team_sync }: Values = block.values;
  const team = define(builder, block, 'team', name, team_id, `${block.address}.team_id`);
  const users = (emails: unknown): PrincipalKey[] | undefined =>
    texts(emails)?.map(
      (each) => builder.principal(builder.orgOf(block), `user:${builder.references.resolve(each)}`).principal.key,
    );
  Object.assign(team, { email: text(email), members: users(members), admins: users(admins) });
  for (const member of [...(team.members ?? []), ...(team.admins ?? [])])
    builder.place(block, member, viaKey('team', principalName(team.key)));
  for (const sync of items(team_sync) ?? [])
    addGroups(
      builder,
      block,
      { principal: team, orgId: builder.orgOf(block) },
      typeof sync === 'string' ? sync : fields(sync).groups,
    );
}

function addGroups(
  builder: ModelBuilder,
  block: Block,
  { principal: team, orgId }: LocatedPrincipal,
  groups: unknown,
): void {
  const added = (texts(groups) ?? []).map((group) => builder.references.resolve(group));
  team.externalGroups = [...new Set([...(team.externalGroups ?? []), ...added])];
  for (const group of added) builder.place(block, `group:${group}`, viaKey('team', principalName(team.key)), orgId);
}
