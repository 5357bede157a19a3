import type { Change, Step } from '../../access/compare/change';
import { name, phraseList, type Phrase } from './phrase';

const MOST_SELECTORS = 3;

const listed = (selectors: readonly string[]): Phrase =>
  phraseList(
    selectors.map((each) => [name(each)]),
    MOST_SELECTORS,
  );

/** The words before and after `data source Loki`. */
export function describeLabelRule(
  { from, to, isOfTeam }: Extract<Step, { kind: 'label rule' }>,
  { direction }: Change,
): { lead: Phrase; tail: Phrase } {
  if (!to) {
    const lead = isOfTeam ? 'has no label rule any more on ' : 'has no team with a label rule any more on ';
    return { lead: [{ verb: lead }], tail: [': with Query, that shows all its data'] };
  }
  const added = to.filter((each) => !from?.includes(each));
  const dropped = from?.filter((each) => !to.includes(each)) ?? [];
  if (direction === 'narrows')
    return {
      lead: [{ verb: 'has a label rule on ' }],
      tail: from ? [' that no longer shows ', ...listed(dropped)] : [' that shows only ', ...listed(to)],
    };
  const instead = dropped.length > 0 ? [', instead of ', ...listed(dropped)] : [];
  return {
    lead: [{ verb: 'has a label rule on ' }],
    tail: [from && dropped.length === 0 ? ' that also shows ' : ' that shows ', ...listed(added), ...instead],
  };
}
