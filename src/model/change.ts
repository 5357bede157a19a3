import type { AccessModel } from './model';

/** One Grafana before and after a change. */
export interface Change {
  readonly before: AccessModel;
  readonly after: AccessModel;
  /** What a reader of the review should know, a sentence each. */
  readonly notes: readonly string[];
  /** What changes in a way that is not known. Each counts as widening. */
  readonly unclear: readonly string[];
}
