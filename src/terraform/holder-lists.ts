import { conditionalList } from '../model/conditions';
import type { HolderList, Role } from '../model/model';
import { principalKind, type PrincipalKey } from '../model/principal';
import { toTemplate } from '../model/template';
import { Addresses } from './addresses';
import type { MetaArguments } from './bindings';
import { interpolate } from './configuration';
import { ListGuard } from './list-guard';
import { importIf, moveItem, onlyIf } from './presence';
import { lookUpRoleUid, roleUid } from './roles';
import type { OrganizationWriter } from './writer';

const WHOLE_LIST = 'grafana_role_assignment';
const ITEM = 'grafana_role_assignment_item';

/** `custom` is the custom role that the list is of. Without one it is a fixed or plugin role. */
export function emitHolderList(
  writer: OrganizationWriter,
  list: HolderList,
  custom: Role | undefined,
  adoptionGate: string,
): void {
  const { configuration, addresses } = writer;
  const ownedUid = custom && roleUid(custom, addresses.instance.defaultOrgId);
  const forgetItems = (role = list.role): void =>
    list.holders.flatMap((holder) => writer.itemHistory(ITEM, role, holder)).forEach((a) => configuration.forget(a));

  if (list.holders.length === 0 && !list.exclusive) return;
  if (custom?.owned && ownedUid) {
    const role = new Addresses(addresses.instance, custom.orgId ?? addresses.instance.defaultOrgId).role(ownedUid);
    // Grafana drops the holders of a role that is replaced under the same uid, and Terraform would not notice.
    const lifecycle = { replace_triggered_by: [`${role}.id`] };
    const address = emitWholeList(writer, list, addresses.name(ownedUid), interpolate(`${role}.uid`), {
      lifecycle,
      depends_on: custom.adopt ? [adoptionGate] : undefined,
    });
    if (!custom.adopt) return;
    configuration.import({ to: address, id: addresses.importId(toTemplate(ownedUid)) });
    // Destroying what a reference to the role wrote would take the role from the holders that were just imported.
    for (const name of [list.role, custom.formerName ?? list.role]) {
      configuration.forget(`${WHOLE_LIST}.${addresses.name('holders', name)}`);
      forgetItems(name);
    }
    return;
  }

  if (ownedUid) configuration.forget(`${WHOLE_LIST}.${addresses.name(ownedUid)}`);
  const uid = custom?.uid === undefined ? lookUpRoleUid(writer, list.role) : toTemplate(custom.uid);
  const name = addresses.name('holders', list.role);
  const guard = new ListGuard(writer, name, list.holders);
  if (list.exclusive) {
    const address = emitWholeList(writer, list, name, uid, { depends_on: [guard.forWholeList()] });
    // Created, the list would wipe other holders unannounced. Imported, the plan shows who goes.
    configuration.import({ to: address, id: addresses.importId(uid) });
    forgetItems();
  } else {
    configuration.forget(`${WHOLE_LIST}.${name}`);
    emitItems(writer, list, uid, [guard.forItems(), ...(custom ? [adoptionGate] : [])]);
  }
}

function emitWholeList(
  writer: OrganizationWriter,
  list: HolderList,
  name: string,
  uid: string,
  meta: MetaArguments,
): string {
  const ids = (kind: string): string[] | string =>
    conditionalList(
      list.holders
        .filter((holder) => principalKind(holder) === kind)
        .map((holder) => ({ entry: writer.idOf(holder), conditions: writer.conditionsOf(holder) })),
    );
  return writer.configuration.resource(WHOLE_LIST, name, {
    ...writer.placement,
    ...meta,
    role_uid: uid,
    teams: ids('team'),
    users: ids('user'),
    service_accounts: ids('service-account'),
  });
}

function emitItems(writer: OrganizationWriter, list: HolderList, uid: string, guards: string[]): void {
  const { configuration, addresses, placement } = writer;
  const adopted = new Set<PrincipalKey>(list.adopted);
  for (const holder of list.holders) {
    const kind = principalKind(holder).replace('-', '_');
    const id = writer.idOf(holder);
    const conditions = writer.conditionsOf(holder);
    const body = { ...placement, ...onlyIf(conditions), role_uid: uid, [`${kind}_id`]: id, depends_on: guards };
    const address = configuration.resource(ITEM, addresses.itemName(list.role, holder), body);
    const history = writer.itemHistory(ITEM, list.role, holder);
    moveItem(configuration, history, { conditions, ofReference: writer.looksUp(holder) });
    if (adopted.has(holder))
      configuration.import(importIf(conditions, { to: address, id: addresses.importId(uid, kind, id) }));
  }
}
