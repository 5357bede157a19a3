import { PROVENANCE_ACTION } from '../../catalog/alerting';
import type { Catalog } from '../../catalog/catalog';
import { BASIC_ROLES, basicRoleName, findBasicRole } from '../../catalog/names';
import type { Permission } from '../../catalog/permission';
import { closest } from '../../support/words';

/** `basic:viewer` for `Viewer`, `basic_viewer` or a misspelling of those, where the catalog has no role of that name. */
export function meantBasicRole(name: string, catalog: Catalog): string | undefined {
  if (catalog.role(name)) return undefined;
  const exact = findBasicRole(name);
  const names = BASIC_ROLES.map(basicRoleName).filter((each) => catalog.role(each));
  if (exact) return names.find((each) => each === basicRoleName(exact));
  if (/^basic[:_]/i.test(name)) return closest(name, names);
  const plain = findBasicRole(closest(name, BASIC_ROLES) ?? '');
  return plain && names.find((each) => each === basicRoleName(plain));
}

/** What gives these permissions where there are only basic roles and grants. */
export function adviceWithoutLicence(permissions: readonly Permission[], catalog: Catalog): string {
  const provisioning = permissions.filter(({ action }) => /^alert\..*provisioning.*:write$/.test(action));
  if (provisioning.length === 0) return 'Use folder.grant(), or correct "edition".';
  const editorSuffices =
    provisioning.every(({ action }) => action === PROVENANCE_ACTION) &&
    catalog.basicPermissions('Editor').some(({ action }) => action === PROVENANCE_ACTION);
  const way = editorSuffices ? 'the basic role Editor and folder.grant("Edit", account)' : 'the basic role Admin';
  return `A folder grant alone does not open the provisioning API. Give the service account ${way}, or correct "edition".`;
}
