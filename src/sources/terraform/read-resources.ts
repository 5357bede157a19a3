import { findBasicRole } from '../../catalog/names';
import { defaultGrants, isDefaultGrant } from '../../model/grants';
import type { Grant, Resource } from '../../model/model';
import type { PrincipalKey } from '../../model/principal';
import { isRecord } from '../../support/collections';
import { unknownValue } from '../../support/unknown';
import { items, text, type Block, type Values } from './block';
import type { ModelBuilder } from './model-builder';
import { plainId } from './references';

const LISTS: readonly (readonly [Resource['kind'], type: string, attribute: string])[] = [
  ['folder', 'grafana_folder_permission', 'folder_uid'],
  ['data source', 'grafana_data_source_permission', 'datasource_uid'],
  ['dashboard', 'grafana_dashboard_permission', 'dashboard_uid'],
  ['service account', 'grafana_service_account_permission', 'service_account_id'],
];

export function readResources(builder: ModelBuilder): void {
  const { references } = builder;
  for (const { id, resources = [] } of builder.manifest?.organizations ?? []) {
    for (const entry of resources) {
      const uid = references.resolve(entry.uid);
      Object.assign(builder.resource(id, entry.kind, uid), entry, { uid });
    }
  }
  for (const block of builder.blocks(
    'data.grafana_folder',
    'data.grafana_data_source',
    'grafana_folder',
    'grafana_data_source',
  )) {
    readObject(builder, block);
  }
  for (const [kind, type, attribute] of LISTS) {
    const blocks = builder.blocks(type, `${type}_item`);
    for (const block of blocks.toSorted((a, b) => Number(a.forgotten ?? false) - Number(b.forgotten ?? false))) {
      const resource = builder.resource(builder.orgOf(block), kind, targetOf(builder, block, kind, attribute));
      readGrants(builder, block, resource, block.type === type);
    }
  }
}

function readObject(builder: ModelBuilder, block: Block): void {
  const { references } = builder;
  const { uid, title, name, parent_folder_uid } = block.values;
  const kind = block.type === 'grafana_folder' ? 'folder' : 'data source';
  const resource = builder.resource(
    builder.orgOf(block),
    kind,
    references.text(uid) ?? unknownValue(`${block.address}.uid`),
  );
  resource.title = references.text(title ?? name) ?? resource.title;
  if (kind === 'folder' && (!block.isData || parent_folder_uid !== undefined))
    resource.parent = references.text(parent_folder_uid) ?? null;
  if (block.isData) return;
  Object.assign(resource, { owned: !block.forgotten, adopt: block.adopted });
  if (!block.isNew || resource.parent) return;
  resource.grants.push(...defaultGrants(kind));
}

function targetOf({ references }: ModelBuilder, block: Block, kind: Resource['kind'], attribute: string): string {
  const given = text(block.values[attribute]) ?? unknownValue(`${block.address}.${attribute}`);
  if (kind === 'service account') return references.principalAt(given, 'user')?.principal.id ?? plainId(given) ?? given;
  const owner = references.blockAt(given);
  // Its id and its uid name the same thing.
  const uid =
    owner && /^grafana_(folder|data_source)$/.test(owner.type)
      ? (text(owner.values.uid) ?? unknownValue(`${owner.address}.uid`))
      : given;
  return references.resolve(uid).replace(/^\d+:/, '');
}

function readGrants(builder: ModelBuilder, block: Block, resource: Resource, isWhole: boolean): void {
  // What is forgotten stays in Grafana, unless something else overwrites it.
  if (block.forgotten && resource.exclusive) return;
  resource.exclusive ||= isWhole && !block.forgotten;
  const taken = new Set(block.forgotten ? resource.grants.map(({ holder }) => holder) : []);
  for (const entry of isWhole ? (items(block.values.permissions) ?? []) : [block.values]) {
    const grant = isRecord(entry) ? grantOf(builder, block, entry) : unknownGrant(block, text(entry));
    if (!grant || taken.has(grant.holder)) continue;
    const isDefault =
      !isWhole && resource.kind === 'folder' && resource.parent === null && isDefaultGrant('folder', grant);
    resource.grants.push(isDefault ? { ...grant, byDefault: true } : grant);
  }
}

function grantOf(builder: ModelBuilder, block: Block, entry: Values): Grant | undefined {
  const orgId = builder.orgOf(block);
  const role = builder.references.text(entry.role ?? entry.built_in_role);
  const holder: PrincipalKey | undefined =
    builder.holder(orgId, 'team', text(entry.team_id ?? entry.team)) ??
    builder.holder(orgId, 'user', text(entry.user_id ?? entry.user)) ??
    (role === undefined ? undefined : `basic:${findBasicRole(role) ?? role}`);
  return holder && { holder, level: builder.references.text(entry.permission) ?? unknownValue(block.address) };
}

/** A list that is unknown as a whole may give anything to anybody. */
function unknownGrant(block: Block, placeholder = unknownValue(block.address)): Grant {
  return { holder: `user:${placeholder}`, level: 'Admin' };
}
