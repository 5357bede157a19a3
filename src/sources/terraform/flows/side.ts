import type { AccessModel } from '../../../model/model';
import { hasUnknown } from '../../../support/unknown';
import { leavesOf, type Leaf } from '../attributes/leaves';
import { TYPE_RULES } from '../attributes/resource-types';
import type { PlannedBlock } from '../comparison/planned-block';
import { text, type Values } from '../syntax/block';
import type { References } from '../to-model/references';

/** A resource as it is on one side. */
export interface Stated {
  readonly block: PlannedBlock;
  readonly values: Values;
  readonly orgId: number;
}

/** What the readers of flows get of one side. */
export interface FlowSide {
  /** The types are without their `grafana_`. */
  readonly blocks: (...types: string[]) => Stated[];
  readonly model: AccessModel;
  readonly references: References;
}

export function leavesIn({ block, values }: Stated): Leaf[] {
  return leavesOf(TYPE_RULES.get(block.type), values);
}

/** An expression may hold a secret, so the address stands for a name that is not known. */
export function nameOf({ block }: Stated, name: unknown): string {
  const given = text(name);
  return given === undefined || hasUnknown(given) ? block.address : given;
}

/** The first of several blocks that describe one object, unless another changes. */
export function changedOf(same: readonly [Stated, ...Stated[]]): Stated {
  const rank = ({ block: { actions } }: Stated): number => (actions.includes('no-op') ? 1 : 0);
  return same.toSorted((a, b) => rank(a) - rank(b))[0] ?? same[0];
}
