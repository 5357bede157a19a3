import type { Unclear } from '../../../model/comparison';
import { kindGrantedBy } from '../../../model/provider-kinds';
import { expressionOf } from '../../../support/unknown';
import { does, isList, targetAttributeOf } from '../comparison/planned-block';
import { isUnderstood, text, texts, type Values } from '../syntax/block';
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
    const route = `from ${nameOf(from)} to ${nameOf(stack)}`;
    return [
      {
        address,
        text: `Moved ${route}: ${describe(block, after ?? {})}. Unless its state moves too, a deploy can lose it.`,
      },
    ];
  });
}

/** `fixed:reports:reader for team sre`, from the descriptions in the invented ids. */
function describe(block: SimulatedBlock, values: Values): string {
  const words = (attribute: string): string[] =>
    (texts(values[attribute]) ?? []).map((id) => expressionOf(id)?.replace(/^(new )?(role )?/, '') ?? id);
  if (!isList(block))
    return `${block.type.slice('grafana_'.length).replaceAll('_', ' ')} ${text(values.title ?? values.name) ?? block.address}`;
  const target = words(targetAttributeOf(block)).join();
  const holders = HOLDERS.filter((each) => each !== targetAttributeOf(block)).flatMap(words);
  const kind = kindGrantedBy(block.type);
  if (holders.length === 0) return kind ? `the grants on ${kind} ${target}` : `the holders of ${target}`;
  return `${kind ? `the grant on ${kind} ` : ''}${target} for ${holders.join()}`;
}

const HOLDERS = ['team', 'team_id', 'user', 'user_id', 'service_account_id', 'role'];

function keyOf(block: SimulatedBlock, values: Values = {}): string {
  const attributes = isList(block)
    ? ['org_id', targetAttributeOf(block), ...HOLDERS]
    : ['org_id', block.type === 'grafana_folder' ? 'uid' : 'name'];
  const parts = attributes.map((attribute) => text(values[attribute]));
  return JSON.stringify([block.type, parts.slice(1).some(Boolean) ? parts : block.address]);
}
