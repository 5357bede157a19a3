import { permissionKey } from '../../catalog/permission';
import { EVERY_ORGANIZATION, placeKey, ROLE_ITSELF, type Comparison } from '../../model/comparison';
import { viaKey, type AccessModel, type Role } from '../../model/model';
import { indexBy } from '../../support/collections';
import { organizationLabel } from '../engine/org-access';
import { bareChange, type Change } from './change';

/** The roles that are made or edited while nobody holds them. No principal's access shows those. */
export function idleRoleEdits({ readings: [{ before, after }], places }: Comparison): Change[] {
  const heldIn = ({ organizations }: AccessModel): string[] =>
    organizations.flatMap(({ id, holderLists }) =>
      holderLists
        .filter(({ holders }) => holders.length > 0)
        .flatMap(({ role }) => [keyOf(id, role), keyOf(undefined, role)]),
    );
  const held = new Set([...heldIn(before), ...heldIn(after)]);
  const earlier = indexBy(before.roles, ({ orgId, uid }) => keyOf(orgId, uid));
  const earlierOf = ({ orgId, uid }: Role): Role | undefined => earlier.get(keyOf(orgId, uid));
  const contentOf = (role: Role | undefined): string | undefined => role?.permissions?.map(permissionKey).join('\n');
  return after.roles
    .filter((role) => role.owned && !held.has(keyOf(role.orgId, role.name)))
    .filter((role) => contentOf(role) !== contentOf(earlierOf(role)))
    .map((role) =>
      bareChange({
        instance: organizationLabel(after, role.orgId ?? after.defaultOrgId),
        step: { kind: 'role edit', role: { noun: 'role', name: role.name, isNew: !earlierOf(role) } },
        direction: 'none',
        idleness: { because: 'no holders' },
        address: places.get(placeKey(role.orgId ?? EVERY_ORGANIZATION, ROLE_ITSELF, viaKey('role', role.name)))
          ?.address,
      }),
    );
}

/** Two organizations can each have a role of one name or uid. */
function keyOf(orgId: number | undefined, name: string | undefined): string {
  return `${orgId} ${name}`;
}
