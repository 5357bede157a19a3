import type { Direction } from '../../access/compare/change';
import type { Review } from '../../access/compare/review';
import { findingKey, rankOf } from '../../access/risk/findings';
import { SEVERITIES } from '../../model/model';
import { indexBy } from '../../support/collections';
import { capitalized, count, listOf } from '../../support/words';
import type { Wording } from './wording';

const DIRECTIONS: readonly Direction[] = ['widens', 'narrows', 'unproven', 'none'];

/** The first line. `headline` is the part to stress. */
export function verdictOf(review: Review, wording: Wording): { headline: string; summary: string } {
  const { changed, widening, severity, changes, unclear, accepted, acceptedChanges, refused } = review;
  const amounts = [
    ...DIRECTIONS.map(
      (direction) =>
        [changes.filter((each) => each.direction === direction).length, wording.counts[direction]] as const,
    ),
    [unclear.length, wording.counts.unclear] as const,
    [
      accepted.length,
      (amount: number): string => `${amount === 1 ? 'is' : 'are'} accepted without being understood`,
    ] as const,
    [acceptedChanges.length, (amount: number): string => `${amount === 1 ? 'is' : 'are'} accepted`] as const,
  ].filter(([amount]) => amount > 0);
  const total = amounts.reduce((sum, [amount]) => sum + amount, 0);
  const [only] = amounts.length === 1 ? amounts : [];
  const tally = only
    ? `${count(total, wording.noun)} ${only[1](total)}.`
    : `${count(total, wording.noun)}: ${amounts.map(([amount, words]) => `${amount} ${words(amount)}`).join(', ')}.`;

  const acknowledged = acknowledgedRisks(review);
  const risk = severity
    ? `${capitalized(severity)} risk`
    : widening
      ? `No ${acknowledged ? 'open ' : ''}risk found`
      : `No ${acceptedChanges.length > 0 ? 'other ' : ''}gain found`;
  const headline = changed ? `${risk}${acknowledged && `; ${acknowledged} acknowledged`}.` : wording.nothing;
  const failure = refused.length > 0 ? 'The apply will fail.' : '';
  return { headline: failure && !changed ? failure : `${failure} ${headline}`.trim(), summary: total > 0 ? tally : '' };
}

/** `1 critical and 2 high risks`. An acknowledgement is part of the change, so a reviewer must not miss a grave one. */
function acknowledgedRisks({ changes }: Review): string {
  const accepted = changes.flatMap(({ instance, findings }) =>
    findings.filter(({ acknowledged }) => acknowledged !== undefined).map((finding) => ({ instance, finding })),
  );
  const distinct = [...indexBy(accepted, ({ instance, finding }) => `${instance}\0${findingKey(finding)}`).values()];
  const grave = SEVERITIES.filter((level) => rankOf(level) >= rankOf('high'))
    .toReversed()
    .map((level) => [distinct.filter(({ finding }) => finding.severity === level).length, level] as const)
    .filter(([amount]) => amount > 0);
  const total = grave.reduce((sum, [amount]) => sum + amount, 0);
  return total > 0
    ? `${listOf(grave.map(([amount, level]) => `${amount} ${level}`))} risk${total === 1 ? '' : 's'}`
    : '';
}
