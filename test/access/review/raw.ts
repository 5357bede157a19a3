import { TerraformDataSource, TerraformResource, TerraformStack } from 'cdktf';
import type { GrafanaInstance } from 'cdktf-grafana-rbac';

/** A resource or lookup that is written without the constructs. With a stack in place of an instance, on the default provider. */
export function raw(scope: GrafanaInstance | TerraformStack, address: string, attributes: object = {}) {
  const [type, name] = address.replace(/^data\./, '').split('.');
  const Block = address.startsWith('data.') ? TerraformDataSource : TerraformResource;
  const block = new Block(TerraformStack.of(scope), address.replaceAll('.', '_'), {
    terraformResourceType: type!,
    provider: 'provider' in scope ? scope.provider : undefined,
  });
  block.overrideLogicalId(name!);
  for (const [key, value] of Object.entries(attributes)) block.addOverride(key, value);
  return block;
}
