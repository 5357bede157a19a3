import type { Review } from '../../access/compare/review';
import { toJson } from '../json';
import { reviewMarkdown } from './markdown';
import { reviewText } from './text';
import type { Wording } from './wording';

export type ReviewFormat = 'text' | 'json' | 'markdown';

export function renderReview(review: Review, wording: Wording, format: ReviewFormat, colour: boolean): string {
  if (format === 'markdown') return reviewMarkdown(review, wording);
  if (format === 'text') return reviewText(review, wording, colour);
  const entries = review.entries.map(({ findings, severity = null, ...entry }) => ({
    ...entry,
    severity,
    findings: findings.map(({ rule, severity: level, reason, holder, source, permissions, acknowledged = null }) => ({
      rule,
      severity: level,
      reason,
      holder,
      source,
      permissions,
      acknowledged,
    })),
  }));
  return toJson({ ...review, severity: review.severity ?? null, entries });
}
