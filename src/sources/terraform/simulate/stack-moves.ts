import type { StackMove } from '../../../model/comparison';
import { groupBy, isSameData } from '../../../support/collections';
import { does, isList, targetAttributeOf } from '../comparison/planned-block';
import { isToken } from '../comparison/tokens';
import { BASIC_ROLE_EDIT, text, type Values } from '../syntax/block';
import { idAttributesOf } from '../syntax/object-types';
import type { SimulatedBlock } from './simulate';

const HOLDERS = ['team', 'team_id', 'user', 'user_id', 'service_account_id', 'role'];

/**
 * Joins a block that leaves one stack with the one that states the same object in another, so that only what else
 * changes is reviewed. Each stack has a state of its own, so Terraform destroys and creates unless that moves too.
 */
export function joinAcrossStacks(
  blocks: readonly SimulatedBlock[],
  nameOf: (stack: string) => string,
): { blocks: readonly SimulatedBlock[]; events: StackMove[] } {
  const leaving = groupBy(
    blocks.filter(({ before, after }) => before && !after),
    (block) => keyOf(block, block.before),
  );
  if (leaving.size === 0) return { blocks, events: [] };
  const joined = new Set<SimulatedBlock>();
  const unsafe: { address: string; from: string; to: string }[] = [];
  const later = blocks.map((block): SimulatedBlock => {
    const { address, stack, before, after, isData, imported } = block;
    const candidates = after && !before && !isData && !isToken(block) ? leaving.get(keyOf(block, after)) : undefined;
    const origin = candidates?.find((each) => each.stack !== stack && !joined.has(each));
    // What is forgotten stays in Grafana, so a block that does not import it makes a second one.
    if (!origin || (does(origin, 'forget') && !imported && !isList(block))) return block;
    joined.add(origin);
    if (does(origin, 'delete')) unsafe.push({ address, from: nameOf(origin.stack), to: nameOf(stack) });
    const actions = [isSameData(origin.before, after) ? 'no-op' : 'update'];
    return { ...block, actions, before: origin.before, imported: undefined };
  });
  const events = [...groupBy(unsafe, ({ from, to }) => `${from}\0${to}`).values()].map((same): StackMove => ({
    kind: 'stack move',
    ...same[0],
    addresses: same.map(({ address }) => address),
  }));
  return { blocks: later.filter((block) => !joined.has(block)), events };
}

function keyOf(block: SimulatedBlock, values: Values = {}): string {
  const { type, address } = block;
  const [id = 'name'] = idAttributesOf(type);
  const own = type === BASIC_ROLE_EDIT ? ['role'] : [id, 'team_id', 'folder_uid'];
  const parts = (isList(block) ? [targetAttributeOf(block), ...HOLDERS] : own).map((name) => text(values[name]));
  return JSON.stringify([type, text(values.org_id), parts.some(Boolean) ? parts : address]);
}
