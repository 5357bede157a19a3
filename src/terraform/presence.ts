import { isBuiltIn } from '../catalog/resource-kinds';
import {
  countIf,
  importOnceIf,
  isListedIn,
  isNotNamedMissing,
  missingKeyOf,
  onceIf,
  type ConditionalEntry,
} from '../model/conditions';
import { hasGrantList } from '../model/grants';
import type { AccessModel, Principal, Resource } from '../model/model';
import { principalKind, principalName } from '../model/principal';
import { groupBy, sortedUnique } from '../support/collections';
import { expressionOf, placeholdersIn } from '../support/unknown';
import { Addresses, type InstanceSettings } from './addresses';
import type { DynamicBlock } from './bindings';
import type { Configuration, ImportBlock } from './configuration';

// The conditions under which a deploy takes an optional reference to exist. What is not optional has none.

export function principalConditions(addresses: Addresses, principal: Principal | undefined): string[] {
  if (!principal?.optional) return [];
  const { key } = principal;
  const isListed = principalKind(key) === 'team' && addresses.listsTeams;
  return [isListed ? isListedIn(addresses.teamIds, principalName(key)) : isNotNamedMissing(addresses.missingKey(key))];
}

export function resourceConditions(addresses: Addresses, resource: Resource): string[] {
  const { kind, uid, byName, optional } = resource;
  if (!optional || isBuiltIn(resource)) return [];
  if (kind === 'folder') return [isListedIn(addresses.folderTitles, uid)];
  // A uid in a role's scope is only text, which Grafana accepts whether or not there is such a thing.
  if (!byName && !hasGrantList(resource)) return [];
  return [isNotNamedMissing(addresses.missingKey(missingKeyOf(resource)))];
}

/** Gives the conditions of the optional references whose looked-up ids a text holds. */
export function conditionsOfIds(model: AccessModel, settings: InstanceSettings): (text: string) => string[] {
  // An account's id is there twice: as the account's, and as the uid of its list.
  const byExpression = groupBy(
    model.organizations.flatMap(({ id, principals, resources }) => {
      const addresses = new Addresses(settings, id);
      return [
        ...principals.map((each) => ({ id: each.id ?? '', conditions: principalConditions(addresses, each) })),
        ...resources.map((each) => ({ id: each.uid, conditions: resourceConditions(addresses, each) })),
      ];
    }),
    ({ id }) => expressionOf(id),
  );
  const conditionsOf = (expression: string): string[] =>
    byExpression.get(expression)?.flatMap(({ conditions }) => conditions) ?? [];
  return (text) => sortedUnique(placeholdersIn(text).flatMap(conditionsOf));
}

export function onlyIf(conditions: readonly string[]): { count?: string } {
  return conditions.length > 0 ? { count: countIf(conditions) } : {};
}

/** An import into a resource that has `onlyIf` of the same conditions. */
export function importIf(conditions: readonly string[], block: ImportBlock): ImportBlock {
  return conditions.length > 0 ? { ...block, to: `${block.to}[0]`, for_each: importOnceIf(conditions) } : block;
}

/** The `permissions` blocks of a role or a whole list. */
export function permissionBlocks<T>(entries: readonly ConditionalEntry<T>[]): {
  permissions: T[];
  dynamic?: { permissions: DynamicBlock<T>[] };
} {
  const permissions = entries.filter(({ conditions }) => conditions.length === 0).map(({ entry }) => entry);
  const dynamic = entries
    .filter(({ conditions }) => conditions.length > 0)
    .map(({ entry, conditions }) => ({ for_each: onceIf(conditions), content: entry }));
  return dynamic.length > 0 ? { permissions, dynamic: { permissions: dynamic } } : { permissions };
}

/**
 * Moves an item or a list through the addresses that it has had. Terraform follows a resource that gains or loses its `count`
 * unless a `moved` block names it, and would otherwise destroy and create the one grant in no set order.
 */
export function moveItem(
  configuration: Configuration,
  history: readonly string[],
  { conditions, ofReference }: { readonly conditions: readonly string[]; readonly ofReference: boolean },
): void {
  configuration.move(...history);
  const address = history.at(-1);
  if (address === undefined || history.length < 2 || !ofReference) return;
  if (conditions.length > 0) configuration.move(address, `${address}[0]`);
  else configuration.move(`${address}[0]`, address);
}
