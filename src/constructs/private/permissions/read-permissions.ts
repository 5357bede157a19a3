import type { Permission } from '../../../catalog/permission';
import { checkCatalogRole } from '../../../model/checks/roles';
import { isRecord } from '../../../support/collections';
import { quote } from '../../../support/words';
import type { Declarations } from '../diagnostics/declarations';

/** Reads `{ action, scope }` entries and, where `roles` is set, names of roles that stand for all their permissions. */
export function readPermissions(
  declarations: Declarations,
  field: string,
  entries: readonly unknown[] | undefined,
  { roles = false } = {},
): Permission[] {
  return declarations.list(field, entries).flatMap((entry) => {
    if (typeof entry === 'string' && roles) return catalogPermissions(declarations, entry);
    if (!isRecord(entry)) {
      declarations.error('wrong-type', `Each entry of "${field}" must be { action, scope }.`, field);
      return [];
    }
    declarations.checkProps(entry, ['action', 'scope']);
    const action = declarations.text('action', entry.action);
    return action === '' ? [] : [{ action, scope: declarations.optionalText('scope', entry.scope) ?? '' }];
  });
}

export function catalogPermissions(declarations: Declarations, name: string): readonly Permission[] {
  const { catalog, problems, place } = declarations;
  const errors = problems.errorCount;
  checkCatalogRole(name, catalog, place, problems);
  const permissions = (catalog.role(name) ?? catalog.toleratedRole(name))?.permissions;
  if (!permissions && problems.errorCount === errors) {
    declarations.error(
      'uncopyable-role',
      `The permissions of ${quote(name)} are not known, so they cannot be copied. ` +
        `Give the instance a pulled "catalog", or declare them: grafana.declareRole(${quote(name)}, { permissions: […] }).`,
      name,
    );
  }
  return permissions ?? [];
}
