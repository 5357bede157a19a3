import type { Catalog } from '../../catalog/catalog';
import { permissionKey, type Permission } from '../../catalog/permission';
import { scopeMatches } from '../../catalog/scope';
import { listOf, quote } from '../../support/words';
import { permissionProblem } from './permissions';
import { fullMessage, type Problems } from './problem';

export interface Removals {
  readonly remove: readonly Permission[];
  /** What they are taken out of, and how a message calls that. */
  readonly from: readonly Permission[];
  readonly of: string;
  readonly result: readonly Permission[];
  /** Whether `from` may lack this permission although the real role has it. */
  readonly mayBeUnlisted?: (permission: Permission) => boolean;
}

interface Context {
  readonly catalog: Catalog;
  readonly problems: Problems;
  readonly place: string;
}

/** A removal that takes nothing away leaves access that its author believes to be gone. */
export function checkRemovals(
  { remove, from, of, result, mayBeUnlisted }: Removals,
  { catalog, problems, place }: Context,
): void {
  const held = new Set(from.map(permissionKey));
  const kept = new Set(result.map(permissionKey));
  for (const removed of remove) {
    const key = permissionKey(removed);
    const wider = result.find(({ action, scope }) => action === removed.action && scopeMatches(scope, removed.scope));
    if (!held.has(key)) {
      const message = `"remove" names ${quote(key)}, which is not in ${of}. ${adviceFor(removed, from, catalog)}`;
      const level = mayBeUnlisted?.(removed) ? 'warning' : 'error';
      problems.add(place, { level, code: 'removes-nothing', subject: key, message });
    } else if (kept.has(key))
      problems.error(
        'added-and-removed',
        place,
        `${quote(key)} is in both "remove" and "permissions". Keep one of the two.`,
        key,
      );
    else if (wider)
      problems.warn(
        'removal-still-covered',
        place,
        `${quote(key)} is removed, but ${quote(permissionKey(wider))} still covers it. Remove that too.`,
        key,
      );
  }
}

function adviceFor(removed: Permission, from: readonly Permission[], catalog: Catalog): string {
  const scopes = [...new Set(from.filter(({ action }) => action === removed.action).map(({ scope }) => scope))];
  if (scopes.includes('')) return 'Leave out the scope.';
  if (scopes.length > 0) {
    return `Only an exact pair can be removed: write the scope ${listOf(scopes.map(quote), 5, 'or')}, and add a narrower one back if needed.`;
  }
  const problem = catalog.action(removed.action) ? undefined : permissionProblem(removed, catalog, false);
  return problem ? fullMessage(problem) : 'Take it out of "remove".';
}
