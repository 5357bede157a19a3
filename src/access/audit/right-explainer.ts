import { permissionKey } from '../../catalog/permission';
import type { PrincipalKey } from '../../model/principal';
import { getOrAdd, sortedUnique } from '../../support/collections';
import { allowancesOf } from '../allowances';
import { gapsOfAllowance } from '../catalog-gaps';
import { decide } from '../decide';
import type { HeldPermission, PermissionSource } from '../holdings';
import type { OrgAccess } from '../org-access';
import type { Way } from '../ways-in';
import type { PartIndex, Parts } from './parts';
import type { ResourceNode } from './resource-tree';
import { pathsOf, type Right } from './right';

/** Holders that somebody is at once, and that have the ability together. */
type Together = readonly PrincipalKey[];

/** Finds the roles and grants behind abilities that are known to be held. */
export class RightExplainer {
  private readonly gaps = new Map<PermissionSource, Map<string, readonly string[]>>();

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
    if (source.origin.kind !== 'basic role') return gapsOfAllowance(access, source, asked);
    // A basic role has a part in rights on every folder, and comparing it with other releases is slow.
    return getOrAdd(
      getOrAdd(this.gaps, source, () => new Map()),
      permissionKey(permission),
      () => gapsOfAllowance(access, source, asked),
    );
  }
}
