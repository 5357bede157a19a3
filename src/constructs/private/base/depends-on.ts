import { TerraformProvider, type ITerraformDependable } from 'cdktf';
import { isRecord, sortedUnique } from '../../../support/collections';
import { expressionOf } from '../../../support/unknown';
import type { Declarations } from '../diagnostics/declarations';
import { GrafanaConstruct } from './grafana-construct';

export interface DependsOnProps {
  /**
   * Resources, data sources or modules of the same stack that Terraform applies first. For a construct of this package,
   * pass its `resource`. The object's own grants and holders wait too. Lookups of what exists do not.
   * @default - it waits only for what it refers to
   */
  readonly dependsOn?: readonly ITerraformDependable[];
}

/** Terraform takes a whole block, and none of its attributes. */
const BLOCK_ADDRESS = /^(data\.)?[\w-]+\.[\w-]+(\[[^\]]+\])?$/;
/** What cdktf makes of a token from another stack. */
const OTHER_STACK = 'data.terraform_remote_state.cross-stack-reference-input-';

/** The Terraform addresses that a construct waits for, if any. */
export function readDependsOn(declarations: Declarations, { dependsOn }: DependsOnProps): string[] | undefined {
  const addresses = declarations.list<unknown>('dependsOn', dependsOn).flatMap((each) => {
    const fqn = isRecord(each) && typeof each.fqn === 'string' ? declarations.optionalText('dependsOn', each.fqn) : '';
    const address = expressionOf(fqn ?? '') ?? fqn ?? '';
    if (address.startsWith(OTHER_STACK)) {
      declarations.error(
        'belongs-elsewhere',
        '"dependsOn" names a block of another stack, which Terraform cannot wait for. Write stack.addDependency(otherStack).',
        'dependsOn',
      );
    } else if (TerraformProvider.isTerraformProvider(each) || !BLOCK_ADDRESS.test(address)) {
      const fix =
        each instanceof GrafanaConstruct && 'resource' in each
          ? `For ${each.node.path}, pass its "resource".`
          : 'Pass the object itself, not its name or an attribute.';
      declarations.error(
        'wrong-type',
        `"dependsOn" takes Terraform resources, data sources and modules. ${fix}`,
        'dependsOn',
      );
    } else return [address];
    return [];
  });
  return addresses.length > 0 ? sortedUnique(addresses) : undefined;
}
