import * as z from 'zod/mini';
import { isRecord } from '../../support/collections';

// The parts of Grafana's answers that are used. Go leaves an empty value out, or sends null for an empty list.
function orElse<T>(schema: z.ZodMiniType<T>, empty: () => T): z.ZodMiniType<T> {
  return z.pipe(
    z.nullish(schema),
    z.transform((value) => value ?? empty()),
  );
}

const id = z.int().check(z.nonnegative());
const name = z.string().check(z.minLength(1));
const optionalId = orElse(id, () => 0);
const text = orElse(z.string(), () => '');
const time = orElse(z.string().check(z.refine((value) => !Number.isNaN(Date.parse(value)))), () => '');
const flag = orElse(z.boolean(), () => false);
const list = <T>(item: z.ZodMiniType<T>): z.ZodMiniType<T[]> => orElse(z.array(item), () => []);
const anyFields = z.nullish(z.record(z.string(), z.unknown()));

export const SETTINGS = z.object({
  buildInfo: z.object({ version: text, edition: text }),
  namespace: text,
  anonymousEnabled: flag,
  licenseInfo: z.nullish(z.object({ enabledFeatures: anyFields })),
  /** By the id of each app plugin. */
  apps: anyFields,
});
export const CALLER = z.object({ login: text, email: text, orgId: z.int(), isGrafanaAdmin: flag });
export const MEMBERSHIPS = list(z.object({ orgId: id }));
export const ORGANIZATION = z.object({ id });
export const ORGANIZATION_NAME = z.object({ name });
export const SIGN_INS = list(z.object({ provider: name, settings: z.record(z.string(), z.unknown()) }));
/** Grafana leaves out the sections that the caller may not read, so only their shape tells its answer from another's. */
export const SERVER_SETTINGS = z.catchall(
  z.object({
    'auth.anonymous': z.optional(z.object({ org_name: text, org_role: text })),
    users: z.optional(z.object({ auto_assign_org_role: text })),
  }),
  anyFields,
);
export const ORGANIZATIONS = list(ORGANIZATION);
/** As entries, since any text may be an action. Early 9.x answers `true` in place of the scopes. */
export const OWN_PERMISSIONS = z.pipe(
  z.transform((value): unknown => (isRecord(value) ? Object.entries(value) : undefined)),
  z.array(z.tuple([z.string(), z.union([z.boolean(), list(z.string())])])),
);

const ROLE_SUMMARY = z.object({
  uid: name,
  name,
  displayName: text,
  description: text,
  group: text,
  global: flag,
  hidden: flag,
});
export const ROLES = list(ROLE_SUMMARY);
export const ROLE = z.extend(ROLE_SUMMARY, { permissions: list(z.object({ action: text, scope: text })) });
/** The uid tells it from any other JSON object, which would read as a role without holders. */
export const ASSIGNMENTS = z.object({ role_uid: name, users: list(id), teams: list(id), service_accounts: list(id) });

export const ORG_USERS = list(
  z.object({ userId: id, login: text, email: text, role: text, isDisabled: flag, lastSeenAt: time }),
);
export const INSTANCE_USERS = list(z.object({ id, isAdmin: flag }));
export const SERVICE_ACCOUNTS = z.object({
  totalCount: id,
  serviceAccounts: list(z.object({ id, name, login: text, role: text, isDisabled: flag, isExternal: flag })),
});
export const TOKENS = list(
  z.object({ name, created: time, lastUsedAt: time, expiration: time, hasExpired: flag, isRevoked: flag }),
);
/** Without `accessToken`, which is a secret. */
export const PUBLIC_DASHBOARDS = z.object({
  totalCount: id,
  publicDashboards: list(z.object({ uid: name, dashboardUid: name, title: text, isEnabled: flag })),
});
export const TEAM = z.object({ id, uid: text, name, email: text, isProvisioned: flag });
export const TEAMS = z.object({
  totalCount: id,
  teams: list(TEAM),
});
export const TEAM_MEMBERS = list(z.object({ userId: id, permission: optionalId, labels: list(z.string()) }));
export const TEAM_GROUPS = list(z.object({ groupId: z.string() }));

/** "Shared with me" has the id -1. */
const folderId = orElse(z.int(), () => 0);
export const FOLDER = z.object({
  id: folderId,
  uid: name,
  title: text,
  parentUid: text,
  managedBy: text,
  /** What `managedBy` was before it: the name of a Git Sync repository. */
  repository: text,
  /** Lists leave it out. */
  createdBy: text,
});
export const FOLDERS = list(FOLDER);
export const SEARCH_HITS = list(z.object({ id: folderId, uid: name, title: text, folderUid: text }));
export const DASHBOARD = z.object({
  dashboard: z.object({ id: optionalId, title: text }),
  meta: z.object({ folderUid: text, createdBy: text }),
});
/** Contact points, which have a title, or policy trees. */
export const NOTIFICATION_PAGE = z.object({
  metadata: z.object({ continue: text }),
  items: list(z.object({ metadata: z.object({ name }), spec: z.nullish(z.object({ title: text })) })),
});
export const DATA_SOURCES = list(z.object({ id: optionalId, uid: name, name, type: text }));
/** An answer without `rules` has none only if it is empty. Any other is not Grafana's. */
export const LABEL_RULES = z.pipe(
  z.transform((value): unknown =>
    isRecord(value) && ('rules' in value || Object.keys(value).length === 0) ? value : undefined,
  ),
  z.object({ rules: list(z.object({ teamUid: text, rules: list(z.string()) })) }),
);
export const PERMISSION_ROWS = list(
  z.object({
    isManaged: flag,
    isInherited: flag,
    isServiceAccount: flag,
    userId: optionalId,
    teamId: optionalId,
    builtInRole: text,
    permission: text,
  }),
);

export type RoleSummary = z.infer<typeof ROLE_SUMMARY>;
export type LiveRole = z.infer<typeof ROLE>;
export type LiveFolder = z.infer<typeof FOLDER>;
export type SearchHit = z.infer<typeof SEARCH_HITS>[number];
export type PermissionRow = z.infer<typeof PERMISSION_ROWS>[number];
