import { choiceOf, didYouMean, quote } from '../support/words';

export const ALERTING_AREAS = ['rules', 'alerts', 'history', 'notifications', 'data-sources'] as const;

/**
 * A part of a folder's alerting: its `rules`; what fires, and its silences (`alerts`); what fired (`history`); where
 * that is sent (`notifications`); and the `data-sources` that its rules query.
 */
export type AlertingArea = (typeof ALERTING_AREAS)[number];

/** A list of areas, or `'all'` for the five of them. */
export type AlertingAreas = 'all' | readonly AlertingArea[];

export function areasIn(given: AlertingAreas): AlertingArea[] {
  return ALERTING_AREAS.filter((area) => given === 'all' || given.includes(area));
}

/** What is wrong with a value that should be `AlertingAreas`, as the end of a sentence about its field. */
export function faultOfAreas(given: unknown, { mayBeEmpty = false } = {}): string | undefined {
  const choices = `Write "all", or a list of ${choiceOf(ALERTING_AREAS)}.`;
  if (given === 'all') return undefined;
  if (!Array.isArray(given)) return `is not a list of areas. ${choices}`;
  if (given.length === 0 && !mayBeEmpty) return `is an empty list. ${choices}`;
  const at = given.findIndex((area) => !ALERTING_AREAS.some((known) => known === area));
  if (at < 0) return undefined;
  const unknown = String(given[at]);
  return `has ${quote(unknown)}, which is no area.${didYouMean(unknown, ALERTING_AREAS) || ` ${choices}`}`;
}
