import type { Edition } from '../../catalog/catalog';
import type { OrgRole } from '../../catalog/names';
import type { GrafanaVersion } from '../../catalog/version';

/** Which Grafana `StandInGrafana.start` imitates. */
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
  /**
   * The email of the user behind `basicAuth`. The provider hides a team's member only if this is `admin@localhost`.
   * @default 'stand-in-admin@example.com'
   */
  readonly adminEmail?: string;
  /**
   * A post to a permission list that only revokes empties the whole list, as Grafana Cloud was once reported to.
   * @default false
   */
  readonly postReplacesGrants?: boolean;
  /**
   * What the Enterprise licence leaves out. Its routes answer 403, and what was seeded for it stays in force.
   * @default []
   */
  readonly unlicensed?: readonly StandInLicensedFeature[];
  /**
   * Its settings say that anonymous access is on in organization 1, with this role. Requests still need credentials.
   * @experimental
   * @default - off
   */
  readonly anonymousRole?: OrgRole;
}

/** A part of Grafana that a licence can lack. */
export type StandInLicensedFeature = 'roles' | 'team sync' | 'data source grants';

interface InOrganization {
  /**
   * The organization that it is in.
   * @default 1
   */
  readonly orgId?: number;
}

/** `'action'`, `'action scope'`, or the two apart. */
export type StandInPermission = string | { readonly action: string; readonly scope?: string };

/** A user for `addUser`. */
export interface StandInUserProps extends InOrganization {
  /** The same email in another organization is the same user. */
  readonly email: string;
  /**
   * The name to sign in with.
   * @default - the email
   */
  readonly login?: string;
  /**
   * The user's basic role in this organization.
   * @default 'Viewer'
   */
  readonly role?: OrgRole;
  /**
   * Whether the user administers the whole server.
   * @default false
   */
  readonly grafanaAdmin?: boolean;
  /**
   * Whether the setting `hidden_users` has its login. Only a Grafana Admin then finds it among users and members.
   * @experimental
   * @default false
   */
  readonly hidden?: boolean;
  /**
   * When the user last used Grafana.
   * @experimental
   * @default - now
   */
  readonly lastSeenAt?: Date;
}

/** A user for `removeUser` or `basicAuthOf`. */
export interface StandInLeaverProps extends InOrganization {
  /** An existing user's email. */
  readonly email: string;
}

/** A user and its groups, for `signIn`. */
export interface StandInSignInProps extends InOrganization {
  /** An existing user's email. */
  readonly email: string;
  /** Every identity-provider group that the user is in now. */
  readonly groups: readonly string[];
}

/** A team for `addTeam`. */
export interface StandInTeamProps extends InOrganization {
  /** Unique in its organization. */
  readonly name: string;
  /**
   * The team's contact address.
   * @default - none
   */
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
  /**
   * The identity-provider groups that team sync maps to it.
   * @default []
   */
  readonly externalGroups?: readonly string[];
}

/** A service account for `addServiceAccount`. */
export interface StandInServiceAccountProps extends InOrganization {
  /** Unique in its organization. */
  readonly name: string;
  /**
   * Its basic role.
   * @default 'Viewer'
   */
  readonly role?: OrgRole;
  /**
   * Given through a hidden custom role, `stand-in:NAME`.
   * @default - only what `role` gives
   */
  readonly permissions?: readonly StandInPermission[];
  /**
   * What the list of its tokens says of the one that is returned.
   * @experimental
   * @default - it never expires, and was not used
   */
  readonly token?: { readonly expiration?: Date; readonly lastUsedAt?: Date };
}

/** A folder for `addFolder`. */
export interface StandInFolderProps extends InOrganization {
  /** Unique among the organization's folders. */
  readonly uid: string;
  /** What Grafana would show. */
  readonly title: string;
  /**
   * A folder's uid.
   * @default - top-level, with the default grants to Viewer and Editor
   */
  readonly parent?: string;
  /**
   * The kind of tool that Grafana says manages it, such as `repo` for Git Sync.
   * @default - none
   */
  readonly managedBy?: string;
}

/** A dashboard for `addDashboard`. */
export interface StandInDashboardProps extends InOrganization {
  /** Unique among the organization's dashboards. */
  readonly uid: string;
  /** What Grafana would show. */
  readonly title: string;
  /**
   * A folder's uid.
   * @default - in no folder, with the default grants to Viewer and Editor
   */
  readonly folder?: string;
  /**
   * Whether it is stored in schema v2. From 11.6 to 12.3, reading it by its uid is then a 406.
   * @experimental
   * @default false
   */
  readonly schemaV2?: boolean;
  /**
   * Whether it is listed among the public dashboards.
   * @experimental
   * @default false
   */
  readonly public?: boolean;
}

/** A contact point for `addContactPoint`, or a policy tree for `addPolicyTree`. */
export interface StandInNotificationProps extends InOrganization {
  /** Unique among those of its kind in the organization. */
  readonly name: string;
}

/** An alert rule for `addAlertRule`. */
export interface StandInAlertRuleProps extends InOrganization {
  /** A folder's uid. */
  readonly folder: string;
}

/** A data source for `addDataSource`. */
export interface StandInDataSourceProps extends InOrganization {
  /** Unique among the organization's data sources. */
  readonly uid: string;
  /** What `DataSource.fromName` finds it by. */
  readonly name: string;
  /**
   * The id of its plugin.
   * @default 'prometheus'
   */
  readonly type?: string;
}

/**
 * All the label rules of a data source, for `setLabelRules`.
 * @experimental
 */
export interface StandInLabelRulesProps extends InOrganization {
  /** A data source's uid. */
  readonly dataSource: string;
  /** The selectors of each team, by its name. */
  readonly rules: Readonly<Record<string, readonly string[]>>;
}

/** A field that is left out keeps its value. The defaults are those of a new role. */
export interface StandInRoleProps extends InOrganization {
  /** A custom, fixed, plugin or basic role, such as `basic:viewer`. */
  readonly name: string;
  /**
   * The uid of a new role.
   * @default - generated
   */
  readonly uid?: string;
  /**
   * Whether all organizations have it.
   * @default - false for a custom role, otherwise true
   */
  readonly global?: boolean;
  /**
   * Whether lists leave it out unless asked for hidden roles.
   * @default false
   */
  readonly hidden?: boolean;
  /**
   * What Grafana would show beside its name.
   * @default ''
   */
  readonly description?: string;
  /**
   * What Grafana's role picker would call it.
   * @default ''
   */
  readonly displayName?: string;
  /**
   * Its group in the role picker.
   * @default ''
   */
  readonly group?: string;
  /**
   * The whole list.
   * @default []
   */
  readonly permissions?: readonly StandInPermission[];
}

/** A role and all its holders, for `setHolders`. */
export interface StandInHoldersProps extends InOrganization {
  /** A role's name. The organization's own role wins over a global one of that name. */
  readonly role: string;
  /** `team:NAME`, `user:EMAIL` or `service-account:NAME`. */
  readonly holders: readonly string[];
}

/** A folder, dashboard or data source by its uid, or any other by its name. The default policy tree is `user-defined`. */
export type StandInResource = InOrganization &
  (
    | { readonly folder: string }
    | { readonly dataSource: string }
    | { readonly dashboard: string }
    | { readonly serviceAccount: string }
    | { readonly contactPoint: string }
    | { readonly policyTree: string }
  );

/** An error for `failNext` to answer with, and the requests that get it. */
export interface StandInFault {
  /** From 400 to 599. */
  readonly status: number;
  /**
   * How many matching requests fail.
   * @default 1
   */
  readonly times?: number;
  /**
   * Only requests with this HTTP method fail.
   * @default - any method
   */
  readonly method?: string;
  /**
   * Tried on the request's `path`.
   * @default - any path
   */
  readonly path?: RegExp;
  /**
   * Sent as the `Retry-After` header.
   * @default - no `Retry-After` header
   */
  readonly retryAfterSeconds?: number;
  /**
   * Store the change, then answer with the error.
   * @default false
   */
  readonly afterHandling?: boolean;
}

/** One answered request. It never holds a credential. */
export interface StandInRequest {
  /** The HTTP method, such as `GET`. */
  readonly method: string;
  /** Such as `/api/folders`: without the base path and the query. */
  readonly path: string;
  /** The organization that was asked for, or else that of the credentials. */
  readonly orgId: number;
  /** The HTTP status of the answer. */
  readonly status: number;
}
