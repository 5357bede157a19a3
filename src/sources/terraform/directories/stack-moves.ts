import type { Unclear } from '../../../model/comparison';
import { kindGrantedBy } from '../../../model/provider-kinds';
import { isUnderstood, text, type Values } from '../block';
import { does } from '../deploy/planned-block';
import type { SimulatedBlock } from './simulate';

/** Each stack has a state of its own, so what the code only moves, Terraform destroys in one and creates in the other. */
export function movesBetweenStacks(blocks: readonly SimulatedBlock[], nameOf: (stack: string) => string): Unclear[] {
  const destroyed = new Map(
    blocks.filter((block) => does(block, 'delete')).map((block) => [keyOf(block, block.before), block.stack]),
  );
  if (destroyed.size === 0) return [];
  return blocks.flatMap((block) => {
    const { address, stack, before, after, isData } = block;
    const from =
      after && !before && !isData && isUnderstood(block.type) ? destroyed.get(keyOf(block, after)) : undefined;
    if (from === undefined || from === stack) return [];
    const text = `Moved from ${nameOf(from)} to ${nameOf(stack)}: ${address}. Unless its state moves too, a deploy can lose it.`;
    return [{ address, text }];
  });
}

function isGrant({ type }: SimulatedBlock): boolean {
  return type.startsWith('grafana_role_assignment') || kindGrantedBy(type) !== undefined;
}

const IDENTIFYING = [
  'org_id',
  'role_uid',
  'folder_uid',
  'datasource_uid',
  'dashboard_uid',
  'team',
  'team_id',
  'user',
  'user_id',
  'service_account_id',
  'role',
];

function keyOf(block: SimulatedBlock, values: Values = {}): string {
  const attributes = isGrant(block) ? IDENTIFYING : ['org_id', block.type === 'grafana_folder' ? 'uid' : 'name'];
  const parts = attributes.map((attribute) => text(values[attribute]));
  return JSON.stringify([block.type, parts.slice(1).some(Boolean) ? parts : block.address]);
}
