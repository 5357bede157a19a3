import { Catalog, type RoleDefinition } from '../../../catalog/catalog';
import {
  BASIC_ROLES,
  basicRoleName,
  basicRoleUid,
  EDITABLE_BASIC_ROLES,
  isReservedRoleName,
} from '../../../catalog/names';
import { normalizePermissions, parsePermission, type Permission } from '../../../catalog/permission';
import { EVERY_ORGANIZATION, ROLE_ITSELF } from '../../../model/comparison';
import { ensureOrganization, viaKey, type HolderList } from '../../../model/model';
import type { PrincipalKey, PrincipalKind } from '../../../model/principal';
import { getOrAdd, isRecord } from '../../../support/collections';
import { unknownValue } from '../../../support/unknown';
import { BASIC_ROLE_EDIT, items, text, texts, type Block } from '../syntax/block';
import type { ModelBuilder } from './model-builder';
import { plainId } from './references';

const HOLDER_ATTRIBUTES: readonly (readonly [PrincipalKind, whole: string, item: string])[] = [
  ['team', 'teams', 'team_id'],
  ['user', 'users', 'user_id'],
  ['service-account', 'service_accounts', 'service_account_id'],
];

export function readRoles(builder: ModelBuilder): void {
  const { model, references } = builder;
  const names = new Map<string, string>();
  const grafanas: RoleDefinition[] = [];
  const managed = new Set(builder.blocks('grafana_role').map((block) => uidOf(builder, block)));

  for (const role of builder.manifest?.roles ?? []) {
    model.roles.push({ ...role });
    if (role.uid !== undefined) names.set(role.uid, role.name);
  }
  for (const block of builder.blocks('data.grafana_role', 'grafana_role')) {
    const uid = uidOf(builder, block);
    if (block.isData && managed.has(uid) && !uid.startsWith('basic_')) continue;
    const basic = BASIC_ROLES.find((role) => basicRoleUid(role) === uid);
    const name = basic ? basicRoleName(basic) : (references.text(block.values.name) ?? unknownValue(block.address));
    const isRead = !block.isData || Array.isArray(block.values.permissions);
    const permissions = isRead ? permissionsOf(builder, block) : undefined;
    names.set(uid, name);
    const orgId = basic || block.values.global === true ? undefined : builder.orgOf(block);
    const via = basic ? viaKey('basic role', basic) : viaKey('role', name);
    if (!block.isData) builder.place(block, ROLE_ITSELF, via, orgId ?? EVERY_ORGANIZATION);
    if (basic || (block.isData && isReservedRoleName(name))) {
      if (permissions) grafanas.push({ name, uid, permissions });
    } else if (permissions || !model.roles.some((role) => role.name === name)) {
      const ownership = block.isData ? {} : { uid, owned: !block.forgotten, adopt: block.adopted };
      model.roles.push({ name, orgId, permissions, ...ownership });
    }
  }
  // The server's own word on a fixed or basic role beats the catalog's.
  if (grafanas.length > 0) model.target = { ...model.target, roles: [...(model.target.roles ?? []), ...grafanas] };
  for (const block of builder.blocks(BASIC_ROLE_EDIT)) readBasicRoleEdit(builder, block);
  readHolderLists(builder, names);
}

function readBasicRoleEdit(builder: ModelBuilder, block: Block): void {
  const role = EDITABLE_BASIC_ROLES.find((each) => each === block.values.role);
  const permissions = (keys: unknown): Permission[] => (texts(keys) ?? []).map(parsePermission);
  if (!role) return;
  builder.model.basicRoleEdits.push({
    role,
    add: permissions(block.values.add),
    remove: permissions(block.values.remove),
  });
  builder.place(block, ROLE_ITSELF, viaKey('basic role', role), EVERY_ORGANIZATION);
}

function uidOf({ references }: ModelBuilder, block: Block): string {
  return references.text(block.values.uid) ?? unknownValue(`${block.address}.uid`);
}

function permissionsOf({ references }: ModelBuilder, { values, address }: Block): Permission[] {
  return normalizePermissions(
    (items(values.permissions) ?? []).map((entry) => {
      if (!isRecord(entry)) return { action: text(entry) ?? unknownValue(address), scope: '' };
      return {
        action: references.text(entry.action) ?? unknownValue(address),
        scope: references.text(entry.scope) ?? '',
      };
    }),
  );
}

function readHolderLists(builder: ModelBuilder, names: Map<string, string>): void {
  const { model, references } = builder;
  const lists = new Map<string, HolderList & { adopted: PrincipalKey[] }>();
  let catalogNames: Map<string, string> | undefined;
  const nameOf = (uid: string): string => {
    const known = names.get(uid);
    if (known !== undefined) return known;
    catalogNames ??= new Map(
      Catalog.of(model.target)
        .roles()
        .map((role) => [role.uid, role.name]),
    );
    return catalogNames.get(uid) ?? `with uid ${uid}`;
  };

  const blocks = builder.blocks('grafana_role_assignment', 'grafana_role_assignment_item');
  for (const block of blocks.toSorted((a, b) => Number(a.forgotten ?? false) - Number(b.forgotten ?? false))) {
    const orgId = builder.orgOf(block);
    const isWhole = block.type === 'grafana_role_assignment';
    const given = text(block.values.role_uid) ?? unknownValue(`${block.address}.role_uid`);
    const owner = references.blockAt(given);
    const uid = owner?.type === 'grafana_role' ? uidOf(builder, owner) : (plainId(references.resolve(given)) ?? given);
    const role = nameOf(uid);
    const list = getOrAdd(lists, `${orgId} ${role}`, () => {
      const added = { role, holders: [], adopted: [], exclusive: false };
      ensureOrganization(model, orgId).holderLists.push(added);
      return added;
    });
    // What is forgotten stays in Grafana, unless a whole list overwrites it.
    if (block.forgotten && list.exclusive) continue;
    list.exclusive ||= isWhole && !block.forgotten;
    for (const [kind, whole, item] of HOLDER_ATTRIBUTES) {
      for (const id of texts(block.values[isWhole ? whole : item]) ?? []) {
        const holder = builder.holder(orgId, kind, id);
        if (!holder) continue;
        list.holders.push(holder);
        builder.place(block, holder, viaKey('role', role));
        if (block.adopted && !isWhole) list.adopted.push(holder);
      }
    }
  }
}
