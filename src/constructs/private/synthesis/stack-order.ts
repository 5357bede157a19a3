import type { TerraformStack } from 'cdktf';
import type { Problems } from '../../../model/checks/problem';
import { resourceKey } from '../../../model/merge';
import type { AccessModel } from '../../../model/model';
import { groupBy } from '../../../support/collections';
import type { DeclaredInstance, DeclaredServer } from './app-models';

interface NamedObject {
  readonly key: string;
  readonly owned?: boolean;
  readonly place?: string;
}

function objectsOf({ roles, organizations }: AccessModel): NamedObject[] {
  return [
    ...roles.map((role) => ({ ...role, key: `${role.orgId} role ${role.name}` })),
    ...organizations.flatMap(({ id, principals, resources }) => [
      ...principals.map((principal) => ({ ...principal, key: `${id} ${principal.key}` })),
      ...resources.map((resource) => ({ ...resource, key: `${id} ${resourceKey(resource)}` })),
    ]),
  ];
}

/** Makes `cdktf deploy` run the stacks of one Grafana one after another, each after those that it refers to. */
export function orderStacks({ instances, merged }: DeclaredServer, problems: Problems): void {
  if (instances.length < 2) return;
  orderOwnersFirst(instances, problems);

  // An additive item reads the role's whole list and writes it back, and the provider's lock holds in one process only.
  // Any stack may do that: one that drops its last holder of a role no longer names the role.
  if (merged.target.edition !== 'oss') serialize(instances.map(({ instance }) => instance.stack));
}

function orderOwnersFirst(instances: readonly DeclaredInstance[], problems: Problems): void {
  const objects = instances.flatMap(({ instance, model }) =>
    objectsOf(model).map((object) => ({ ...object, stack: instance.stack })),
  );
  for (const same of groupBy(objects, ({ key }) => key).values()) {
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
    // The nearest first: depending on it mostly implies the earlier ones, which then need no dependency of their own.
    for (const earlier of stacks.slice(0, index).reverse()) {
      if (stack !== earlier && !stack.dependsOn(earlier) && !earlier.dependsOn(stack)) stack.addDependency(earlier);
    }
  });
}
