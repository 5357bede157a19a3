import type { Construct } from 'constructs';
import { overview } from '../access/audit/overview';
import { Access } from '../constructs/access';
import { overviewText } from '../render/overview';

/** Who holds what, short and sorted, to keep beside the Terraform snapshot. `scope` is an instance or an organization. */
export function accessSnapshot(scope: Construct): string {
  const access = Access.of(scope)._engine;
  // Without construct paths, so that moving code changes nothing.
  return overviewText([{ ...overview(access), instance: `organization ${access.orgId}` }]);
}
