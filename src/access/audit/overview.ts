import { isReservedRoleName } from '../../catalog/names';
import type { Permission } from '../../catalog/permission';
import { basicRoleOf, type PrincipalKey } from '../../model/principal';
import { RoleIndex } from '../../model/roles';
import { sortedBy, sortedUnique } from '../../support/collections';
import { sentencesOf } from '../doubts/doubt';
import { unseenOfModel } from '../doubts/unseen';
import type { OrgAccess } from '../engine/org-access';
import { plainWords, type Statement } from '../words/plain-words';

export interface PrincipalOverview {
  readonly principal: PrincipalKey;
  readonly basicRole?: string;
  readonly grafanaAdmin?: boolean;
  readonly disabled?: boolean;
  /** Its roles, grants and teams. */
  readonly holds: readonly string[];
  /** For a basic role, how it differs from Grafana's. */
  readonly added?: readonly Statement[];
  readonly removed?: readonly Statement[];
}

/** Who holds what in one organization. */
export interface Overview {
  readonly instance: string;
  readonly grafana: string;
  readonly principals: readonly PrincipalOverview[];
  /** Custom roles. `can` is absent where their permissions are not known. */
  readonly roles: readonly { readonly name: string; readonly can?: readonly Statement[] }[];
  /** Folders and data sources that have no other grants. */
  readonly private: readonly string[];
  readonly unseen: readonly string[];
}

export function overview(access: OrgAccess): Overview {
  const { model, orgId, directory, organization } = access;
  const words = (permissions: readonly Permission[] | undefined): Statement[] | undefined =>
    permissions && plainWords(permissions, directory);
  const principals = access.principals().flatMap((principal): PrincipalOverview[] => {
    const { basicRole, grafanaAdmin, disabled } = directory.principals.get(principal) ?? {};
    const sources = access
      .directly(principal)
      .sources.filter(({ origin, assumed }) => !assumed && origin.kind !== 'basic role');
    const holds = sortedUnique(sources.map(({ label }) => label));
    const edit = model.basicRoleEdits.find(({ role }) => role === basicRoleOf(principal));
    if (basicRoleOf(principal) && holds.length === 0 && !edit) return [];
    return [
      { principal, basicRole, grafanaAdmin, disabled, holds, added: words(edit?.add), removed: words(edit?.remove) },
    ];
  });
  const index = new RoleIndex(model);
  const names = sortedUnique(model.roles.map(({ name }) => name).filter((name) => !isReservedRoleName(name)));
  const roles = names.flatMap((name) => {
    const role = index.custom(orgId, { role: name });
    return role ? [{ name, can: words(role.permissions) }] : [];
  });
  const closed = organization.resources.filter(({ exclusive }) => exclusive && model.source !== 'live');
  return {
    instance: access.name,
    grafana: access.catalog.label,
    principals,
    roles,
    private: sortedBy(
      closed.map((resource) => directory.describeResource(resource)),
      (name) => name,
    ),
    unseen: sentencesOf(unseenOfModel(access)),
  };
}
