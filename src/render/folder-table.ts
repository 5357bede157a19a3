import { ABILITIES, describeAbilities } from '../access/abilities/abilities';
import { nearest, type ResourceNode } from '../access/audit/resource-tree';
import { conditionOf } from '../access/audit/right';
import type { RightsTable } from '../access/audit/rights-table';
import { basicRoleOf, describePrincipal, type PrincipalKey } from '../model/principal';
import { groupBy } from '../support/collections';
import { inNaturalOrder } from '../support/natural-order';
import { capitalized, listOf } from '../support/words';

const MOST_NAMED = 3;
const MOST_ROWS_FOR_A_FOLDER = 6;

/** One group of principals that gain the same in a folder. */
export interface FolderRow {
  readonly who: string;
  readonly can: string;
  /** What they can do only together with a basic role: `Together with basic role Editor, also edit alert rules.`. */
  readonly besides?: string;
}

/**
 * First what holds in every folder, then what each folder adds to the one above it.
 * Lazy, since a summary has room for only a few.
 */
export function* folderRows(table: RightsTable): Generator<{ title: string; rows: FolderRow[] }> {
  const layers = table.access.principals().flatMap((key) => table.layersOf(key).map((layer) => ({ key, layer })));
  const sharing = [...groupBy(layers, ({ layer }) => layer)];

  for (const node of table.tree.nodes.filter(({ kind }) => kind === 'folder')) {
    const holders = sharing.flatMap(([layer, same]) => (layer.has(node) ? same.map(({ key }) => key) : []));
    const gains = inNaturalOrder(new Set(holders)).flatMap((key) => gainOf(table, key, node) ?? []);
    const groups = [...groupBy(gains, ({ can, besides }) => `${can}\0${besides}`).values()];
    const rows: FolderRow[] = groups.slice(0, MOST_ROWS_FOR_A_FOLDER).map((same) => ({
      ...same[0],
      who: listOf(
        same.map(({ who }) => who),
        MOST_NAMED,
      ),
    }));
    const cut = groups.slice(MOST_ROWS_FOR_A_FOLDER).flat().length;
    if (cut > 0) rows.push({ who: `${cut} more`, can: 'other things, which the audit page lists' });
    if (node.inheritsFrom?.inheritsFrom) rows.unshift({ who: 'those of the folder above', can: 'do the same here' });
    if (rows.length === 0) rows.push({ who: node.inheritsFrom ? 'no others seen' : 'none seen', can: '' });
    yield { title: node.inheritsFrom ? node.title : 'Every folder', rows };
  }
}

function nameOf(key: PrincipalKey): string {
  const role = basicRoleOf(key);
  return role && role !== 'None' ? `every ${role}` : describePrincipal(key);
}

function gainOf(table: RightsTable, key: PrincipalKey, node: ResourceNode): FolderRow | undefined {
  // Empty for a right that takes no basic role.
  const conditionAt = (holder: PrincipalKey, at: ResourceNode | undefined, ability: number): string | undefined => {
    const rights = table.layersOf(holder).flatMap((layer) => nearest(layer, at)?.[ability] ?? []);
    return rights.length > 0 ? (conditionOf(...rights) ?? '') : undefined;
  };
  const gained = ABILITIES.flatMap((ability, index) => {
    const condition = conditionAt(key, node, index);
    const isSaid =
      condition === conditionAt(key, node.inheritsFrom, index) ||
      table.groupsOf(key).some((group) => condition === conditionAt(group, node, index));
    return condition === undefined || isSaid ? [] : [{ ability, condition }];
  });
  if (gained.length === 0) return undefined;
  const words = [...groupBy(gained, ({ condition }) => condition)].map(([condition, same]) => ({
    condition,
    can: same.length === ABILITIES.length ? 'do everything' : describeAbilities(same.map(({ ability }) => ability)),
  }));
  const besides = words
    .filter(({ condition }) => condition)
    .map(({ condition, can }) => `${capitalized(condition)}, also ${can}.`);
  return {
    who: nameOf(key),
    can: words.find(({ condition }) => !condition)?.can ?? 'nothing by itself',
    besides: besides.join(' ') || undefined,
  };
}
