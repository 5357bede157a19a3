import type { Role } from '../model/model';
import { toTemplate } from '../model/template';
import type { Addresses } from './addresses';
import type { Configuration } from './configuration';
import { derivedRoleUid } from './names';

/** The uid that the role has or, for a reference, would have had while it was ours. */
export function roleUid(role: Role, defaultOrgId: number): string {
  return role.uid ?? derivedRoleUid(role.orgId ?? defaultOrgId, role.name);
}

export function emitRole(configuration: Configuration, addresses: Addresses, role: Role): void {
  const { provider, legacyProvider, defaultOrgId } = addresses.instance;
  const uid = roleUid(role, defaultOrgId);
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
    auto_increment_version: legacyProvider || undefined,
    permissions: role.permissions?.map(({ action, scope }) => ({
      action: toTemplate(action),
      scope: optional(scope) || undefined,
    })),
    // An import leaves org_id empty, which would plan a replacement. The role's id carries the organization.
    lifecycle: addresses.explicitOrgId ? { ignore_changes: ['org_id'] } : undefined,
  });
  if (role.adopt) configuration.import({ to: address, id: addresses.importId(toTemplate(uid)) });
}
