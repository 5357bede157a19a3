import { resourceScope, type ResourceName } from '../../../catalog/resource-kinds';
import type { Rename } from '../../../model/comparison';
import type { AccessModel } from '../../../model/model';
import { hasUnknown } from '../../../support/unknown';
import { text } from '../syntax/block';
import { contentOf, DASHBOARD } from './contents';
import { follow, type Sighting } from './follow';
import type { OrganizationIds } from './normalize';
import type { PlannedBlock, Side } from './planned-block';

interface Named extends Sighting, ResourceName {
  readonly orgId: number;
  readonly title?: string;
}

/** Grants and roles name a uid, so a dashboard or data source that takes one which they named is in their holders' hands. */
export function takenUids(
  blocks: readonly PlannedBlock[],
  before: AccessModel,
  organizations: OrganizationIds,
): Rename[] {
  const [earlier = [], later = []] = (['before', 'after'] as const).map((side) =>
    blocks.flatMap((block) => named(block, side, organizations) ?? []),
  );
  return [...follow(earlier, later)]
    .filter(([is, was]) => is.uid !== was.uid && is.orgId === was.orgId && wasNamed(before, is))
    .map(([is, was]) => ({
      kind: 'rename',
      address: is.block.address,
      orgId: is.orgId,
      noun: is.kind,
      name: labelOf(is),
      scope: resourceScope(is),
      formerName: labelOf(was),
      formerScope: resourceScope(was),
    }));
}

function named(block: PlannedBlock, side: Side, organizations: OrganizationIds): Named | undefined {
  const values = block.isData ? undefined : block[side];
  if (!values) return undefined;
  const isDataSource = block.type === 'grafana_data_source';
  const content = isDataSource ? { uid: text(values.uid), title: text(values.name) } : contentOf(block, values);
  const kind = isDataSource ? 'data source' : content && 'kind' in content && content.kind === DASHBOARD && 'dashboard';
  const { uid, title } = content ?? {};
  if (!kind || uid === undefined || hasUnknown(uid)) return undefined;
  const orgId = organizations.of(block, values);
  const id = JSON.stringify([orgId, kind, uid, title]);
  // With its title in the id, two that swap their uids are not taken for each other.
  return { block, orgId, kind, uid, title, id, likenesses: [title && `${orgId} ${kind} ${title}`] };
}

function wasNamed({ organizations, roles }: AccessModel, resource: Named): boolean {
  const scope = resourceScope(resource);
  const resources = organizations.find(({ id }) => id === resource.orgId)?.resources ?? [];
  return (
    resources.some((each) => each.grants.length > 0 && resourceScope(each) === scope) ||
    roles.some(({ permissions = [] }) => permissions.some((each) => each.scope === scope))
  );
}

function labelOf({ title, uid }: Named): string {
  return title === undefined || hasUnknown(title) ? uid : `${title} (${uid})`;
}
