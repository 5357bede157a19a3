import { checkHolderList } from '../../model/checks/roles';
import type { HolderList } from '../../model/model';
import { describePrincipal } from '../../model/principal';
import { listOf } from '../../support/words';
import type { Variable } from './code';
import type { Inventory } from './inventory';
import { firstError } from './problems';

/** A holder list, with the organization that it is in. */
export interface LocatedHolderList {
  readonly inventory: Inventory;
  readonly list: HolderList;
}

export interface Holders {
  readonly named: Variable[];
  /** Says who else holds the role, and why the code cannot give it to them. */
  readonly problem?: string;
}

export function holdersOf(lists: readonly LocatedHolderList[]): Holders {
  const named: Variable[] = [];
  const others: string[] = [];
  const reasons: string[] = [];
  for (const { inventory, list } of lists) {
    // As a custom role, since a name that the catalog lacks can be declared.
    const refusal = firstError((problems) => checkHolderList(list, true, inventory.context.model, problems));
    if (refusal) reasons.push(` ${refusal}`);
    for (const key of list.holders) {
      const variable = refusal ? undefined : inventory.principal(key);
      if (variable) named.push(variable);
      else others.push(describePrincipal(key));
    }
  }
  if (others.length === 0) return { named };
  return { named, problem: `The code cannot assign it to ${listOf(others)}.${reasons[0] ?? ''}` };
}

export function describeHolders(lists: readonly LocatedHolderList[]): string {
  const holders = lists.flatMap(({ list }) => list.holders.map(describePrincipal));
  return holders.length > 0 ? `It is held by ${listOf(holders)}.` : 'Nobody holds it.';
}
