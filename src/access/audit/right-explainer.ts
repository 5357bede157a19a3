import { permissionKey } from '../../catalog/permission';
import type { PrincipalKey } from '../../model/principal';
import { getOrAdd, sortedUnique } from '../../support/collections';
import { gapsOfAllowance } from '../doubts/catalog-gaps';
import { allowancesOf } from '../engine/allowances';
import type { Way } from '../engine/evaluate';
import type { HeldPermission } from '../engine/holdings';
import type { OrgAccess } from '../engine/org-access';
import { decide } from '../questions/decide';
import type { PartIndex, Parts } from './permission-bits';
import type { ResourceNode } from './resource-tree';
import { pathsOf, type Right } from './right';

/** Holders that somebody is at once, and that have the ability together. */
type Together = readonly PrincipalKey[];

/** Finds the roles and grants behind abilities that are known to be held. */
export class RightExplainer {
  private readonly withoutGaps = new Set<string>();

  constructor(
    private readonly access: OrgAccess,
    private readonly parts: PartIndex,
  ) {}

  /** The abilities on one node ask for much the same, so the function remembers what it has looked up. */
  on(node: ResourceNode): (ability: number, combinations: readonly Together[]) => Right {
    const { access, parts } = this;
    const found = new Map<PrincipalKey, Map<Parts, HeldPermission[]>>();
    return (ability, combinations) => {
      const ways: Way[] = [];
      let assumed = false;
      for (const holders of combinations) {
        let stated = 0n;
        for (const [part, asked] of parts.partsUsed(node, ability, parts.on(holders, node))) {
          for (const holder of holders.filter((each) => parts.on([each], node) & part)) {
            const own = getOrAdd(
              getOrAdd(found, holder, () => new Map()),
              part,
              () => allowancesOf(access, holder, asked).filter(({ source }) => source.holder === holder),
            );
            for (const held of own) ways.push({ held, asked });
            if (own.some(({ source }) => !source.assumed)) stated |= part;
          }
        }
        assumed ||= !parts.abilitiesMet(node, stated)[ability];
      }
      const needed = assumed ? ways : ways.filter(({ held }) => !held.source.assumed);
      return { ...pathsOf(ways), assumed, caveats: sortedUnique(needed.flatMap((way) => this.caveatsOf(way))) };
    };
  }

  private caveatsOf({ held: { source, permission }, asked }: Way): readonly string[] {
    const { access } = this;
    if (source.assumed) return decide(access, source.holder, asked).unseen;
    // Comparing with other releases is slow, and finds nothing for most. All grants of one level are alike in that.
    const { origin, via } = source;
    const key =
      origin.kind === 'grant'
        ? `${origin.resource.kind} ${origin.level} ${asked.action}`
        : `${via} ${permissionKey(permission)}`;
    if (this.withoutGaps.has(key)) return [];
    const gaps = gapsOfAllowance(access, source, asked);
    if (gaps.length === 0) this.withoutGaps.add(key);
    return gaps;
  }
}
