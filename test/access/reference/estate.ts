import {
  AlertingFolderRole,
  BasicRole,
  ContactPoint,
  CustomRole,
  Dashboard,
  Folder,
  NotificationRole,
  PolicyTree,
  ServiceAccount,
  Team,
  User,
} from 'cdktf-grafana-rbac';
import fc from 'fast-check';

// Random estates with every kind of resource. Each member and basic role is stated, so every answer can be told.

export const FOLDERS = ['f0', 'f1', 'f2'];
export const DASHBOARDS = ['d0', 'd1'];
export const CONTACT_POINTS = { pager: 'receivers:uid:cGFnZXI', mail: 'receivers:uid:bWFpbA' };
export const TREES = ['user-defined', 'pay'];
export const TEAMS = ['team:t0', 'team:t1'];
export const USERS = ['user:u0@example.com', 'user:u1@example.com'];
export const ACCOUNT = 'service-account:s';
export const HOLDERS = [...TEAMS, ...USERS, ACCOUNT];
export const PRINCIPALS = [...HOLDERS, 'basic:Viewer', 'basic:Editor'];

const one = fc.constantFrom;
// prettier-ignore
const ON_FOLDERS = [
  'folders:read', 'folders:read', 'alert.rules:read', 'alert.rules:read', 'alert.rules:write', 'alert.rules:create',
  'alert.rules:delete', 'alert.silences:read', 'alert.silences:create', 'alert.silences:write', 'dashboards:read',
  'dashboards:write', 'dashboards:create', 'folders.permissions:write',
];
// prettier-ignore
const UNSCOPED = [
  'alert.instances:read', 'alert.instances:create', 'alert.instances:write', 'alert.provisioning.provenance:write',
  'alert.provisioning:read', 'alert.provisioning:write', 'alert.rules.provisioning:read',
  'alert.rules.provisioning:write', 'alert.notifications:read', 'alert.notifications:write',
];
const permission = fc.oneof(
  {
    weight: 6,
    arbitrary: fc.record({
      action: one(...ON_FOLDERS),
      scope: one(...FOLDERS.map((uid) => `folders:uid:${uid}`), 'folders:*', '*'),
    }),
  },
  { weight: 2, arbitrary: fc.record({ action: one(...UNSCOPED), scope: one('') }) },
  fc.record({ action: one('dashboards:read', 'dashboards:write'), scope: one('dashboards:*', 'dashboards:uid:d0') }),
);
const grants = (targets: string[], holders: string[], levels: string[], maxLength: number) =>
  fc.uniqueArray(fc.record({ on: one(...targets), holder: one(...holders), level: one(...levels) }), {
    selector: ({ on, holder }) => on + holder,
    maxLength,
  });
const holders = fc.subarray(HOLDERS, { maxLength: 2 });
const basicRole = one('None', 'None', 'Viewer', 'Editor');
const mostly = one(true, true, true, false);

export const estates = fc.record({
  // A parent comes earlier in the list, so there are no loops.
  parents: fc.tuple(...FOLDERS.map((_, index) => fc.integer({ min: -1, max: index - 1 }))),
  closed: fc.tuple(...FOLDERS.map(() => mostly)),
  folderGrants: grants(FOLDERS, PRINCIPALS, ['View', 'Edit', 'Admin'], 2),
  dashboardFolders: fc.tuple(...DASHBOARDS.map(() => one(...FOLDERS))),
  dashboardGrants: grants(DASHBOARDS, PRINCIPALS, ['View', 'Edit', 'Admin'], 2),
  accountGrants: grants(['s'], [...TEAMS, ...USERS], ['Edit', 'Admin'], 1),
  roles: fc.array(fc.record({ permissions: fc.array(permission, { maxLength: 3 }), holders }), { maxLength: 3 }),
  alertingRoles: fc.array(
    fc.record({
      folder: one(...FOLDERS),
      access: one('read', 'silence', 'edit', 'provision'),
      silence: one(true, undefined),
      holders,
    }),
    { maxLength: 1 },
  ),
  notificationRoles: fc.array(
    fc.record({
      access: one('read', 'edit'),
      contactPoint: one(...(Object.keys(CONTACT_POINTS) as (keyof typeof CONTACT_POINTS)[])),
      tree: one(...TREES),
      holders,
    }),
    { maxLength: 2 },
  ),
  members: fc.tuple(fc.subarray(USERS), fc.subarray(USERS)),
  basicRoles: fc.tuple(basicRole, basicRole, basicRole),
  confined: fc.record({ Viewer: mostly, Editor: mostly }),
});
export type Estate = typeof estates extends fc.Arbitrary<infer T> ? T : never;

export const hasTrees = (version: string) => version.startsWith('13');

/** Returns the constructs, by uid or principal. */
export function declare(estate: Estate, grafana: any, version: string): any {
  const objects: any = { 'basic:Viewer': 'Viewer', 'basic:Editor': 'Editor' };
  const roles = estate.basicRoles as any[];
  const assign = (role: any, keys: string[]) => role.assignTo(...keys.map((key) => objects[key]));
  USERS.forEach((key, index) => (objects[key] = User.fromEmail(grafana, key.slice(5), { basicRole: roles[index] })));
  TEAMS.forEach((key, index) => {
    const members = estate.members[index]!.map((member) => objects[member]);
    objects[key] = new Team(grafana, `t${index}`, { name: `t${index}`, members, admins: [] });
  });
  objects[ACCOUNT] = objects.s = new ServiceAccount(grafana, 's', { name: 's', role: roles[2] });
  FOLDERS.forEach((uid, index) => {
    const parent = objects[`f${estate.parents[index]}`];
    objects[uid] = new Folder(grafana, uid, { uid, title: uid, parent, private: estate.closed[index] });
  });
  DASHBOARDS.forEach((uid, index) => {
    objects[uid] = Dashboard.fromUid(grafana, uid, { folder: objects[estate.dashboardFolders[index]!] });
  });
  for (const { on, holder, level } of [...estate.folderGrants, ...estate.dashboardGrants, ...estate.accountGrants])
    objects[on].grant(level, objects[holder]);
  estate.roles.forEach(({ permissions, holders }, index) =>
    assign(new CustomRole(grafana, `r${index}`, { name: `r${index}`, permissions: permissions as any }), holders),
  );
  for (const { folder, holders, ...props } of estate.alertingRoles)
    assign(new AlertingFolderRole(grafana, 'a', { ...(props as any), folder: objects[folder] }), holders);
  estate.notificationRoles.forEach(({ access, contactPoint, tree, holders }, index) => {
    const contactPoints = [ContactPoint.fromName(grafana, contactPoint)];
    const policyTrees = hasTrees(version) ? [PolicyTree.fromName(grafana, tree)] : [];
    const props = { name: `n${index}`, access: access as any, contactPoints, policyTrees };
    assign(new NotificationRole(grafana, `n${index}`, props), holders);
  });
  for (const [role, confineAlerting] of Object.entries(estate.confined))
    new BasicRole(grafana, role, { role: role as any, confineAlerting });
  return objects;
}
