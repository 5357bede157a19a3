import type { Problems } from '../../../model/checks/problem';
import { hasGrantList } from '../../../model/grants';
import type { AccessModel } from '../../../model/model';
import { groupBy } from '../../../support/collections';
import type { DeclaredInstance } from '../synthesis/app-models';

/** Terraform's time for a first deploy grows faster than the stack. The figures are in docs/performance.md. */
const SPLITTING_PAYS_ABOVE = 1000;
const GOOD_SIZE = 500;

export function warnOfLargeStacks(instances: readonly DeclaredInstance[], problems: Problems): void {
  for (const same of groupBy(instances, ({ instance }) => instance.stack).values()) {
    const resources = sum(same.map(({ model }) => resourceCount(model)));
    if (resources <= SPLITTING_PAYS_ABOVE) continue;
    problems.warn(
      'large-stack',
      same[0].model.name,
      `Its stack has more than ${SPLITTING_PAYS_ABOVE} Terraform resources, and Terraform slows down with each further one. ` +
        `A first deploy is faster in about ${Math.ceil(resources / GOOD_SIZE)} stacks. See "Splitting a large estate" in docs/deploying.md.`,
    );
  }
}

/** Without the few markers and team group lists. */
function resourceCount({ roles, organizations }: AccessModel): number {
  const owned = (objects: readonly { readonly owned?: boolean }[]): number =>
    objects.filter((each) => each.owned).length;
  const inOrganizations = organizations.flatMap(({ principals, resources, holderLists }) => [
    owned(principals),
    owned(resources),
    ...resources.filter(hasGrantList).map(({ exclusive, grants }) => (exclusive ? 1 : grants.length)),
    ...holderLists.map(({ exclusive, holders }) => (exclusive ? 1 : holders.length)),
  ]);
  return owned(roles) + sum(inOrganizations);
}

function sum(numbers: readonly number[]): number {
  return numbers.reduce((total, each) => total + each, 0);
}
