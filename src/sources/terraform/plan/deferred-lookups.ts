import type { Catalog } from '../../../catalog/catalog';
import type { DeferredLookup } from '../../../model/comparison';
import { mapStrings } from '../../../model/template';
import { getOrAdd, groupBy, indexBy, isRecord } from '../../../support/collections';
import { expressionOf, hasUnknown, replaceUnknown, unknownValue } from '../../../support/unknown';
import { items, text, type Values } from '../syntax/block';
import { parseReference } from '../syntax/expression';
import { idAttributesOf, OBJECT_TYPES } from '../syntax/object-types';
import { plainId } from '../to-model/references';
import type { PlanBlock } from './blocks';

interface Use {
  readonly block: PlanBlock;
  readonly lookup: PlanBlock;
  /** The id that the block has now, where it will have the lookup's. */
  readonly id: string;
}

/**
 * `depends_on` puts a lookup off until the apply, and every value that comes from it is then unknown. A plan does not
 * keep what the lookup asked for last time. It is taken to find what the blocks that use it have now, unless the plan
 * knows that id under another name. Each such assumption is an event, so that no review calls it proven.
 */
export function settleDeferredLookups(
  blocks: readonly PlanBlock[],
  catalog: Catalog,
): { blocks: readonly PlanBlock[]; events: DeferredLookup[] } {
  const lookups = indexBy(
    blocks.filter(
      (block) => block.resource.action_reason === 'read_because_dependency_pending' && nameOf(block) !== undefined,
    ),
    ({ address }) => address,
  );
  if (lookups.size === 0) return { blocks, events: [] };
  const lookupAt = (value: unknown): PlanBlock | undefined => {
    const { address, attribute, isBareId } = parseReference(expressionOf(text(value) ?? ''));
    const lookup = lookups.get(address);
    return lookup && !isBareId && idAttributesOf(lookup.type).includes(attribute) ? lookup : undefined;
  };
  const known = knownIds(blocks, catalog);
  const found = new Map<PlanBlock, string>();
  const events = [] as DeferredLookup[];
  const uses = groupBy(
    blocks.flatMap((block) => usesIn(block, lookupAt)),
    ({ lookup }) => lookup,
  );
  for (const [lookup, same] of uses) {
    const [{ id }, name = ''] = [same[0], nameOf(lookup)];
    const type = typeKey(lookup);
    const isOneId = same.every((use) => use.id === id);
    const isProven = known.idsByName.get(`${type} ${name}`)?.has(id) || name === id;
    const isRefuted =
      known.ids.has(`${type} ${id}`) ||
      (known.idsByName.has(`${type} ${name}`) && lookup.type !== 'grafana_role') ||
      known.newNames.has(`${type} ${name}`);
    if (!isOneId || (isProven ? known.newNames.has(`${type} ${name}`) : isRefuted)) continue;
    found.set(lookup, id);
    if (!isProven)
      for (const { block } of same)
        events.push({ kind: 'deferred lookup', address: block.address, lookup: lookup.address, name });
  }
  const fill = (value: string): string =>
    replaceUnknown(value, (expression) => found.get(lookupAt(unknownValue(expression)) as PlanBlock));
  return { events, blocks: blocks.map((block) => withFound(block, found.get(block), fill)) };
}

function withFound(block: PlanBlock, id: string | undefined, fill: (value: string) => string): PlanBlock {
  if (!block.after || block.actions[0] === 'no-op') return block;
  if (id !== undefined) return { ...block, after: { ...block.after, [idAttributesOf(block.type)[0] ?? 'id']: id } };
  const after = mapStrings(block.after, fill);
  // The entries of a nested block are all in the plan. A plain list may hide more than its references.
  const isSettled = (list: string): boolean => list === 'permissions' && !hasUnknown(JSON.stringify(after[list]));
  return { ...block, after, inexact: block.inexact?.filter((list) => !isSettled(list)) };
}

function nameOf({ type, after }: PlanBlock, values: Values | undefined = after): string | undefined {
  const { names = [], noun } = OBJECT_TYPES.get(type) ?? {};
  const by = noun === 'folder' || noun === 'data source' ? [...names, 'uid'] : names;
  const name = by.flatMap((attribute) => text(values?.[attribute]) ?? [])[0];
  return name === undefined || hasUnknown(name) ? undefined : name;
}

function typeKey({ type }: PlanBlock): string {
  return type.replace('organization_user', 'user');
}

function usesIn(block: PlanBlock, lookupAt: (value: unknown) => PlanBlock | undefined): Use[] {
  const { before, after, isData } = block;
  if (!before || !after || isData) return [];
  const inEntry = (was: Values, is: Values): Use[] =>
    Object.keys(is).flatMap((attribute) => {
      const lookup = lookupAt(is[attribute]);
      const id = plainId(text(was[attribute]));
      return lookup && id !== undefined ? [{ block, lookup, id }] : [];
    });
  // An entry of a list can be matched only where it is the one that is missing at its level.
  const signature = (entry: Values): string =>
    ['permission', 'team_id', 'user_id'].map((field) => plainId(text(entry[field]))).join('\0');
  const [earlier = [], later = []] = [before, after].map(({ permissions }) =>
    (items(permissions) ?? []).filter(isRecord),
  );
  const kept = new Set(later.map(signature));
  const missing = groupBy(
    earlier.filter((entry) => !kept.has(signature(entry))),
    ({ permission }) => permission,
  );
  const waiting = groupBy(
    later.filter((entry) => Object.values(entry).some(lookupAt)),
    ({ permission }) => permission,
  );
  const nested = [...waiting].flatMap(([level, [entry, ...others]]) => {
    const [was, ...more] = missing.get(level) ?? [];
    return was && others.length + more.length === 0 ? inEntry(was, entry) : [];
  });
  return [...inEntry(before, after), ...nested];
}

/** What the plan and the catalog know for sure. `newNames` are those that this plan gives. */
function knownIds(
  blocks: readonly PlanBlock[],
  catalog: Catalog,
): { ids: Set<string>; idsByName: Map<string, Set<string>>; newNames: Set<string> } {
  const known = { ids: new Set<string>(), idsByName: new Map<string, Set<string>>(), newNames: new Set<string>() };
  const add = (type: string, name: string, id: string): void => {
    known.ids.add(`${type} ${id}`);
    getOrAdd(known.idsByName, `${type} ${name}`, () => new Set()).add(id);
  };
  for (const { name, uid } of catalog.roles()) add('grafana_role', name, uid);
  for (const block of blocks) {
    const was = nameOf(block, block.before ?? {});
    const is = nameOf(block);
    const id = plainId(idAttributesOf(block.type).flatMap((attribute) => text(block.before?.[attribute]) ?? [])[0]);
    if (was !== undefined && id !== undefined) add(typeKey(block), was, id);
    if (!block.isData && is !== undefined && (is !== was || block.actions.includes('create')))
      known.newNames.add(`${typeKey(block)} ${is}`);
  }
  return known;
}
