import type { Note, Review } from '../../access/compare/review';
import { reviewJson } from './json';
import { reviewMarkdown } from './markdown';
import { plainText } from './phrase';
import { rowsOf } from './rows';
import { reviewText, type TextOptions } from './text';
import { DRIFT, type Wording } from './wording';

export type ReviewFormat = 'text' | 'json' | 'markdown';

export function renderReview(
  review: Review,
  wording: Wording,
  format: ReviewFormat,
  options: TextOptions = {},
): string {
  if (format === 'markdown') return reviewMarkdown(review, wording);
  return format === 'text' ? reviewText(review, wording, options) : reviewJson(review, wording);
}

/** What a plan found changed outside Terraform, and leaves so. `outside` is a review from the state to the server. */
export function outsideNotes(outside: Review): Note[] {
  const rows = rowsOf(
    outside.changes.filter(({ direction }) => direction !== 'none'),
    DRIFT,
  );
  const found = [
    ...rows.map(({ instance, who, what }) => ({ instance, text: `${`${plainText(who)} ${plainText(what)}`.trim()}.` })),
    ...outside.unclear,
  ];
  return found.map(({ instance, text }) => ({
    instance,
    text: `Changed outside Terraform, and left so by this plan: ${text}`,
  }));
}
