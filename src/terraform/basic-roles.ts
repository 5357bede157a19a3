import {
  basicRoleName,
  basicRoleUid,
  EDITABLE_BASIC_ROLES,
  rolesAbove,
  type EditableBasicRole,
} from '../catalog/names';
import { Catalog } from '../catalog/catalog';
import { permissionKey, withoutPermissions, type Permission } from '../catalog/permission';
import {
  baseExpression,
  editedPermissionsExpression,
  PERMISSION_CONTENT,
  recordExpression,
  RECORD_MARK,
  RECORD_PATTERN,
  RECORD_START,
} from '../model/edit-record';
import type { AccessModel, BasicRoleEdit } from '../model/model';
import { toExpression, toTemplate } from '../model/template';
import type { Addresses } from './addresses';
import type { Condition } from './bindings';
import { interpolate, type Configuration } from './configuration';
import { lookUpRole, roleVersion } from './roles';

export function emitBasicRoles(configuration: Configuration, addresses: Addresses, model: AccessModel): void {
  if (model.target.edition === 'oss') return;
  const edited = new Set(model.basicRoleEdits.map(({ role }) => role));
  for (const edit of model.basicRoleEdits) {
    const unmanaged = rolesAbove(edit.role).filter((role) => !edited.has(role));
    const leftovers = unmanaged.map((role) => nothingCarriedInto(configuration, addresses, edit.role, role));
    emitEdit(configuration, addresses, edit, Catalog.of(model.target), leftovers);
  }
  // Without this, deleting a BasicRole construct would make the provider try to delete the role.
  for (const role of EDITABLE_BASIC_ROLES) configuration.forget(`grafana_role.${nameOf(addresses, role)}`);
}

function nameOf(addresses: Addresses, role: EditableBasicRole): string {
  return addresses.instanceName('basic', role.toLowerCase().replace(' ', '-'));
}

/**
 * A three-way merge, done by Terraform at each plan so that it sees what plugins and upgrades have added:
 * the base is the live role less our recorded edits, and the result is the base with the declared ones.
 * The record holds only what really changed, so undoing it never takes away what the role had before.
 */
function emitEdit(
  configuration: Configuration,
  addresses: Addresses,
  edit: BasicRoleEdit,
  catalog: Catalog,
  conditions: Condition[],
): void {
  const { role, adopt } = edit;
  const name = nameOf(addresses, role);
  const live = lookUpRole({ configuration, addresses }, basicRoleName(role));
  const local = (suffix: string, expression: string): string =>
    configuration.local(`${name}_${suffix}`, interpolate(expression));

  const add = configuration.local(`${name}_add`, edit.add.map(permissionKey).map(toTemplate));
  const remove = configuration.local(`${name}_remove`, edit.remove.map(permissionKey).map(toTemplate));
  local('record', recordExpression(live, adopt ? adoptedRecord(edit, catalog) : '{ added = [], removed = [] }'));
  const base = local('base', baseExpression(live, name));
  const added = `sort(setsubtract(${add}, ${base}))`;
  const removed = `sort(setintersection(${remove}, ${base}))`;
  const nextRecord = `jsonencode({ added = ${added}, removed = ${removed}, carried = ${JSON.stringify(edit.carriedFrom ?? [])} })`;
  const ownText = `replace(${live}.description, ${toExpression(`/${RECORD_PATTERN}/`)}, "")`;
  const description = local('description', `join(" ", compact([${ownText}, "${RECORD_START}\${${nextRecord}}]"]))`);
  const hasRecord = `${recordExpression(live, 'null')} != null`;

  const address = configuration.resource('grafana_role', name, {
    provider: addresses.instance.provider,
    uid: basicRoleUid(role),
    name: basicRoleName(role),
    global: true,
    depends_on: edit.dependsOn,
    // The provider blanks whatever is left out.
    display_name: interpolate(`${live}.display_name`),
    group: interpolate(`${live}.group`),
    hidden: interpolate(`${live}.hidden`),
    description: interpolate(description),
    ...roleVersion(addresses),
    dynamic: {
      permissions: {
        for_each: interpolate(editedPermissionsExpression(name)),
        content: PERMISSION_CONTENT,
      },
    },
    lifecycle: {
      prevent_destroy: true,
      precondition: [
        {
          condition: interpolate(`${hasRecord} || !strcontains(${live}.description, "${RECORD_MARK}")`),
          error_message:
            `The record of edits in the description of ${role} is damaged, or was written by a newer cdktf-grafana-rbac. ` +
            'Upgrade the package, or delete the record and write adopt: true on the BasicRole.',
        },
        ...conditions,
      ],
      postcondition: [
        {
          condition: interpolate(`self.description == ${description}`),
          error_message: `Grafana did not keep the record of edits in the description of ${role}, so they cannot be undone from code.`,
        },
      ],
    },
  });
  configuration.import({ to: address, id: basicRoleUid(role) });
  if (!adopt) emitRecordWatch(configuration, name, role, address, hasRecord);
}

/** Without a record, only the catalog can tell which edits changed anything. Undoing the others would grant or take too much. */
function adoptedRecord({ role, add, remove }: BasicRoleEdit, catalog: Catalog): string {
  const defaults = catalog.basicPermissions(role);
  const list = (permissions: Permission[]): string =>
    `[${permissions.map(permissionKey).map(toExpression).join(', ')}]`;
  const wereThere = withoutPermissions(remove, withoutPermissions(remove, defaults));
  return `{ added = ${list(withoutPermissions(add, defaults))}, removed = ${list(wereThere)} }`;
}

/** Remembers which plan wrote the first record. Any later plan that finds none has lost it. */
function emitRecordWatch(
  configuration: Configuration,
  name: string,
  role: string,
  address: string,
  hasRecord: string,
): void {
  configuration.resource('terraform_data', `${name}__recorded`, {
    input: interpolate('plantimestamp()'),
    depends_on: [address],
    lifecycle: {
      ignore_changes: ['input'],
      postcondition: [
        {
          condition: interpolate(`${hasRecord} || self.input == plantimestamp()`),
          error_message:
            `The record of edits is gone from the description of ${role}, so earlier edits can no longer be undone. ` +
            'Deploy the edits as they last were with adopt: true on the BasicRole, which records them again.',
        },
      ],
    },
  });
}

function nothingCarriedInto(
  configuration: Configuration,
  addresses: Addresses,
  from: EditableBasicRole,
  into: EditableBasicRole,
): Condition {
  const live = lookUpRole({ configuration, addresses }, basicRoleName(into));
  return {
    condition: interpolate(`!contains(${recordExpression(live, '{ carried = [] }')}.carried, "${from}")`),
    error_message: `${into} still has the edits carried up from ${from}. Deploy once with carryUp: false, which undoes them.`,
  };
}
