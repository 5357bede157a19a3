import type { Edition } from '../../catalog/catalog';
import type { OrgRole } from '../../catalog/names';
import type { GrafanaVersion } from '../../catalog/version';

export interface StandInGrafanaProps {
  /**
   * Decides the actions, the fixed and basic roles, and the rules that changed between releases.
   * @default '13.0'
   */
  readonly version?: GrafanaVersion;
  /**
   * `'oss'` has no routes for roles, data source permissions or team sync.
   * @default 'enterprise'
   */
  readonly edition?: Edition;
  /**
   * A sub-path to serve under, such as `/grafana`.
   * @default - none
   */
  readonly basePath?: string;
  /**
   * How long each request waits before it is handled.
   * @default 0
   */
  readonly latencyMs?: number;
}

interface InOrganization {
  /** @default 1 */
  readonly orgId?: number;
}

/** `'action'`, `'action scope'`, or the two apart. */
export type StandInPermission = string | { readonly action: string; readonly scope?: string };

export interface StandInUserProps extends InOrganization {
  /** The same email in another organization is the same user. */
  readonly email: string;
  /** @default - the email */
  readonly login?: string;
  /** @default 'Viewer' */
  readonly role?: OrgRole;
  /** @default false */
  readonly grafanaAdmin?: boolean;
}

export interface StandInTeamProps extends InOrganization {
  readonly name: string;
  /** @default - none */
  readonly email?: string;
  /**
   * Existing users, as `user:EMAIL` or the bare email.
   * @default []
   */
  readonly members?: readonly string[];
  /**
   * Written like `members`.
   * @default []
   */
  readonly admins?: readonly string[];
  /** @default [] */
  readonly externalGroups?: readonly string[];
}

export interface StandInServiceAccountProps extends InOrganization {
  readonly name: string;
  /** @default 'Viewer' */
  readonly role?: OrgRole;
  /**
   * Given through a hidden custom role, `stand-in:NAME`.
   * @default - only what `role` gives
   */
  readonly permissions?: readonly StandInPermission[];
}

export interface StandInFolderProps extends InOrganization {
  readonly uid: string;
  readonly title: string;
  /**
   * A folder's uid.
   * @default - top-level, with the default grants to Viewer and Editor
   */
  readonly parent?: string;
}

export interface StandInDashboardProps extends InOrganization {
  readonly uid: string;
  readonly title: string;
  /** A folder's uid. */
  readonly folder: string;
}

export interface StandInAlertRuleProps extends InOrganization {
  /** A folder's uid. */
  readonly folder: string;
}

export interface StandInDataSourceProps extends InOrganization {
  readonly uid: string;
  readonly name: string;
  /** @default 'prometheus' */
  readonly type?: string;
}

/** A field that is left out keeps its value. The defaults are those of a new role. */
export interface StandInRoleProps extends InOrganization {
  /** A custom, fixed, plugin or basic role, such as `basic:viewer`. */
  readonly name: string;
  /** @default - generated */
  readonly uid?: string;
  /** @default - false for a custom role, otherwise true */
  readonly global?: boolean;
  /** @default false */
  readonly hidden?: boolean;
  /** @default '' */
  readonly description?: string;
  /** @default '' */
  readonly displayName?: string;
  /** @default '' */
  readonly group?: string;
  /**
   * The whole list.
   * @default []
   */
  readonly permissions?: readonly StandInPermission[];
}

export interface StandInHoldersProps extends InOrganization {
  /** A role's name. The organization's own role wins over a global one of that name. */
  readonly role: string;
  /** `team:NAME`, `user:EMAIL` or `service-account:NAME`. */
  readonly holders: readonly string[];
}

/** A folder or a data source, by uid. */
export type StandInResource = InOrganization & ({ readonly folder: string } | { readonly dataSource: string });

export interface StandInFault {
  /** From 400 to 599. */
  readonly status: number;
  /**
   * How many matching requests fail.
   * @default 1
   */
  readonly times?: number;
  /** @default - any method */
  readonly method?: string;
  /**
   * Tried on the request's `path`.
   * @default - any path
   */
  readonly path?: RegExp;
  /** @default - no `Retry-After` header */
  readonly retryAfterSeconds?: number;
  /**
   * Store the change, then answer with the error.
   * @default false
   */
  readonly afterHandling?: boolean;
}

/** One answered request. It never holds a credential. */
export interface StandInRequest {
  readonly method: string;
  /** Such as `/api/folders`: without the base path and the query. */
  readonly path: string;
  /** The organization that was asked for, or else that of the credentials. */
  readonly orgId: number;
  readonly status: number;
}
