import { parsePermission, withoutPermissions, type Permission } from '../catalog/permission';
import { isRecord } from '../support/collections';

// The record of basic-role edits: `[grafana-rbac v1 {"added":[…],"carried":[…],"removed":[…]}]` at the end of the
// role's description. Terraform writes and reads it (terraform/basic-roles); this is the same format for our readers.
export const RECORD_MARK = '[grafana-rbac ';
export const RECORD_START = `${RECORD_MARK}v1 `;
/** Valid in both JavaScript and Terraform. */
export const RECORD_PATTERN = String.raw` ?\[grafana-rbac v1 (\{.*\})\]$`;

/** The permissions of the edited role at `grafana_role.<name>`. Readers know our block by this. */
export function editedPermissionsExpression(name: string): string {
  return `setsubtract(setunion(local.${name}_base, local.${name}_add), local.${name}_remove)`;
}

export interface EditRecord {
  readonly added: Permission[];
  readonly removed: Permission[];
}

export function readEditRecord(description: string): EditRecord | undefined {
  try {
    const record: unknown = JSON.parse(new RegExp(RECORD_PATTERN).exec(description)?.[1] ?? '');
    if (!isRecord(record)) return undefined;
    const permissions = (keys: unknown): Permission[] => (keys as string[]).map(parsePermission);
    return { added: permissions(record.added), removed: permissions(record.removed) };
  } catch {
    return undefined;
  }
}

/** A basic role's permissions as they would be without our edits. */
export function undoEdits(permissions: readonly Permission[], record: EditRecord): Permission[] {
  return [...withoutPermissions(permissions, record.added), ...record.removed];
}
