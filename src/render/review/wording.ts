import type { Entry, Review } from '../../access/compare/review';
import type { Finding } from '../../access/risk/findings';
import { groupBy } from '../../support/collections';
import { count } from '../../support/words';

/** A review and a drift are one comparison, told in two ways. */
export interface Wording {
  readonly title: string;
  readonly nothing: string;
  readonly gain: string;
  readonly loss: string;
  readonly gainers: (principals: number) => string;
  readonly losers: (principals: number) => string;
  readonly unclear: string;
  readonly unclearCount: (amount: number) => string;
}

const verb = (amount: number, plain: string, third: string): string =>
  `${count(amount, 'principal')} ${amount === 1 ? third : plain}`;

export const REVIEW: Wording = {
  title: 'Grafana access review',
  nothing: 'No change in access.',
  gain: 'can now',
  loss: 'can no longer',
  gainers: (amount) => `${verb(amount, 'gain', 'gains')} access`,
  losers: (amount) => `${verb(amount, 'lose', 'loses')} access`,
  unclear: 'Not understood, and counted as widening',
  unclearCount: (amount) => `${count(amount, 'change')} not understood`,
};

export const DRIFT: Wording = {
  title: 'Grafana access drift',
  nothing: 'No drift: Grafana has the access that the code states.',
  gain: 'can, unlike in the code,',
  loss: 'cannot, unlike in the code,',
  gainers: (amount) => `${verb(amount, 'have', 'has')} more than the code gives`,
  losers: (amount) => `${verb(amount, 'lack', 'lacks')} what the code gives`,
  unclear: 'Other differences',
  unclearCount: (amount) => count(amount, 'other difference'),
};

export function summaryOf({ changed, entries, unclear, severity }: Review, wording: Wording): string {
  if (!changed) return wording.nothing;
  const principals = (kind: Entry['kind']): number =>
    entries.reduce((sum, entry) => sum + (entry.kind === kind ? entry.principals.length : 0), 0);
  const parts = [
    principals('gain') > 0 && wording.gainers(principals('gain')),
    principals('loss') > 0 && wording.losers(principals('loss')),
    unclear.length > 0 && wording.unclearCount(unclear.length),
  ];
  return `${parts.filter(Boolean).join('; ')}.${severity ? ` Highest risk: ${severity}.` : ''}`;
}

/** Each rule once, however many holders it matched. Findings with different acknowledgements stay apart. */
export function distinctFindings(findings: readonly Finding[]): Finding[] {
  return [...groupBy(findings, ({ rule, acknowledged }) => `${rule} ${acknowledged}`).values()].map(([first]) => first);
}
