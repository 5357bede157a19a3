import { permissionKey, type Permission } from '../../catalog/permission';
import { isBuiltIn, resourceNamedBy } from '../../catalog/resource-kinds';
import { idIn, SERVICE_ACCOUNT_SCOPE, TEAM_SCOPE } from '../../catalog/scope';
import { permissionProblem } from '../../model/checks/permissions';
import { fullMessage } from '../../model/checks/problem';
import { listOf, quote } from '../../support/words';
import { code, imported, inChunks, list, LONGEST_LIST, object, optionalList, text, type Code } from './code';
import type { FileOrigin, ImportContext } from './import-context';
import type { Inventory } from './inventory';
import { nameProblem, textProblem } from './problems';
import { isTypedAction } from './vocabulary';

export const UNCHECKED_REASON = 'Imported as it was. Mend the permissions that the comment names, then take this out.';

const MOST_EXPLAINED = 20;

/** With an `inventory`, a scope that names one of its objects is written as that object's `scope`. */
export function writePermissions(
  context: ImportContext,
  permissions: readonly Permission[],
  inventory?: Inventory,
): Code | undefined {
  const entries = permissions.map((permission) => {
    const { scope } = permission;
    const owner = inventory?.ownerOf(scope);
    const written = owner ? code`${owner}.scope` : scope !== '' && text(scope);
    return object({ action: context.vocabulary.action(permission), scope: written });
  });
  if (entries.length <= LONGEST_LIST) return optionalList(entries);
  return list(
    inChunks(entries).map((chunk) => code`...(${list(chunk)} satisfies ${imported('type RolePermission')}[])`),
  );
}

/** Why no construct could take this permission, even unchecked. */
export function unwritablePermission({ action, scope }: Permission): string | undefined {
  return nameProblem(action) ?? textProblem(scope);
}

/** Notes each permission that needs `unchecked`, and returns the comments. */
export function noteUnchecked(
  context: ImportContext,
  permissions: readonly Permission[],
  { place, origin, global }: { place: string; origin: FileOrigin | undefined; global: boolean },
): string[] {
  const comments: string[] = [];
  for (const permission of permissions) {
    // Each explanation searches the catalog for a likely spelling.
    if (comments.length === MOST_EXPLAINED) {
      return [...comments, context.note('unchecked', place, 'Synthesis warns of any further problems of this role.')];
    }
    const problem = permissionProblem(permission, context.catalog, global);
    const isDeclared = !context.catalog.action(permission.action) && !isTypedAction(permission.action);
    if (!problem || (problem.level !== 'error' && !isDeclared)) continue;
    // The code declares the name itself.
    const message = fullMessage({ ...problem, declareAdvice: undefined });
    comments.push(context.note('unchecked', origin?.places.get(permissionKey(permission)) ?? place, message));
  }
  return comments;
}

/** A note on scopes whose resource or team is not on the server. */
export function noteDanglingScopes(inventory: Inventory, permissions: readonly Permission[], place: string): string[] {
  if (!inventory.context.isLive) return [];
  const isDangling = (scope: string): boolean => {
    const named = resourceNamedBy(scope);
    const isListed = named && inventory.context.source.listedKinds.includes(named.kind) && !isBuiltIn(named);
    const isPrincipal = (idIn(scope, TEAM_SCOPE) ?? idIn(scope, SERVICE_ACCOUNT_SCOPE)) !== undefined;
    return (isListed || isPrincipal) && !inventory.ownerOf(scope);
  };
  const scopes = [...new Set(permissions.map(({ scope }) => scope))].filter(isDangling);
  if (scopes.length === 0) return [];
  const message = `Nothing that the code can name has the scope ${listOf(scopes.map(quote), 10, 'or')}. It is kept as text.`;
  return [inventory.context.note('advice', place, message)];
}
