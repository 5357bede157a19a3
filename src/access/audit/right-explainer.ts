import { permissionKey, type Permission } from '../../catalog/permission';
import type { PrincipalKey } from '../../model/principal';
import { getOrAdd, sortedUnique } from '../../support/collections';
import { sentencesOf } from '../doubts/doubt';
import { unseenOfWay } from '../doubts/unseen';
import { allowancesOf, type Way } from '../engine/evaluate';
import type { HeldPermission } from '../engine/holdings';
import type { OrgAccess } from '../engine/org-access';
import type { BitIndex } from './permission-bits';
import type { ResourceNode } from './resource-tree';
import { MOST_PATHS, pathsOf, type Right } from './right';

/** Holders that somebody is at once, and that have the ability together. */
type Together = readonly PrincipalKey[];

type Lookups = Map<string, HeldPermission[]>;

/** Finds the roles and grants behind abilities that are known to be held. */
export class RightExplainer {
  private readonly withoutDoubts = new Set<string>();
  /** For actions that count on any scope, and so have the same holdings behind them on every resource. */
  private readonly anywhere: Lookups = new Map();

  constructor(
    private readonly access: OrgAccess,
    private readonly bits: BitIndex,
  ) {}

  /** The abilities on one node ask for much the same, so the function remembers what it has looked up. */
  on(node: ResourceNode): (ability: number, combinations: readonly Together[]) => Right {
    const { bits } = this;
    const here: Lookups = new Map();
    return (ability, combinations) => {
      const ways: Way[] = [];
      let assumed = false;
      let skipped = 0;
      for (const holders of combinations) {
        let stated = 0n;
        for (const [bit, asked] of bits.bitsUsed(node, ability, bits.on(holders, node))) {
          for (const holder of holders.filter((each) => bits.on([each], node) & bit)) {
            const own = this.heldBy(holder, asked, asked.scope === '' ? this.anywhere : here);
            for (const held of own.slice(0, MOST_PATHS)) ways.push({ held, asked });
            skipped = Math.max(skipped, own.length - MOST_PATHS);
            if (own.some(({ source }) => !source.assumed)) stated |= bit;
          }
        }
        assumed ||= !bits.abilitiesMet(node, stated)[ability];
      }
      const needed = assumed ? ways : ways.filter(({ held }) => !held.source.assumed);
      const { paths, omitted } = pathsOf(ways);
      return {
        paths,
        omitted: omitted + skipped,
        assumed,
        caveats: sortedUnique(needed.flatMap((way) => this.caveatsOf(way))),
      };
    };
  }

  private heldBy(holder: PrincipalKey, asked: Permission, lookups: Lookups): HeldPermission[] {
    return getOrAdd(lookups, `${holder}\0${permissionKey(asked)}`, () =>
      allowancesOf(this.access, holder, asked).filter(({ source }) => source.holder === holder),
    );
  }

  private caveatsOf(way: Way): readonly string[] {
    const { origin, via, assumed } = way.held.source;
    // Comparing with other releases is slow, and finds nothing for most. All grants of one level are alike in that.
    const key =
      origin.kind === 'grant'
        ? `${origin.resource.kind} ${origin.level} ${way.asked.action}`
        : `${via} ${permissionKey(way.held.permission)}`;
    if (!assumed && this.withoutDoubts.has(key)) return [];
    const doubts = unseenOfWay(this.access, way);
    if (doubts.length === 0) this.withoutDoubts.add(key);
    return sentencesOf(doubts);
  }
}
