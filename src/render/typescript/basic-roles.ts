import { corePermissionsOfPlugins } from '../../access/drift/plugin-permissions';
import { Catalog } from '../../catalog/catalog';
import { EDITABLE_BASIC_ROLES, type EditableBasicRole } from '../../catalog/names';
import { normalizePermissions, permissionKey, withoutPermissions, type Permission } from '../../catalog/permission';
import { checkBasicRoleEdit } from '../../model/checks/roles';
import type { BasicRoleEdit } from '../../model/model';
import { basicRolePermissions } from '../../model/roles';
import { listOf, quote } from '../../support/words';
import { call, code, imported, object, text, type CodeStatement } from './code';
import type { ImportContext } from './import-context';
import type { Inventory } from './inventory';
import { noteUnchecked, unwritablePermission, UNCHECKED_REASON, writePermissions } from './permissions';
import { firstError } from './problems';
import { isCoreAction } from './vocabulary';

const MOST_LISTED = 30;

/** With an `inventory`, a scope that names one of its objects is written as that object's `scope`. */
export function writeBasicRoles(context: ImportContext, inventory: Inventory | undefined): CodeStatement[] {
  if (!context.isLive) return context.source.basicRoleEdits.map((edit) => writeEdit(context, edit, [], undefined));
  if (context.model.target.edition === 'oss') return [];
  const server = Catalog.of(context.source.target);
  return EDITABLE_BASIC_ROLES.flatMap((role) => {
    // Grafana Cloud has no Grafana Admin.
    if (role === 'Grafana Admin' && server.version.isCloud) return [];
    const { edit, comments } = liveEdit(context, role, server);
    const isEdited = edit.add.length + edit.remove.length > 0 || context.options.editRecords?.has(role);
    return isEdited ? [writeEdit(context, edit, comments, inventory)] : comments.length > 0 ? [{ comments }] : [];
  });
}

/** Our own recorded edits, and the differences from the defaults that no plugin or feature explains. */
function liveEdit(
  context: ImportContext,
  role: EditableBasicRole,
  server: Catalog,
): { edit: BasicRoleEdit; comments: string[] } {
  const place = `basic role ${role}`;
  const held = basicRolePermissions(context.source, role);
  const defaults = context.catalog.basicPermissions(role);
  const { added = [], removed = [] } = context.options.editRecords?.get(role) ?? {};
  const extra = withoutPermissions(held, [...defaults, ...added]);
  const missing = withoutPermissions(defaults, [...held, ...removed]);

  const pluginAccess = corePermissionsOfPlugins(server);
  const isEdit = (permission: Permission): boolean =>
    isCoreAction(permission.action) && !pluginAccess.has(permissionKey(permission));
  const add = extra.filter(isEdit);
  const remove = missing.filter((permission) => isEdit(permission) && server.action(permission.action));

  const comments: string[] = [];
  const leaveAlone = (permissions: readonly Permission[], message: (listed: string) => string): void => {
    const listed = listOf(permissions.map(permissionKey).map(quote), MOST_LISTED);
    if (permissions.length > 0) comments.push(context.note('left-out', place, message(listed)));
  };
  leaveAlone(
    withoutPermissions(extra, add),
    (listed) => `It also holds ${listed}. Plugins give such permissions, and adopting would make them ours to revoke.`,
  );
  leaveAlone(
    withoutPermissions(missing, remove),
    (listed) => `It lacks ${listed}, which may be for a plugin or feature that is off. That is left alone.`,
  );
  if (context.catalog.isApproximate && add.length + remove.length > 0) {
    const message = `The defaults of ${context.catalog.label} are inferred, so some of these differences may be no edits.`;
    comments.push(context.note('advice', place, `${message} Take those out before the first deploy.`));
  }
  const edit = {
    role,
    add: normalizePermissions([...add, ...withoutPermissions(added, withoutPermissions(added, held))]),
    remove: normalizePermissions([...remove, ...withoutPermissions(removed, held)]),
    adopt: true,
    place,
  };
  return { edit, comments };
}

function writeEdit(
  context: ImportContext,
  edit: BasicRoleEdit,
  earlier: readonly string[],
  inventory?: Inventory,
): CodeStatement {
  const { role, add, remove, adopt, place = `basic role ${role}` } = edit;
  const problem =
    [...add, ...remove].map(unwritablePermission).find(Boolean) ??
    (collide(add, remove) ? 'Terraform cannot tell an added permission from a removed one.' : undefined) ??
    firstError((problems) => checkBasicRoleEdit({ role, add: [], remove: [] }, context.model, problems));
  if (problem) {
    const edits = [
      ...add.map((each) => `+ ${permissionKey(each)}`),
      ...remove.map((each) => `- ${permissionKey(each)}`),
    ];
    const message = `The code leaves ${role} as it is. ${problem} Its edits are ${listOf(edits.map(quote)) || 'none'}.`;
    return { comments: [...earlier, context.note('left-out', place, message)] };
  }
  const origin = context.options.origins?.get(edit);
  const uncheckedNotes = [
    ...noteUnchecked(context, add, { place, origin, global: true }),
    ...withoutPermissions(remove, context.catalog.basicPermissions(role))
      .map(permissionKey)
      .map((key) => {
        const message = `${role} does not hold ${quote(key)} by default. Taking it out of "remove" later would grant it.`;
        return context.note('unchecked', origin?.places.get(key) ?? place, message);
      }),
  ];
  const props = object({
    role: text(role),
    add: writePermissions(context, add, inventory),
    remove: writePermissions(context, remove),
    unchecked: uncheckedNotes.length > 0 && text(UNCHECKED_REASON),
    adopt,
  });
  const declaration = call(code`new ${imported('BasicRole')}`, context.grafana, text(role.replace(' ', '')), props);
  return { comments: [...earlier, ...uncheckedNotes], code: declaration };
}

function collide(add: readonly Permission[], remove: readonly Permission[]): boolean {
  const added = new Set(add.map((permission) => permissionKey(permission).normalize()));
  return remove.some((permission) => added.has(permissionKey(permission).normalize()));
}
