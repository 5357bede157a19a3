import { groupBy } from '../../../support/collections';
import { digest } from '../../../support/digest';
import type { Leaf } from '../attributes/leaves';
import { text, texts } from '../syntax/block';
import { linkedHosts, recipientsIn, splitHeaders } from './recipients';
import type { Sender } from './senders';
import { changedOf, leavesIn, nameOf, type FlowSide, type Stated } from './side';

export function contactPointId(orgId: number, name: string | undefined): string {
  return `${orgId} contact point ${name}`;
}

/**
 * Blocks with one name are one contact point, since the provider adds integrations to whichever has that name. For the
 * same reason a new block sends at once where `isInUse` says that the name was there before.
 */
export function contactPoints(side: FlowSide, isInUse: (orgId: number, name: string) => boolean): Sender[] {
  const byId = groupBy(side.blocks('contact_point'), ({ orgId, values }) => contactPointId(orgId, text(values.name)));
  const templates = digest(
    side
      .blocks('message_template')
      .map(({ values }) => values.template)
      .sort(),
  );
  return [...byId].map(([id, same]) => {
    const stated = changedOf(same);
    const { block, orgId, values } = stated;
    const integrations = same.flatMap((each) => integrationsOf(each, templates));
    const recipients = integrations.flatMap(([type, leaves]) => recipientsIn(leaves, type));
    const isImmediate = !block.before && isInUse(orgId, text(values.name) ?? '');
    const leaves = integrations.flatMap(([, own]) => own);
    // The chat fetches a picture's address by itself.
    const pictures = linkedHosts(leaves.flatMap(({ meaning, value }) => (meaning === 'link' ? [value] : [])));
    const places = recipients.map(({ shown, details = [] }) => JSON.stringify([shown, ...details]));
    return {
      block,
      id,
      orgId,
      noun: 'contact point',
      name: nameOf(stated, values.name),
      likenesses: places.length > 0 ? [`${orgId} ${places.sort().join()}`] : [],
      deliveries: [
        ...recipients.map((to) => ({ data: 'its notifications', to, isImmediate })),
        ...pictures.map((host) => ({
          data: "what it fills into a picture's URL",
          to: { shown: host, hosts: [host] },
          isImmediate,
        })),
      ],
      leaves,
    };
  });
}

function integrationsOf(stated: Stated, templates: string): [type: string, leaves: Leaf[]][] {
  const typeOf = ({ path }: Leaf): string => path.replace(/\..*/, '');
  const nested = leavesIn(stated).filter(({ position }) => position !== '');
  return [...groupBy(nested, (leaf) => `${typeOf(leaf)} ${leaf.position.split(' ')[1]}`).values()].map((same) => {
    const leaves = same.flatMap((leaf) => (leaf.path.endsWith('.headers') ? splitHeaders(leaf) : [leaf]));
    const usesTemplate = leaves.some(
      ({ meaning, value }) => meaning !== 'content' && texts(value)?.some((each) => /\{\{-?\s*template\b/.test(each)),
    );
    if (usesTemplate) leaves.push({ path: 'message template', position: '', meaning: 'hidden', value: templates });
    return [typeOf(same[0]), leaves];
  });
}
