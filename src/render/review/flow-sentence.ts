import type { Step } from '../../access/compare/change';
import { unreachable } from '../../support/errors';
import { name, phraseList, type Phrase } from './phrase';

const MOST_NAMED = 5;

const listed = (texts: readonly string[] = []): Phrase =>
  phraseList(
    texts.map((text) => [{ prose: text }]),
    MOST_NAMED,
  );

/** `contact point pager now sends its notifications to b.example.net, instead of a.example.com`. */
export function describeFlow(flow: Extract<Step, { kind: 'data flow' }>): Phrase {
  const { sender, effect, data, insteadOf = [], isCopy, attributes = [] } = flow;
  const subject = [`${sender.noun} `, name(sender.name)];
  const sent = [{ prose: data }, ' to ', ...listed(flow.to)];
  const changes = [...listed(attributes), attributes.length === 1 ? ' changes' : ' change'];
  switch (effect) {
    case 'starts': {
      const former = insteadOf.length > 0 ? [', instead of ', ...listed(insteadOf)] : [];
      return [...subject, ` now ${isCopy ? 'also ' : ''}sends `, ...sent, ...former];
    }
    case 'stops':
      return [...subject, ' no longer sends ', ...sent];
    case 'alters':
    case 'may alter':
      return [...subject, ' still sends ', ...sent, ', but what goes or who gets it may differ: its ', ...changes];
    case 'imported':
      return [...subject, ' is imported, and will send ', ...sent, '. A plan shows whether it did before'];
    case 'new secret':
      return [...subject, ' gets a new secret, which goes where the old one went: its ', ...changes];
    default:
      return unreachable(effect);
  }
}
