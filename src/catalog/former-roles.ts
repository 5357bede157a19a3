import { Catalog } from './catalog';
import type { Permission } from './permission';

// The first release of this package inferred the roles of 9.1 to 12.4 from these two, and programs rely on that.
const INFERRED_FROM = ['12.3', '13.0'].map((version) => ({ version, edition: 'enterprise' }) as const);

export function wasInferred({ target, version }: Catalog): boolean {
  return !target.pulled && version.atLeast('9.1') && !version.atLeast('13.0');
}

/** What programs may take a built-in role to hold on this version, although it may not. */
export function formerPermissions(catalog: Catalog, role: string): Permission[] {
  if (!wasInferred(catalog)) return [];
  return INFERRED_FROM.flatMap((target) => Catalog.of(target).role(role)?.permissions ?? []).filter(
    ({ action }) => catalog.action(action) ?? catalog.toleratedAction(action),
  );
}
