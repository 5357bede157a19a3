import { indexBy } from '../../../support/collections';
import { hasUnknown } from '../../../support/unknown';
import { parseJsonText, text, type Block } from '../syntax/block';
import type { ReadInstance } from '../to-model/read-blocks';

// A dashboard that the user's own Terraform makes is only content. Where its JSON states a uid, a token for that uid is
// known before any plan, and so its grants can be asked about and compared with a server.

/** Each such dashboard as a lookup that has its uid. */
export function ownDashboardUids(blocks: readonly Block[]): Block[] {
  return blocks.flatMap((block) => {
    const isReadable = block.type === 'grafana_dashboard' && !block.isData && !block.isComputed;
    const uid = isReadable ? text(parseJsonText(block.values.config_json)?.uid) : undefined;
    return uid === undefined || hasUnknown(uid)
      ? []
      : [{ ...block, isData: true, values: { uid, folder: block.values.folder } }];
  });
}

/** The deploy makes these, so Grafana need not have them before it, and puts each in the folder that its block names. */
export function markOwnDashboards({ model, references }: ReadInstance, lookups: readonly Block[]): void {
  const own = indexBy(lookups, ({ orgId = model.defaultOrgId, values }) => `${orgId} ${text(values.uid)}`);
  for (const { id, resources } of model.organizations) {
    for (const resource of resources.filter(({ kind }) => kind === 'dashboard')) {
      const block = own.get(`${id} ${resource.uid}`);
      if (!block) continue;
      resource.owned = true;
      const folder = references.resourceUid(text(block.values.folder) ?? '');
      if (!hasUnknown(folder)) resource.parent = folder === '' || folder === '0' ? null : folder;
    }
  }
}
