import { permissionKey } from '../../catalog/permission';
import { EVERY_ORGANIZATION, placeKey, type Comparison } from '../../model/comparison';
import { viaKey, type AccessModel, type Role } from '../../model/model';
import { indexBy } from '../../support/collections';
import type { Change } from './change';

/** The roles that are made or edited while nobody holds them. No principal's access shows those. */
export function idleRoleEdits({ readings: [{ before, after }], places }: Comparison): Change[] {
  const heldIn = ({ organizations }: AccessModel): string[] =>
    organizations.flatMap(({ holderLists }) =>
      holderLists.filter(({ holders }) => holders.length > 0).map(({ role }) => role),
    );
  const held = new Set([...heldIn(before), ...heldIn(after)]);
  const earlier = indexBy(before.roles, ({ uid }) => uid);
  const contentOf = (role: Role | undefined): string | undefined => role?.permissions?.map(permissionKey).join('\n');
  return after.roles
    .filter((role) => role.owned && !held.has(role.name) && contentOf(role) !== contentOf(earlier.get(role.uid)))
    .map(({ name, uid }) => ({
      instance: after.name,
      step: { kind: 'role edit', role: { noun: 'role', name, isNew: !earlier.has(uid) } },
      direction: 'none',
      idleness: { because: 'no holders' },
      isNewPrincipal: false,
      principals: [],
      permissions: [],
      statements: [],
      through: [],
      abilities: [],
      findings: [],
      caveats: [],
      address: places.get(placeKey(EVERY_ORGANIZATION, '', viaKey('role', name)))?.address,
    }));
}
