import type { Catalog } from '../../catalog/catalog';
import { isPluginAction, type EditableBasicRole } from '../../catalog/names';
import { normalizePermissions, permissionKey, withoutPermissions, type Permission } from '../../catalog/permission';
import { permissionProblem } from '../../model/checks/permissions';
import { fullMessage } from '../../model/checks/problem';
import type { BasicRoleEdit } from '../../model/model';
import { quote } from '../../support/words';
import type { Definition } from './instructions';
import type { Notes } from './notes';
import type { RoleHistory } from './role-history';

interface Context {
  readonly catalog: Catalog;
  readonly history: RoleHistory;
  readonly notes: Notes;
}

/** How `permissions`, which these definitions leave in a basic role, differ from its defaults. */
export function basicRoleEdit(
  role: EditableBasicRole,
  definitions: readonly Definition[],
  permissions: readonly Permission[],
  context: Context,
): BasicRoleEdit {
  const defaults = context.catalog.basicPermissions(role);
  for (const definition of definitions) noteAssumptions(role, definition, context);
  // The server may hold more than the defaults, from a plugin or an earlier edit, so every possible removal is kept.
  const stated = definitions.flatMap((definition) => possibleRemovals(definition, defaults, context));
  return {
    role,
    add: withoutPermissions(permissions, defaults),
    remove: normalizePermissions(withoutPermissions([...defaults, ...stated], permissions)),
    adopt: !definitions.some(({ translated }) => translated),
    place: definitions.at(-1)?.role.place,
  };
}

function possibleRemovals({ absent }: Definition, defaults: readonly Permission[], context: Context): Permission[] {
  return absent.flatMap(({ action, scope, place }) => {
    const permission = { action, scope };
    const isDefault = defaults.some((held) => held.action === action && held.scope === scope);
    const problem =
      isDefault || isPluginAction(action) ? undefined : permissionProblem(permission, context.catalog, false);
    if (problem?.level !== 'error') return [permission];
    context.notes.leaveOut(
      place,
      `"absent" on ${quote(permissionKey(permission))} does nothing. ${fullMessage(problem)}`,
    );
    return [];
  });
}

function noteAssumptions(role: EditableBasicRole, definition: Definition, context: Context): void {
  const { history, notes, catalog } = context;
  const { place } = definition.role;
  if (definition.translated) return;
  const own = history.builtInName(definition.role);
  notes.advise(
    place,
    definition.from.some((source) => history.builtInName(source) === own)
      ? `This edits ${role} as the server has it. The code assumes the defaults of ${catalog.label}.`
      : `This entry does not name ${role} itself in "from", so it replaces all that ${role} has by default. Is ${role} the role that was meant?`,
  );
  if (Object.values(definition.labels).some((label) => typeof label === 'string')) {
    notes.leaveOut(place, `The code leaves the display name, description and group of ${role} as they are.`);
  }
}
