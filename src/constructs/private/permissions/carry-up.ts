import { EDITABLE_BASIC_ROLES } from '../../../catalog/names';
import { normalizePermissions, withoutPermissions } from '../../../catalog/permission';
import type { BasicRoleEdit } from '../../../model/model';
import { groupBy, sortedUnique } from '../../../support/collections';

/** Joins each role's own edit with those carried up to it. Where they disagree on a permission, the higher role's edit wins. */
export function joinCarriedEdits(edits: readonly BasicRoleEdit[]): BasicRoleEdit[] {
  const height = ({ carriedFrom, role }: BasicRoleEdit): number =>
    EDITABLE_BASIC_ROLES.indexOf(carriedFrom?.[0] ?? role);
  return [...groupBy(edits, ({ role }) => role).values()].flatMap((same) => {
    // A second BasicRole for the same role is not joined, so that the ownership check can refuse it.
    const [own, ...duplicates] = same.filter(({ carriedFrom }) => !carriedFrom);
    const carried = same.filter(({ carriedFrom }) => carriedFrom).sort((a, b) => height(a) - height(b));
    const joined = [...carried, ...(own ? [own] : [])].reduce((lower, higher) => ({
      ...higher,
      add: normalizePermissions([...withoutPermissions(lower.add, higher.remove), ...higher.add]),
      remove: normalizePermissions([...withoutPermissions(lower.remove, higher.add), ...higher.remove]),
      carriedFrom: sortedUnique([...(lower.carriedFrom ?? []), ...(higher.carriedFrom ?? [])]),
      adopt: lower.adopt || higher.adopt,
      dependsOn: lower.dependsOn ? sortedUnique([...lower.dependsOn, ...(higher.dependsOn ?? [])]) : higher.dependsOn,
      unchecked: higher.unchecked ?? lower.unchecked,
    }));
    return [joined, ...duplicates];
  });
}
