import type { AccessModel } from '../../model/model';
import { hasUnknown } from '../../support/unknown';
import { text, type Block } from './block';
import { dashboardJson } from './deploy/contents';

// A dashboard that the user's own Terraform makes is only content. Where its JSON states a uid, a token for that uid is
// known before any plan, and so its grants can be asked about and compared with a server.

/** Each such dashboard as a lookup that has its uid. */
export function ownDashboardUids(blocks: readonly Block[]): Block[] {
  return blocks.flatMap((block) => {
    const isReadable = block.type === 'grafana_dashboard' && !block.isData && !block.isComputed;
    const uid = isReadable ? text(dashboardJson(block.values.config_json).uid) : undefined;
    return uid === undefined || hasUnknown(uid) ? [] : [{ ...block, isData: true, values: { uid } }];
  });
}

/** The deploy makes these, so Grafana need not have them before it. */
export function markOwnDashboards({ organizations, defaultOrgId }: AccessModel, lookups: readonly Block[]): void {
  const own = new Set(lookups.map(({ orgId = defaultOrgId, values }) => `${orgId} ${text(values.uid)}`));
  for (const { id, resources } of organizations)
    for (const resource of resources)
      if (resource.kind === 'dashboard' && own.has(`${id} ${resource.uid}`)) resource.owned = true;
}
