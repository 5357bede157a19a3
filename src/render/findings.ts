import type { Finding } from '../access/risk/findings';
import { describePermission } from '../catalog/permission';
import { describePrincipal } from '../model/principal';
import type { AuditFinding } from './output/overviews';

/** The findings of an audit, as the JSON of `show` and `report` has them. */
export function findingsJson(findings: readonly Finding[]): AuditFinding[] {
  return findings.map(({ severity, rule, reason, holder, source, permissions, acknowledged }) => ({
    severity,
    rule,
    reason,
    holder: describePrincipal(holder),
    source,
    permissions: permissions.map(describePermission),
    acknowledged,
  }));
}
