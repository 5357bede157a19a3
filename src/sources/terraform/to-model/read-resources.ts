import { findBasicRole } from '../../../catalog/names';
import { isAccount } from '../../../model/accounts';
import { defaultGrants, isDefaultGrant } from '../../../model/grants';
import { viaKey, type Grant, type Resource } from '../../../model/model';
import { principalName, type PrincipalKey } from '../../../model/principal';
import { ALL_PROVIDER_KINDS, kindCreatedBy, providerFactsOf, type ProviderKind } from '../../../model/provider-kinds';
import { isRecord } from '../../../support/collections';
import { unreachable } from '../../../support/errors';
import { unknownValue } from '../../../support/unknown';
import { items, text, type Block, type Values } from '../syntax/block';
import type { ModelBuilder } from './model-builder';
import { plainId } from './references';

/** The kind whose model a block of this type makes. Dashboards are only content, and accounts are principals. */
export function kindReadFrom(type: string): ProviderKind | undefined {
  const kind = kindCreatedBy(type);
  switch (kind) {
    case 'folder':
    case 'data source':
      return kind;
    case 'dashboard':
    case 'service account':
    case undefined:
      return undefined;
    default:
      return unreachable(kind);
  }
}

export function readResources(builder: ModelBuilder): void {
  const { references } = builder;
  for (const { id, resources = [] } of builder.manifest?.organizations ?? []) {
    for (const entry of resources) {
      const uid = references.resolve(entry.uid);
      Object.assign(builder.resource(id, entry.kind, uid), entry, { uid });
    }
  }
  for (const kind of ALL_PROVIDER_KINDS) {
    const { objectType } = providerFactsOf(kind);
    for (const block of kindReadFrom(objectType) ? builder.blocks(`data.${objectType}`, objectType) : [])
      readObject(builder, block, kind);
  }
  for (const kind of ALL_PROVIDER_KINDS) {
    const { listType } = providerFactsOf(kind);
    const blocks = builder.blocks(listType, `${listType}_item`);
    for (const block of blocks.toSorted((a, b) => Number(a.forgotten ?? false) - Number(b.forgotten ?? false))) {
      const resource = builder.resource(builder.orgOf(block), kind, targetOf(builder, block, kind));
      const account = kind === 'service account' && references.principalAt(resource.uid, 'user')?.principal;
      if (account && isAccount(account)) resource.title = principalName(account.key);
      readGrants(builder, block, resource, block.type === listType);
    }
  }
}

function readObject(builder: ModelBuilder, block: Block, kind: ProviderKind): void {
  const { references } = builder;
  const { uidAttribute, titleAttribute = '', parentAttribute } = providerFactsOf(kind);
  const { values, address, isData } = block;
  const uid = references.text(values[uidAttribute]) ?? unknownValue(`${address}.${uidAttribute}`);
  const resource = builder.resource(builder.orgOf(block), kind, uid);
  resource.title = references.text(values[titleAttribute]) ?? resource.title;
  if (parentAttribute && (!isData || values[parentAttribute] !== undefined))
    resource.parent = references.resourceUid(text(values[parentAttribute]) ?? '') || null;
  if (isData) return;
  Object.assign(resource, { owned: !block.forgotten, adopt: block.adopted });
  builder.place(block, '', viaKey(kind, uid));
  if (block.isNew && !resource.parent) resource.grants.push(...defaultGrants(kind));
}

function targetOf({ references }: ModelBuilder, block: Block, kind: ProviderKind): string {
  const { targetAttribute } = providerFactsOf(kind);
  const given = text(block.values[targetAttribute]) ?? unknownValue(`${block.address}.${targetAttribute}`);
  if (kind === 'service account') return references.principalAt(given, 'user')?.principal.id ?? plainId(given) ?? given;
  return references.resourceUid(given);
}

function readGrants(builder: ModelBuilder, block: Block, resource: Resource, isWhole: boolean): void {
  // What is forgotten stays in Grafana, unless something else overwrites it.
  if (block.forgotten && resource.exclusive) return;
  resource.exclusive ||= isWhole && !block.forgotten;
  const taken = new Set(block.forgotten ? resource.grants.map(({ holder }) => holder) : []);
  for (const entry of isWhole ? (items(block.values.permissions) ?? []) : [block.values]) {
    for (const grant of isRecord(entry) ? grantsOf(builder, block, entry) : [unknownGrant(block, text(entry))]) {
      if (taken.has(grant.holder)) continue;
      const isDefault = !isWhole && resource.parent === null && isDefaultGrant(resource.kind, grant);
      builder.place(block, grant.holder, viaKey(resource.kind, resource.uid));
      resource.grants.push(isDefault ? { ...grant, byDefault: true } : grant);
    }
  }
}

/** An entry should name one holder. Where it names several, any of them may be the one that Grafana takes. */
function grantsOf(builder: ModelBuilder, block: Block, entry: Values): Grant[] {
  const orgId = builder.orgOf(block);
  const role = builder.references.text(entry.role ?? entry.built_in_role);
  const holders: (PrincipalKey | undefined)[] = [
    builder.holder(orgId, 'team', text(entry.team_id ?? entry.team)),
    builder.holder(orgId, 'user', text(entry.user_id ?? entry.user)),
    role === undefined ? undefined : `basic:${findBasicRole(role) ?? role}`,
  ];
  const level = builder.references.text(entry.permission) ?? unknownValue(block.address);
  return holders.flatMap((holder) => (holder ? [{ holder, level }] : []));
}

/** A list that is unknown as a whole may give anything to anybody. */
function unknownGrant(block: Block, placeholder = unknownValue(block.address)): Grant {
  return { holder: `user:${placeholder}`, level: 'Admin' };
}
