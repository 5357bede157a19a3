import type { OrgAccess } from '../engine/org-access';
import { auditFindings, type PlacedFinding } from '../risk/audit-findings';
import { AuditLimits } from './limits';
import { RightsTable } from './rights-table';

/** What the summary, the page and the CSV file of one organization are made from. */
export interface Audit {
  readonly access: OrgAccess;
  readonly table: RightsTable;
  readonly limits: AuditLimits;
  readonly findings: readonly PlacedFinding[];
}

export function auditOf(access: OrgAccess): Audit {
  const table = new RightsTable(access);
  return { access, table, limits: new AuditLimits(table), findings: auditFindings(access) };
}
