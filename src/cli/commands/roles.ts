import { Catalog } from '../../catalog/catalog';
import { unknownRoleMessage } from '../../catalog/explain';
import { basicRoleName, findBasicRole } from '../../catalog/names';
import { NEWEST_RELEASE } from '../../catalog/version';
import { toJson } from '../../render/json';
import type { RoleOutput, RolesOutput } from '../../render/output/questions';
import { roleListText, roleText } from '../../render/roles';
import { InputError } from '../../support/errors';
import { quote } from '../../support/words';
import { note, usesColour, type Outcome } from '../outcome';

export function roles(given: string | undefined, options: { grafana?: string; format: 'text' | 'json' }): Outcome {
  const catalog = Catalog.of({ version: options.grafana ?? NEWEST_RELEASE, edition: 'enterprise' });
  if (catalog.isApproximate)
    note(`The roles of ${catalog.label} are approximate. "grafana-rbac pull" gives a server's own.`);
  if (catalog.isOutdated) note(`These are the roles of Grafana ${NEWEST_RELEASE}, the newest that this package knows.`);
  if (given === undefined) {
    const listed = catalog.roles().map(({ name, uid, permissions = null }) => ({ name, uid, permissions }));
    return { output: options.format === 'json' ? toJson<RolesOutput>(listed) : roleListText(catalog, usesColour()) };
  }
  const basic = findBasicRole(given);
  const role = catalog.role(basic ? basicRoleName(basic) : given);
  if (!role) throw new InputError(unknownRoleMessage(given, catalog));
  const { name, uid, permissions } = role;
  if (!permissions)
    throw new InputError(
      `The permissions of ${quote(name)} are not published. "grafana-rbac pull" reads them from a server.`,
    );
  return {
    output:
      options.format === 'json'
        ? toJson<RoleOutput>({ name, uid, permissions })
        : roleText(role, catalog, usesColour()),
  };
}
