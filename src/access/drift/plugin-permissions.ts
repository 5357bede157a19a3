import type { Catalog } from '../../catalog/catalog';
import { isPluginRole } from '../../catalog/names';
import { permissionKey } from '../../catalog/permission';
import { FOLDER_SCOPE } from '../../catalog/scope';

/** The keys of the core permissions that a plugin may put in a basic role: those on itself and on its own folder. */
export function corePermissionsOfPlugins(server: Catalog): Set<string> {
  const given = server.roles().flatMap(({ name, permissions = [] }) => (isPluginRole(name) ? permissions : []));
  const isOwn = (scope: string): boolean =>
    scope.startsWith('plugins:id:') || (scope.startsWith(FOLDER_SCOPE) && !scope.endsWith('*'));
  return new Set(given.filter(({ scope }) => isOwn(scope)).map(permissionKey));
}
