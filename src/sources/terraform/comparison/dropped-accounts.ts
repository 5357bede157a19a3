import type { InstanceManifest } from '../../../model/manifest';
import { kindGrantedBy } from '../../../model/provider-kinds';
import { text } from '../syntax/block';
import { plainId } from '../to-model/references';
import type { OrganizationIds } from './normalize';
import type { PlannedBlock } from './planned-block';
import type { KnownPrincipal } from './principal-identities';

/** What follows the instance in the name of an account's list or item. See `terraform/permission-lists`. */
const LIST_NAME = /^(?:org\d+_)?([a-z\d]+(?:-[a-z\d]+)*)(?:_(?:team|user|service-account)_[a-z\d-]+?)?(?:--\w{8})?$/;

/**
 * A plan has no lookup of an account that has left the code, and so no name for it but that in the address of the grants
 * that it revokes. There it is in lower case, with dashes for anything else.
 */
export function accountsNamedByAddress(
  blocks: readonly PlannedBlock[],
  manifests: readonly InstanceManifest[],
  organizations: OrganizationIds,
): KnownPrincipal[] {
  return blocks.flatMap((block): KnownPrincipal[] => {
    const { type, address, before, after } = block;
    if (!before || after || kindGrantedBy(type) !== 'service account') return [];
    const prefix = manifests
      .map(({ addressPrefix }) => `${type}.${addressPrefix}`)
      .find((each) => address.startsWith(each));
    const [, name] = (prefix && LIST_NAME.exec(address.slice(prefix.length).replace(/\[0\]$/, ''))) || [];
    const id = plainId(text(before.service_account_id));
    if (name === undefined || id === undefined || name === id) return [];
    return [{ orgId: organizations.of(block, before), key: `service-account:${name}`, id }];
  });
}
