import type { Catalog } from './catalog';
import type { BasicRoleName } from './names';
import { normalizePermissions, type Permission } from './permission';
import { isWildcard } from './scope';

const IN_EVERY_FOLDER =
  /^alert\.(instances:(read|create|write)|(rules\.)?provisioning:(read|write)|provisioning\.secrets:read)$/;
const BY_FOLDER = /^alert\.(rules|silences):/;

/** Whether it is a right to rules, alerts or silences that holds in every folder, whatever the folder's own grants say. */
export function reachesPrivateFolders({ action, scope }: Permission): boolean {
  return IN_EVERY_FOLDER.test(action) || (BY_FOLDER.test(action) && isWildcard(scope));
}

/** What `confineAlerting` takes from a basic role. Where the version's roles are not known exactly, all that it may hold. */
export function confiningRemovals(catalog: Catalog, role: BasicRoleName): Permission[] {
  const held = [catalog, ...catalog.neighbours()].flatMap((each) => each.basicPermissions(role));
  return normalizePermissions(held.filter((each) => reachesPrivateFolders(each) && catalog.action(each.action)));
}
