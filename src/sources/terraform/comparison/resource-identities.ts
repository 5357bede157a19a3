import { RESOURCE_KINDS } from '../../../catalog/resource-kinds';
import type { ComparisonEvent } from '../../../model/comparison';
import type { Resource } from '../../../model/model';
import { providerFactsOf, type ProviderKind } from '../../../model/provider-kinds';
import { groupBy } from '../../../support/collections';
import { hasUnknown, unknownValue } from '../../../support/unknown';
import { text, type Values } from '../syntax/block';
import { kindReadFrom } from '../to-model/read-resources';
import type { OrganizationIds } from './normalize';
import { does, mapSides, type PlannedBlock, type Side } from './planned-block';

export type KnownResource = Pick<Resource, 'kind' | 'uid' | 'title' | 'parent' | 'byName'> & { readonly orgId: number };

interface Sighting extends KnownResource {
  readonly block: PlannedBlock;
  readonly side: Side;
}

/** Folders and data sources are their uids. This names them over both sides, and finds those that go or are taken over. */
export class ResourceIdentities {
  readonly events: ComparisonEvent[] = [];
  /** Those that exist before the deploy, although no block says so. */
  readonly imported: KnownResource[] = [];
  private readonly titles = new Map<string, string>();

  constructor(
    blocks: readonly PlannedBlock[],
    private readonly organizations: OrganizationIds,
  ) {
    const sightings = blocks.flatMap((block) => {
      const kind = block.isData || block.unreadable ? undefined : kindReadFrom(block.type);
      return kind ? (['before', 'after'] as const).flatMap((side) => this.sight(block, kind, side) ?? []) : [];
    });
    // Within one side the directory tells namesakes apart.
    for (const same of groupBy(sightings, ({ orgId, kind, title }) => `${orgId} ${kind} ${title}`).values()) {
      const uidsOn = (side: Side): Set<string> =>
        new Set(same.filter((each) => each.side === side).map(({ uid }) => uid));
      const earlier = uidsOn('before');
      const later = uidsOn('after');
      if ([...earlier].every((uid) => later.has(uid)) || later.size === 0) continue;
      for (const each of same)
        this.titles.set(
          titleKey(each),
          `${each.title} (${hasUnknown(each.uid) ? (later.has(each.uid) ? 'new' : 'former') : each.uid})`,
        );
    }
    const remaining = new Set(sightings.filter(({ side }) => side === 'after').map(keyOf));
    for (const sighting of sightings) {
      const { block, side, orgId, kind, uid } = sighting;
      const title = this.titles.get(titleKey(sighting)) ?? sighting.title;
      if (side === 'after' && block.imported && !block.before) this.imported.push({ orgId, kind, uid, title });
      if (side === 'after' || !does(block, 'delete')) continue;
      const isMadeAgain = remaining.has(keyOf(sighting));
      this.events.push({
        kind: 'deletion',
        address: block.address,
        orgId,
        of: { resource: { kind, uid } },
        isMadeAgain,
      });
    }
  }

  relabel(block: PlannedBlock): PlannedBlock {
    const kind = block.isData || block.unreadable ? undefined : kindReadFrom(block.type);
    if (!kind) return block;
    return mapSides(block, (values, side): Values => {
      const sighting = this.sight(block, kind, side);
      const { titleAttribute = 'title' } = providerFactsOf(kind);
      return {
        ...values,
        uid: sighting?.uid,
        [titleAttribute]: sighting && (this.titles.get(titleKey(sighting)) ?? sighting.title),
      };
    });
  }

  private sight(block: PlannedBlock, kind: ProviderKind, side: Side): Sighting | undefined {
    const values = block[side];
    if (!values) return undefined;
    const { uidAttribute, titleAttribute = 'title' } = providerFactsOf(kind);
    const isKept = side === 'before' || !does(block, 'create');
    const uid =
      text(values[uidAttribute]) ??
      (isKept ? text(block.before?.[uidAttribute]) : undefined) ??
      unknownValue(`${block.address}.${uidAttribute}`);
    return { block, side, kind, uid, orgId: this.organizations.of(block, values), title: text(values[titleAttribute]) };
  }
}

/** One uid may have another title on each side. */
function titleKey(resource: KnownResource): string {
  return `${keyOf(resource)} ${resource.title}`;
}

function keyOf({ orgId, kind, uid }: KnownResource): string {
  return `${orgId} ${RESOURCE_KINDS[kind].scopePrefix}${uid}`;
}
