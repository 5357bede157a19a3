import { abilitiesOf } from '../../../access/abilities/resource-abilities';
import { evaluate } from '../../../access/engine/evaluate';
import { OrgAccess } from '../../../access/engine/org-access';
import { normalizePermissions, type Permission } from '../../../catalog/permission';
import type { Problems } from '../../../model/checks/problem';
import type { AccessModel, Resource } from '../../../model/model';
import { quote, someOf } from '../../../support/words';

/** Removing the default grants of a contact point or policy tree is in vain while a basic role may edit them all. */
export function checkBasicRolesOnNotifications(model: AccessModel, problems: Problems): void {
  for (const { id, resources } of model.organizations) {
    const closed = resources.filter(({ defaultGrants }) => defaultGrants === 'removed');
    if (closed.length === 0 || model.target.edition === 'oss') continue;
    // Only the basic roles are asked, so nothing else of the organization is needed.
    const access = new OrgAccess({ ...model, organizations: [] }, id);
    for (const role of ['Viewer', 'Editor'] as const) {
      const reached = closed
        .map((resource) => ({ resource, permissions: permissionsToEdit(access, role, resource) }))
        .filter(({ permissions }) => permissions.length > 0);
      const names = reached.map(({ resource }) => `${resource.kind} ${quote(resource.title ?? resource.uid)}`);
      const remove = normalizePermissions(reached.flatMap(({ permissions }) => permissions)).map(asCode);
      if (reached.length === 0) continue;
      problems.warn(
        'default-grants-stay',
        reached[0]?.resource.place,
        `Every ${role} can edit ${someOf(names)} even without the default grants, through its basic role. ` +
          `On a BasicRole for ${role}, write confineAlerting: 'all', or only remove: [${remove.join(', ')}].`,
        role,
      );
    }
  }
}

function permissionsToEdit(access: OrgAccess, role: 'Viewer' | 'Editor', { kind, uid }: Resource): Permission[] {
  return abilitiesOf(kind)
    .filter(({ id }) => id === 'edit')
    .flatMap((ability) => evaluate(access, [`basic:${role}`], ability.requirement(uid, access.catalog)).ways)
    .filter(({ held }) => held.source.origin.kind === 'basic role' && !/:(read|get)$/.test(held.permission.action))
    .map(({ held }) => held.permission);
}

function asCode({ action, scope }: Permission): string {
  return `{ action: '${action}'${scope === '' ? '' : `, scope: '${scope}'`} }`;
}
