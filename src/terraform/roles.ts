import type { Role } from '../model/model';
import { toTemplate } from '../model/template';
import type { Addresses } from './addresses';
import { interpolate, type Configuration } from './configuration';
import { derivedRoleUid } from './names';
import { permissionBlocks } from './presence';
import type { OrganizationWriter } from './writer';

type RoleWriter = Pick<OrganizationWriter, 'configuration' | 'addresses'>;

/** The uid that the role has or, for a reference, would have had while it was ours. */
export function roleUid(role: Role, defaultOrgId: number): string {
  return role.uid ?? derivedRoleUid(role.orgId ?? defaultOrgId, role.name);
}

export function roleVersion({ instance }: Addresses): { auto_increment_version?: true } {
  return instance.providerRelease.has('roles without a version') ? {} : { auto_increment_version: true };
}

export function lookUpRole({ configuration, addresses }: RoleWriter, name: string): string {
  const body = { provider: addresses.instance.provider, name: toTemplate(name) };
  return configuration.lookup('grafana_role', addresses.instanceName(name), body);
}

export function lookUpRoleUid(writer: RoleWriter, name: string): string {
  return interpolate(`${lookUpRole(writer, name)}.uid`);
}

/** `conditionsOf` gives the conditions under which a scope can be written. */
export function emitRole(
  configuration: Configuration,
  addresses: Addresses,
  role: Role,
  conditionsOf: (scope: string) => string[],
): void {
  const { provider, defaultOrgId } = addresses.instance;
  const uid = roleUid(role, defaultOrgId);
  if (role.isUidUsed) {
    const value =
      role.uid === undefined ? lookUpRoleUid({ configuration, addresses }, role.name) : toTemplate(role.uid);
    configuration.local(addresses.roleUid(role.name), value);
  }
  if (!role.owned) {
    configuration.forget(addresses.role(uid));
    return;
  }
  const optional = (text: string | undefined): string | undefined => text && toTemplate(text);
  const address = configuration.resource('grafana_role', addresses.name(uid), {
    provider,
    org_id: addresses.explicitOrgId,
    uid: toTemplate(uid),
    name: toTemplate(role.name),
    display_name: optional(role.displayName),
    description: optional(role.description),
    group: optional(role.group),
    global: role.orgId === undefined,
    hidden: role.hidden,
    depends_on: role.dependsOn,
    ...roleVersion(addresses),
    ...permissionBlocks(
      (role.permissions ?? []).map(({ action, scope }) => ({
        entry: { action: toTemplate(action), scope: optional(scope) || undefined },
        conditions: conditionsOf(scope),
      })),
    ),
    // An import leaves org_id empty, which would plan a replacement. The role's id carries the organization.
    lifecycle: addresses.explicitOrgId ? { ignore_changes: ['org_id'] } : undefined,
  });
  if (role.adopt) configuration.import({ to: address, id: addresses.importId(toTemplate(uid)) });
}
