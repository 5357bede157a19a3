import type { Comparison, Harmless, Unclear } from '../../model/comparison';
import { SEVERITIES, type Severity } from '../../model/model';
import { compareText, indexBy } from '../../support/collections';
import { rankOf } from '../risk/findings';
import type { RiskRule } from '../risk/rule';
import type { Change, Direction } from './change';
import type { Entry } from './entries';
import { idleRoleEdits } from './idle-roles';
import { reviewOrganization } from './organization';
import { signInRemarks, withSamePeople } from './sign-ins';

/** What is not understood could be anything, so it stops the gate that most teams use. */
export const UNCLEAR_SEVERITY: Severity = 'high';

type OfInstance<T> = T & { readonly instance: string };
export type Note = OfInstance<{ readonly text: string }>;

export interface Review {
  /** False where every change is proven to have no effect. */
  readonly changed: boolean;
  readonly widening: boolean;
  /** Of the gravest finding that is not acknowledged, and at least high where something is not understood. */
  readonly severity?: Severity;
  /** The gravest first, then other gains, then losses, then those without effect. */
  readonly changes: readonly Change[];
  /** The same effects, by principal. */
  readonly entries: readonly Entry[];
  /** Changes whose effect is not known. They count as widening. */
  readonly unclear: readonly OfInstance<Unclear>[];
  /** Those that are not understood either, and that the user lets pass. */
  readonly accepted: readonly OfInstance<Unclear>[];
  /** New tokens and flows of data that the user lets pass, since no construct can acknowledge them. */
  readonly acceptedChanges: readonly Change[];
  /** What the apply will fail on. */
  readonly refused: readonly OfInstance<Unclear>[];
  readonly harmless: readonly OfInstance<Harmless>[];
  readonly notes: readonly Note[];
  /** Whether there is more than one instance or organization to tell apart. */
  readonly hasSeveralInstances: boolean;
}

export interface ReviewOptions {
  readonly ownRules?: readonly RiskRule[];
  /** Whether a block may pass with what is not understood or refused in it, a new token, or a flow of data. */
  readonly isAccepted?: (address: string) => boolean;
}

const DIRECTIONS: readonly Direction[] = ['widens', 'unproven', 'narrows', 'none'];

export function review(comparisons: readonly Comparison[], { ownRules = [], isAccepted }: ReviewOptions = {}): Review {
  const parts = comparisons.map((given) => {
    const [first, ...others] = given.readings;
    const comparison: Comparison = { ...given, readings: [withSamePeople(first), ...others.map(withSamePeople)] };
    const signIns = signInRemarks(first);
    const [{ before, after }] = comparison.readings;
    const orgIds = [...new Set([...before.organizations, ...after.organizations].map(({ id }) => id))];
    const organizations = orgIds.map((id) => reviewOrganization(comparison, id, ownRules));
    const located = <T extends object>(all: readonly T[]): OfInstance<T>[] =>
      all.map((each) => ({ instance: after.name, ...each }));
    const distinct = <T extends { text: string }>(all: readonly T[]): OfInstance<T>[] =>
      located([...indexBy(all, ({ text }) => text).values()]);
    return {
      orgCount: orgIds.length,
      changes: [
        ...organizations.flatMap(({ changes }) => changes),
        ...(after.source === 'live' ? [] : idleRoleEdits(comparison)),
      ],
      entries: organizations.flatMap(({ entries }) => entries),
      unclear: distinct([
        ...comparison.unclear,
        ...signIns.unclear,
        ...organizations.flatMap(({ unclear }) => unclear),
      ]),
      refused: distinct(comparison.refused ?? []),
      harmless: located(comparison.harmless),
      notes: distinct(
        [...comparison.notes, ...signIns.notes, ...organizations.flatMap(({ notes }) => notes)].map((text) => ({
          text,
        })),
      ),
    };
  });
  const passes = ({ address }: Pick<Unclear, 'address'>): boolean =>
    address !== undefined && (isAccepted?.(address) ?? false);
  const isPassed = (change: Change): boolean => isAcceptable(change) && passes(change);
  const allChanges = parts.flatMap((part) => part.changes).sort(gravestChangeFirst);
  const changes = allChanges.filter((change) => !isPassed(change));
  const allRefused = parts.flatMap((part) => part.refused);
  const allUnclear = parts.flatMap((part) => part.unclear);
  const unclear = allUnclear.filter((each) => !passes(each));
  const accepted = [...allUnclear, ...allRefused].filter(passes);
  const severities = [changes[0]?.severity, unclear.length > 0 ? UNCLEAR_SEVERITY : undefined];
  return {
    changed: allUnclear.length > 0 || allChanges.some(({ direction }) => direction !== 'none'),
    widening: unclear.length > 0 || changes.some(({ direction }) => direction === 'widens'),
    severity: SEVERITIES.findLast((level) => severities.includes(level)),
    changes,
    entries: parts.flatMap(({ entries }) => entries).sort(gravestEntryFirst),
    unclear,
    accepted,
    acceptedChanges: allChanges.filter(isPassed),
    refused: allRefused.filter((each) => !passes(each)),
    harmless: parts.flatMap(({ harmless }) => harmless),
    notes: parts.flatMap(({ notes }) => notes),
    hasSeveralInstances: parts.length > 1 || parts.some(({ orgCount }) => orgCount > 1),
  };
}

/** Whether `--accept` can pass it: no construct could acknowledge it, or who gains cannot be listed. */
export function isAcceptable({ direction, step, caveats, principals }: Change): boolean {
  const isBlind = caveats.includes('folder has default grants') && principals.length === 0;
  const hasNoConstruct =
    ['token', 'data flow', 'label rule'].includes(step.kind) || caveats.includes('at the next sign-in');
  return direction === 'widens' && (hasNoConstruct || isBlind);
}

/** A team's new members follow what the team itself gets. */
function gravestChangeFirst(a: Change, b: Change): number {
  const anchor = ({ step, principals: [principal] }: Change): string =>
    step.kind === 'membership' ? `team:${step.team.name}\0\0${principal}` : `${principal}\0`;
  const acknowledged = ({ findings }: Change): number =>
    Math.max(-1, ...findings.map(({ severity }) => rankOf(severity)));
  return (
    rankOf(b.severity) - rankOf(a.severity) ||
    DIRECTIONS.indexOf(a.direction) - DIRECTIONS.indexOf(b.direction) ||
    acknowledged(b) - acknowledged(a) ||
    compareText(a.instance, b.instance) ||
    compareText(anchor(a), anchor(b))
  );
}

function gravestEntryFirst(a: Entry, b: Entry): number {
  return (
    rankOf(b.severity) - rankOf(a.severity) ||
    compareText(a.kind, b.kind) ||
    compareText(a.instance, b.instance) ||
    compareText(a.principals[0] ?? '', b.principals[0] ?? '')
  );
}
