import type { ActionDefinition, RoleDefinition } from '../../catalog/catalog';
import { ACTION_GROUPS } from '../../catalog/data/actions';
import { basicRoleName, basicRoleUid, EDITABLE_BASIC_ROLES, type EditableBasicRole } from '../../catalog/names';
import { kindOf } from '../../catalog/scope';
import { prefixOf } from '../../model/checks/permissions';
import { readEditRecord, RECORD_MARK, type EditRecord } from '../../model/edit-record';
import { groupBy, indexBy, sortedBy, sortedUnique } from '../../support/collections';
import type { LiveRole, RoleSummary } from './answers';
import type { Client } from './http/client';
import { isBasic, isCustom, readRole, readRoles } from './roles';

/** A server's own actions, and its fixed, plugin and basic roles as they are now. */
export interface ServerCatalog {
  readonly actions: ActionDefinition[];
  readonly roles: RoleDefinition[];
  readonly editRecords: Map<EditableBasicRole, EditRecord>;
  /** Their description holds a record that cannot be read. */
  readonly damagedRecords: EditableBasicRole[];
}

export async function readServerCatalog(client: Client, listed: readonly RoleSummary[]): Promise<ServerCatalog> {
  const builtIn = listed.filter((role) => !isCustom(role));
  const roles = indexBy(await readRoles(client, builtIn), ({ name }) => name);
  const editRecords = new Map<EditableBasicRole, EditRecord>();
  const damagedRecords: EditableBasicRole[] = [];
  for (const basic of EDITABLE_BASIC_ROLES) {
    // Without this role the built-in defaults would be taken for the server's. Cloud has no Grafana Admin.
    if (!roles.has(basicRoleName(basic)) && basic !== 'Grafana Admin') {
      roles.set(basicRoleName(basic), await readRole(client, basicRoleUid(basic)));
    }
    const description = roles.get(basicRoleName(basic))?.description ?? '';
    const record = readEditRecord(description);
    if (record) editRecords.set(basic, record);
    else if (description.includes(RECORD_MARK)) damagedRecords.push(basic);
  }
  const sorted = sortedBy(roles.values(), ({ name }) => name);
  return {
    actions: registeredActions(sorted.filter((role) => !isBasic(role))),
    roles: sorted.map(({ name, uid, hidden, permissions }) => ({ name, uid, hidden, permissions })),
    editRecords,
    damagedRecords,
  };
}

/**
 * Grafana accepts in a role the actions that its fixed and plugin roles use, each on the kinds of scope that they use
 * it on. A kind has one prefix, which `kind:*` does not show.
 */
function registeredActions(roles: readonly Pick<LiveRole, 'permissions'>[]): ActionDefinition[] {
  const used = roles.flatMap(({ permissions }) => permissions);
  const scopes = sortedUnique(used.map(({ scope }) => scope)).filter((scope) => scope.split(':').length > 2);
  const prefixes = indexBy([...scopes.map(prefixOf), ...ACTION_GROUPS.flatMap((group) => group.scopes)], kindOf);
  const prefixFor = (scope: string): string => prefixes.get(kindOf(scope)) ?? prefixOf(scope);
  return sortedBy(
    groupBy(used, ({ action }) => action),
    ([action]) => action,
  ).map(([action, uses]) => ({
    action,
    scopes: sortedUnique(uses.flatMap(({ scope }) => (scope === '' ? [] : [prefixFor(scope)]))),
  }));
}
