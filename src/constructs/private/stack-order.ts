import type { TerraformStack } from 'cdktf';
import type { Problems } from '../../model/checks/problem';
import { resourceKey } from '../../model/merge';
import type { AccessModel } from '../../model/model';
import { groupBy } from '../../support/collections';
import type { Part, Server } from './estate';

interface Thing {
  readonly key: string;
  readonly owned?: boolean;
  readonly place?: string;
}

function thingsOf({ roles, organizations }: AccessModel): Thing[] {
  return [
    ...roles.map((role) => ({ ...role, key: `${role.orgId} role ${role.name}` })),
    ...organizations.flatMap(({ id, principals, resources }) => [
      ...principals.map((principal) => ({ ...principal, key: `${id} ${principal.key}` })),
      ...resources.map((resource) => ({ ...resource, key: `${id} ${resourceKey(resource)}` })),
    ]),
  ];
}

/** Makes `cdktf deploy` run the stacks of one Grafana one after another, each after those that it refers to. */
export function orderStacks({ parts, whole }: Server, problems: Problems): void {
  if (parts.length < 2) return;
  orderOwnersFirst(parts, problems);

  // An additive item reads the role's whole list and writes it back, and the provider's lock holds in one process only.
  // Any stack may do that: one that drops its last holder of a role no longer names the role.
  if (whole.target.edition !== 'oss') serialize(parts.map(({ instance }) => instance.stack));
}

function orderOwnersFirst(parts: readonly Part[], problems: Problems): void {
  const things = parts.flatMap(({ instance, model }) =>
    thingsOf(model).map((thing) => ({ ...thing, stack: instance.stack })),
  );
  for (const same of groupBy(things, ({ key }) => key).values()) {
    const owner = same.find(({ owned }) => owned);
    for (const { stack, place } of same) {
      if (!owner || stack === owner.stack) continue;
      if (!owner.stack.dependsOn(stack)) stack.addDependency(owner.stack);
      else
        problems.error(
          'stack-loop',
          place,
          `It is made by ${owner.place}, whose stack must in turn wait for this one. Move what both need to a stack of its own.`,
        );
    }
  }
}

function serialize(stacks: readonly TerraformStack[]): void {
  stacks.forEach((stack, index) => {
    // The nearest first, so that the farther ones mostly follow from it.
    for (const earlier of stacks.slice(0, index).reverse()) {
      if (stack !== earlier && !stack.dependsOn(earlier) && !earlier.dependsOn(stack)) stack.addDependency(earlier);
    }
  });
}
