import type { ComparisonEvent, Harmless, Unclear } from '../../../model/comparison';
import { isRecord, isSameData, sortedUnique } from '../../../support/collections';
import { listOf } from '../../../support/words';
import { fields, items, type Values } from '../syntax/block';
import { HARMLESS_RULES, tableTypeOf, TYPE_RULES, type HarmlessRule, type TypeRules } from '../syntax/resource-types';
import { does, isReplaced, type PlannedBlock } from './planned-block';

const KNOWN_ACTIONS = ['no-op', 'read', 'create', 'update', 'delete', 'forget'];
const MOST_ATTRIBUTES = 8;

/** Where the changed blocks go that do not become changes by way of the models. */
export interface Claims {
  readonly unclear: Unclear[];
  readonly harmless: Harmless[];
  readonly events: ComparisonEvent[];
}

/** Every changed attribute is read, or harmless by a named rule, or else not understood. */
export function claimChanges(blocks: readonly PlannedBlock[]): Claims {
  const claims: Claims = { unclear: [], harmless: [], events: [] };
  for (const block of blocks) {
    if (block.isData || (does(block, 'no-op') && !block.changedInputs)) continue;
    claimBlock(block, TYPE_RULES.get(tableTypeOf(block.type, [block.before, block.after])), claims);
  }
  return claims;
}

export function hasUnknownAction({ actions }: PlannedBlock): boolean {
  return actions.some((action) => !KNOWN_ACTIONS.includes(action));
}

function claimBlock(block: PlannedBlock, rules: TypeRules | undefined, claims: Claims): void {
  const { address, after, unreadable } = block;
  const unclear = (text: string): void => void claims.unclear.push({ address, text: `${address} ${text}.` });
  const harmless = (rule: HarmlessRule): void =>
    void claims.harmless.push({ address, rule, reason: HARMLESS_RULES[rule] });
  const revokes = (attributes?: string[]): void => void claims.events.push({ kind: 'revocation', address, attributes });

  if (hasUnknownAction(block)) {
    if (rules?.otherwise) harmless(rules.otherwise);
    else unclear(`has an action that is not known: ${block.actions.join(', ')}`);
  } else if (!after && does(block, 'forget')) harmless('let-go');
  else if (!after) {
    if (!rules || rules.existence === 'unclear') unclear('is deleted');
    else if (rules.existence === 'harmless') harmless(rules.otherwise ?? 'content');
    else if (rules.existence === 'credential' || unreadable) revokes();
  } else {
    const { open, narrowing, harmlessBy, isRead } = sortAttributes(block, rules);
    const isUnmodelled = !rules || rules.existence === 'unclear' || rules.existence === 'credential';
    const isMade = does(block, 'create') || !block.before;
    // Write-only attributes change without showing.
    const isBlind = open.length + narrowing.length + harmlessBy.length === 0 && !isRead;
    if (
      open.length > 0 ||
      (isUnmodelled && (isMade || isBlind)) ||
      (unreadable && isMade && rules?.existence === 'read')
    ) {
      const why = unreadable ? `, and ${unreadable}` : '';
      unclear(`is ${verbOf(block)}${why}${open.length > 0 ? `: ${listOf(open, MOST_ATTRIBUTES)}` : ''}`);
    } else if (narrowing.length > 0) revokes(narrowing);
    else if (!isRead && harmlessBy[0] && !(isMade && rules?.existence === 'read')) harmless(harmlessBy[0]);
  }
}

function verbOf(block: PlannedBlock): string {
  if (isReplaced(block)) return 'replaced';
  return does(block, 'create') ? 'created' : block.imported ? 'imported' : 'updated';
}

interface SortedAttributes {
  /** Nobody claims these. */
  readonly open: string[];
  readonly narrowing: string[];
  readonly harmlessBy: HarmlessRule[];
  isRead: boolean;
}

function sortAttributes(block: PlannedBlock, rules: TypeRules | undefined): SortedAttributes {
  const { before = {}, after = {}, changedInputs, inexact } = block;
  const sorted: SortedAttributes = { open: [], narrowing: [], harmlessBy: [], isRead: false };
  for (const attribute of new Set([...Object.keys(after), ...Object.keys(before)])) {
    const was = before[attribute];
    const is = after[attribute];
    const inputs = changedInputs?.get(attribute);
    if (!inputs && isSame(was, is)) continue;
    const isRead = rules?.read.has(attribute) ?? false;
    const mayBeHarmless = !isRead && (ownEntry(rules?.harmlessOnlyIf, attribute)?.(was, is) ?? true);
    const rule = mayBeHarmless ? (rules?.harmless.get(attribute) ?? rules?.otherwise) : undefined;

    if (rule) sorted.harmlessBy.push(rule);
    else if (inputs) sorted.open.push(`${attribute} (it comes from ${listOf(inputs, 3)}, which changes)`);
    else if (isRead && inexact?.includes(attribute))
      sorted.open.push(`${attribute} will be known in full only at apply`);
    else if (isRead && !block.unreadable) {
      sorted.isRead = true;
      sorted.open.push(...unknownEntryKeys(attribute, was, is, ownEntry(rules?.entries, attribute)));
    } else if (block.before && ownEntry(rules?.narrowsIf, attribute)?.(was, is)) sorted.narrowing.push(attribute);
    else sorted.open.push(...pathsOf(attribute, was, is));
  }
  sorted.harmlessBy.sort((a, b) => Number(a === 'computed') - Number(b === 'computed'));
  return sorted;
}

function ownEntry<T>(table: Readonly<Record<string, T>> | undefined, key: string): T | undefined {
  return table && Object.hasOwn(table, key) ? table[key] : undefined;
}

/** The provider spells "not set" in many ways. */
function isUnset(value: unknown): boolean {
  if (typeof value === 'object' && value !== null) return Object.keys(value).length === 0;
  return value === undefined || value === null || value === '' || value === false;
}

export function isSame(a: unknown, b: unknown): boolean {
  return a === b || (isUnset(a) && isUnset(b)) || isSameData(a, b);
}

function unknownEntryKeys(
  attribute: string,
  was: unknown,
  is: unknown,
  known: readonly string[] | undefined,
): string[] {
  if (!known) return [];
  const entries = [...(items(was) ?? []), ...(items(is) ?? [])].filter(isRecord);
  const keys = entries.flatMap((entry) =>
    Object.keys(entry).filter((key) => !known.includes(key) && !isUnset(entry[key])),
  );
  return sortedUnique(keys).map((key) => `${attribute}.${key}`);
}

/** Names what differs inside a nested block. A map's keys are the user's, and may be secret, so they stay out. */
function pathsOf(attribute: string, was: unknown, is: unknown): string[] {
  const single = (value: unknown): Values | undefined =>
    isUnset(value)
      ? {}
      : Array.isArray(value) && value.length === 1 && isRecord(value[0])
        ? fields(value[0])
        : undefined;
  const earlier = single(was);
  const later = single(is);
  if (!earlier || !later) return [attribute];
  const keys = sortedUnique([...Object.keys(earlier), ...Object.keys(later)]);
  const differing = keys.filter((key) => !isSame(earlier[key], later[key])).map((key) => `${attribute}.${key}`);
  return differing.length > 0 ? differing : [attribute];
}
