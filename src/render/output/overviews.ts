import type { Severity } from '../../model/model';
import type { PermissionStatement } from './statement';

/** What `grafana-rbac show --format json` prints. */
export interface ShowOutput {
  /** One for each organization. */
  readonly instances: readonly ShownInstance[];
}

/** Who holds what in one organization. */
export interface ShownInstance {
  /** The Grafana instance, with the organization where that is not the default one. */
  readonly instance: string;
  /** Its version, such as `Grafana 13.0`. */
  readonly grafana: string;
  /** Its teams, users, service accounts and groups, and the basic roles that are edited or have grants. */
  readonly principals: readonly ShownPrincipal[];
  /** Its custom roles. `can` is absent where their permissions are not known. */
  readonly roles: readonly { readonly name: string; readonly can?: readonly PermissionStatement[] }[];
  /** The resources on which the code's grants are the only ones, in words. */
  readonly private: readonly string[];
  /** What could not be seen, a sentence each. */
  readonly unseen: readonly string[];
  /** The risks, acknowledged ones too. */
  readonly findings: readonly AuditFinding[];
}

/** What one principal holds. */
export interface ShownPrincipal {
  /** Such as `team:sre` or `basic:Viewer`. */
  readonly principal: string;
  /** The basic role of a user or service account, where it is known. */
  readonly basicRole?: string;
  /** Whether a user is a Grafana Admin, where that is known. */
  readonly grafanaAdmin?: boolean;
  /** Whether the account is disabled, where that is known. */
  readonly disabled?: boolean;
  /** Its roles, grants and teams, in words. */
  readonly holds: readonly string[];
  /** For a basic role, what it has beyond Grafana's defaults. */
  readonly added?: readonly PermissionStatement[];
  /** For a basic role, what it lacks of Grafana's defaults. */
  readonly removed?: readonly PermissionStatement[];
}

/** What `grafana-rbac report --format json` prints, beside the file that it writes. */
export interface ReportOutput {
  /** The file that was written, as `--out` gave it. */
  readonly file: string;
  /** The findings of each organization. `instance` ends with the version of Grafana. */
  readonly instances: readonly { readonly instance: string; readonly findings: readonly AuditFinding[] }[];
}

/** A risk in the access as it stands. */
export interface AuditFinding {
  /** How grave the rule is. */
  readonly severity: Severity;
  /** The rule's id. */
  readonly rule: string;
  /** Why the rule calls this risky. */
  readonly reason: string;
  /** Who holds it directly, in words, such as `team sre`. */
  readonly holder: string;
  /** The role or grant that gives it, in words. */
  readonly source: string;
  /** The permissions that match, in words. */
  readonly permissions: readonly string[];
  /** The reason that the code gives for accepting it. Absent while it is open. */
  readonly acknowledged?: string;
}
