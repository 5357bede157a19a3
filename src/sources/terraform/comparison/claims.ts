import type { ComparisonEvent, Harmless, Unclear } from '../../../model/comparison';
import { indexBy, sortedUnique } from '../../../support/collections';
import { placeholdersIn } from '../../../support/unknown';
import { listOf } from '../../../support/words';
import { isSame, leavesOf, meaningsIn, type Leaf } from '../attributes/leaves';
import { tableTypeOf, TYPE_RULES } from '../attributes/resource-types';
import { HARMLESS_RULES, isDestination, isHarmless, type HarmlessRule, type TypeRules } from '../attributes/rows';
import { does, isReplaced, type PlannedBlock } from './planned-block';

const KNOWN_ACTIONS = ['no-op', 'read', 'create', 'update', 'delete', 'forget'];
const MOST_ATTRIBUTES = 8;

/** Where the changed blocks go that do not become changes by way of the models. */
export interface Claims {
  readonly unclear: Unclear[];
  readonly harmless: Harmless[];
  readonly events: ComparisonEvent[];
}

/** Every changed attribute is read, or says where data goes, or is harmless by a named rule, or else not understood. */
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
    else if (isMade && rules?.existence === 'harmless') harmless(rules.otherwise ?? 'content');
    else if (!isRead && harmlessBy[0] && !isMade) harmless(harmlessBy[0]);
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
  /** What says where data goes is among these. The claim is withdrawn if it then goes elsewhere. */
  readonly harmlessBy: HarmlessRule[];
  isRead: boolean;
}

function sortAttributes(block: PlannedBlock, rules: TypeRules | undefined): SortedAttributes {
  const { type, before = {}, after = {}, changedInputs, inexact, unreadable } = block;
  const sorted: SortedAttributes = { open: [], narrowing: [], harmlessBy: [], isRead: false };
  // Content is read also where its number is not known.
  const isReadable = !unreadable || rules?.existence === 'harmless';
  for (const attribute of new Set([...Object.keys(after), ...Object.keys(before)])) {
    const was = before[attribute];
    const is = after[attribute];
    const inputs = changedInputs?.get(attribute);
    if (!inputs && isSame(was, is)) continue;
    if ((attribute === 'count' || attribute === 'for_each') && rules && repeatsFreely(block, rules)) {
      sorted.harmlessBy.push('content');
      continue;
    }
    const isUnread = ownEntry(rules?.unreadIf, attribute)?.(was, is);
    const open: string[] = [];
    for (const { path, meaning, value } of changedLeaves(rules, attribute, was, is, inputs !== undefined)) {
      if (isUnread) open.push(path);
      else if (isHarmless(meaning)) sorted.harmlessBy.push(meaning);
      else if (isDestination(meaning)) sorted.harmlessBy.push(type.includes('data_source') ? 'connection' : 'content');
      else if (meaning !== 'read' || !isReadable) open.push(path);
      else if (inputs && placeholdersIn(value).length > 0) open.push(path);
      else if (inexact?.includes(attribute)) open.push(`${attribute} will be known in full only at apply`);
      else sorted.isRead = true;
    }
    if (open.length === 0) continue;
    if (inputs) sorted.open.push(`${attribute} (it comes from ${listOf(inputs, 3)}, which changes)`);
    else if (block.before && ownEntry(rules?.narrowsIf, attribute)?.(was, is)) sorted.narrowing.push(attribute);
    else sorted.open.push(...sortedUnique(open));
  }
  sorted.harmlessBy.sort((a, b) => Number(a === 'computed') - Number(b === 'computed'));
  return sorted;
}

/** What differs inside an attribute. What has no row counts once anything beside it differs, as it may bear on that. */
function changedLeaves(
  rules: TypeRules | undefined,
  attribute: string,
  was: unknown,
  is: unknown,
  hasChangedInput: boolean,
): Leaf[] {
  const keyOf = ({ path, position, meaning }: Leaf): string => `${path}${position} ${meaning}`;
  const earlier = indexBy(leavesOf(rules, { [attribute]: was }), keyOf);
  const later = indexBy(leavesOf(rules, { [attribute]: is }), keyOf);
  return [...new Map([...earlier, ...later])]
    .filter(
      ([key, { meaning, value }]) =>
        meaning === undefined ||
        !isSame(earlier.get(key)?.value, later.get(key)?.value) ||
        (hasChangedInput && placeholdersIn(value).length > 0),
    )
    .map(([, leaf]) => leaf);
}

/** Whether it does not matter which instances there are, as with dashboards from the files of a directory. */
function repeatsFreely({ type, before, after = {} }: PlannedBlock, rules: TypeRules): boolean {
  if (rules.existence !== 'harmless') return false;
  if (type !== 'grafana_dashboard' && type !== 'grafana_library_panel') return [...meaningsIn(rules)].every(isHarmless);
  return !before || !placeholdersIn([after.folder, after.folder_uid]).some((each) => /\b(each|count)\./.test(each));
}

function ownEntry<T>(table: Readonly<Record<string, T>> | undefined, key: string): T | undefined {
  return table && Object.hasOwn(table, key) ? table[key] : undefined;
}
