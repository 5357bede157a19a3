import type { Catalog, CatalogRole } from '../catalog/catalog';
import { count } from '../support/words';
import { Lines } from './terminal';

function caveats({ uncertain, needs }: CatalogRole): string[] {
  return [...(uncertain ? ['may be missing on this version'] : []), ...(needs ? [`only with ${needs}`] : [])];
}

export function roleListText(catalog: Catalog, colour: boolean): string {
  const roles = catalog.roles();
  const width = Math.max(...roles.map(({ name }) => name.length).filter((length) => length < 48));
  const lines = new Lines(colour).add(0, `${catalog.label}: ${count(roles.length, 'role')}`, 'bold');
  for (const role of roles) {
    const size = role.permissions ? count(role.permissions.length, 'permission') : 'permissions not published';
    lines.add(1, `${role.name.padEnd(width)}  ${[size, ...caveats(role)].join(', ')}`);
  }
  return lines.toString();
}

export function roleText(role: CatalogRole, catalog: Catalog, colour: boolean): string {
  const { name, uid, permissions = [] } = role;
  const width = Math.max(0, ...permissions.map(({ action }) => action.length));
  const lines = new Lines(colour).add(
    0,
    `${name} (${[catalog.label, `uid ${uid}`, ...caveats(role)].join(', ')})`,
    'bold',
  );
  for (const { action, scope } of permissions) lines.add(1, `${action.padEnd(width)}  ${scope}`.trimEnd());
  if (permissions.length === 0) lines.add(1, 'no permissions');
  return lines.toString();
}
