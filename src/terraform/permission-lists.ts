import { defaultGrants, hasGrantList } from '../model/grants';
import { isCreated, type Grant, type Resource } from '../model/model';
import { basicRoleOf, principalKind, principalName, type PrincipalKey } from '../model/principal';
import { providerFactsOf, type ProviderKind, type ProviderResource } from '../model/provider-kinds';
import { hasUnknown } from '../support/unknown';
import type { ListEntry, MetaArguments } from './bindings';
import type { ImportBlock } from './configuration';
import { emitLabelRules } from './label-rules';
import { ListGuard } from './list-guard';
import { importIf, moveItem, onlyIf, permissionBlocks, resourceConditions } from './presence';
import type { OrganizationWriter } from './writer';

/** How to import a whole list that exists, so that the plan shows who loses access. */
export type Takeover = Omit<ImportBlock, 'to'>;

/** The grants on a resource. `uid` is its uid as a template. */
export function emitPermissionList(
  writer: OrganizationWriter,
  resource: ProviderResource,
  uid: string,
  takeover?: Takeover,
): void {
  const { configuration, addresses } = writer;
  const { kind, grants, exclusive } = resource;
  const { objectType, listType: type, targetAttribute, addressWord } = providerFactsOf(kind);
  const defaultHolders = defaultGrants(kind).map(({ holder }) => holder);
  const account = writer.accountOf(resource);
  // An account's list goes by the account's name, and follows it through a rename.
  const identity = account ? principalName(account.key) : identityOf(resource);
  const identities = [...(account?.formerNames ?? formerIdentities(writer, resource)), identity];
  // A default grant has an address of its own, since dropping it from the code leaves it in Grafana.
  const defaultItem = (holder: PrincipalKey): string =>
    addresses.name(identity, 'default', principalName(holder).toLowerCase());
  const leavesDefaults = !exclusive && !resource.parent && !isCreated(resource);
  for (const holder of leavesDefaults ? defaultHolders : [])
    configuration.forget(`${type}_item.${defaultItem(holder)}`);
  if (!hasGrantList(resource)) return;

  const name = addresses.name(identity);
  const listHistory = identities.map((each) => `${type}.${addresses.name(each)}`);
  const exists = account ? writer.conditionsOf(account.key) : resourceConditions(addresses, resource);
  const mayBeOptional = account ? writer.looksUp(account.key) : !resource.owned;
  const stated = grants.filter(({ byDefault }) => !byDefault).map(({ holder }) => holder);
  const guardOf = (list: string): ListGuard => new ListGuard(writer, addresses.name(addressWord, list), stated);
  // A replaced resource comes back with Grafana's defaults, under the same uid.
  const triggers = resource.owned ? [`${objectType}.${addresses.name(resource.uid)}.id`] : [];
  const itemHistory = ({ holder, byDefault }: Grant): string[] => {
    const history = identities.flatMap((each) => writer.itemHistory(`${type}_item`, each, holder));
    if (!defaultHolders.includes(holder)) return history;
    const asDefault = `${type}_item.${defaultItem(holder)}`;
    return byDefault ? [...history, asDefault] : [asDefault, ...history];
  };

  if (!exclusive) {
    for (const address of listHistory) configuration.forget(address);
    for (const each of identities) guardOf(each).forItems(exists);
    for (const grant of grants) {
      const item = grant.byDefault ? defaultItem(grant.holder) : addresses.itemName(identity, grant.holder);
      const conditions = [...exists, ...writer.conditionsOf(grant.holder)];
      emitItem(writer, kind, item, grant, { uid, triggers, conditions });
      const ofReference = mayBeOptional || writer.looksUp(grant.holder);
      moveItem(configuration, itemHistory(grant), { conditions, ofReference });
    }
    return;
  }

  const permissions = permissionBlocks(
    grants.map((grant) => ({ entry: listEntry(writer, grant, kind), conditions: writer.conditionsOf(grant.holder) })),
  );
  const body = { ...writer.placement, ...onlyIf(exists), ...replacedWith(triggers), ...permissions };
  const awaited = kind === 'data source' ? emitLabelRules(writer, resource, name, takeover !== undefined) : [];
  const address = configuration.resource(type, name, {
    ...body,
    ...(awaited.length > 0 && { depends_on: awaited }),
    [targetAttribute]: uid,
  });
  moveItem(configuration, listHistory, { conditions: exists, ofReference: mayBeOptional });
  if (takeover) configuration.import(importIf(exists, { to: address, ...takeover }));
  for (const item of grants.flatMap(itemHistory)) configuration.forget(item);
  if (grants.length === 0) return;
  const guard = guardOf(identity);
  guard.forWholeList();
  // The plan that adopts an estate should create nothing, not even a marker.
  if (takeover && !takeover.for_each) configuration.import({ to: guard.instanceAddress, id: 'marker' });
}

export function wholeListAddress({ addresses }: OrganizationWriter, resource: ProviderResource): string {
  return `${providerFactsOf(resource.kind).listType}.${addresses.name(identityOf(resource))}`;
}

/** A uid that is a cdktf token changes its text when the user renames the construct behind it, so a name is preferred. */
function identityOf({ uid, title, owned }: Resource): string {
  return hasUnknown(uid) && title !== undefined && !owned ? `named ${title}` : uid;
}

/** A dashboard keeps its grants' addresses when the token for its uid gives way to the uid itself, under one `name`. */
function formerIdentities(writer: OrganizationWriter, { kind, uid, title }: Resource): string[] {
  const hadToken = kind === 'dashboard' && title !== undefined && !hasUnknown(uid);
  return hadToken && writer.dashboardsNamed(title) === 1 ? [`named ${title}`] : [];
}

function replacedWith(triggers: string[]): MetaArguments {
  return triggers.length > 0 ? { lifecycle: { replace_triggered_by: triggers } } : {};
}

function listEntry(writer: OrganizationWriter, { holder, level }: Grant, kind: ProviderKind): ListEntry {
  const role = basicRoleOf(holder);
  const { basicRoleAttribute } = providerFactsOf(kind);
  if (role && basicRoleAttribute) return { permission: level, [basicRoleAttribute]: role };
  return { permission: level, [principalKind(holder) === 'team' ? 'team_id' : 'user_id']: writer.idOf(holder) };
}

function emitItem(
  writer: OrganizationWriter,
  kind: ProviderKind,
  name: string,
  { holder, level }: Grant,
  { uid, triggers, conditions }: { readonly uid: string; readonly triggers: string[]; readonly conditions: string[] },
): void {
  const role = basicRoleOf(holder);
  const body = {
    ...writer.placement,
    ...onlyIf(conditions),
    // The provider would otherwise change a replaced holder's id in place, which fails.
    ...replacedWith(writer.owns(holder) ? [...triggers, `${writer.addresses.principal(holder)}.id`] : triggers),
    ...(role ? { role } : { [principalKind(holder) === 'team' ? 'team' : 'user']: writer.idOf(holder) }),
    permission: level,
  };
  const { listType, targetAttribute } = providerFactsOf(kind);
  writer.configuration.resource(`${listType}_item`, name, { ...body, [targetAttribute]: uid });
}
