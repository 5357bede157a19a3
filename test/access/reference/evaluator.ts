import { ACCOUNT, CONTACT_POINTS, DASHBOARDS, FOLDERS, hasTrees, TEAMS, TREES, USERS, type Estate } from './estate';

// Grafana's rules, written out again from its documentation and source. It imports nothing of the product.

export const TREE = 'notifications.alerting.grafana.app/routingtrees';
export const RECEIVER = 'alert.notifications.receivers';
const each = (subject: string, verbs: string) => verbs.split(' ').map((verb) => `${subject}:${verb}`);
const upTo = (levels: Record<string, string[]>, level: string) =>
  Object.values(levels)
    .slice(0, Object.keys(levels).indexOf(level) + 1)
    .flat();

const DASHBOARD = {
  View: ['dashboards:read'],
  Edit: each('dashboards', 'write delete'),
  Admin: ['dashboards.permissions:write'],
};
const FOLDER = {
  View: [...DASHBOARD.View, 'folders:read', 'alert.rules:read', 'alert.silences:read'],
  Edit: [
    ...DASHBOARD.Edit,
    'dashboards:create',
    ...each('alert.rules', 'create write delete'),
    ...each('alert.silences', 'create write'),
  ],
  Admin: [...DASHBOARD.Admin, 'folders.permissions:write'],
};
const SERVICE_ACCOUNT = { Edit: ['serviceaccounts:write'], Admin: ['serviceaccounts.permissions:write'] };
const CONTACT_POINT = { View: [`${RECEIVER}:read`], Edit: each(RECEIVER, 'write delete') };
const POLICY_TREE = { View: [`${TREE}:get`], Edit: each(TREE, 'update delete') };

export class Evaluator {
  private readonly held = new Map<string, [action: string, scope: string][]>();

  constructor(
    private readonly estate: Estate,
    private readonly version: string,
  ) {
    const give = (holders: string[], actions: string[], scope = '') => {
      for (const holder of holders)
        this.held.set(holder, [...(this.held.get(holder) ?? []), ...actions.map((a): [string, string] => [a, scope])]);
    };
    for (const [role, level] of [
      ['Viewer', 'View'],
      ['Editor', 'Edit'],
    ] as const) {
      const [self, edits] = [[`basic:${role}`], role === 'Editor'];
      if (!estate.confined[role]) {
        give(self, each('alert.instances', edits ? 'read create write' : 'read'));
        give(self, each('alert.rules', edits ? 'read create write delete' : 'read'), 'folders:*');
        give(self, each('alert.silences', edits ? 'read create write' : 'read'), 'folders:*');
      }
      if (edits) give(self, ['alert.provisioning.provenance:write']);
      give(self, upTo(CONTACT_POINT, level), 'receivers:*');
      if (!hasTrees(version)) give(self, each('alert.notifications', edits ? 'read write' : 'read'));
      else for (const tree of TREES) give(self, upTo(POLICY_TREE, level), `${TREE}:uid:${tree}`);
      FOLDERS.forEach((uid, index) => {
        const isReplaced = estate.folderGrants.some(({ on, holder }) => on === uid && holder === self[0]);
        if (estate.parents[index] === -1 && !estate.closed[index] && !isReplaced)
          give(self, upTo(FOLDER, level), `folders:uid:${uid}`);
      });
    }
    for (const { on, holder, level } of estate.folderGrants) give([holder], upTo(FOLDER, level), `folders:uid:${on}`);
    for (const { on, holder, level } of estate.dashboardGrants)
      give([holder], upTo(DASHBOARD, level), `dashboards:uid:${on}`);
    for (const { holder, level } of estate.accountGrants) give([holder], upTo(SERVICE_ACCOUNT, level), 'the account');
    for (const { permissions, holders } of estate.roles)
      for (const { action, scope } of permissions) give(holders, [action], scope);
    for (const { folder, access, silence, holders } of estate.alertingRoles) {
      const scope = `folders:uid:${folder}`;
      give(holders, ['folders:read', 'alert.rules:read'], scope);
      if (silence || access === 'silence') give(holders, each('alert.silences', 'read create write'), scope);
      if (access === 'edit' || access === 'provision') give(holders, each('alert.rules', 'create write delete'), scope);
      if (access === 'provision') give(holders, ['alert.provisioning.provenance:write']);
    }
    for (const { access, contactPoint, tree, holders } of estate.notificationRoles) {
      const level = access === 'read' ? 'View' : 'Edit';
      give(holders, upTo(CONTACT_POINT, level), CONTACT_POINTS[contactPoint]);
      if (hasTrees(version)) give(holders, upTo(POLICY_TREE, level), `${TREE}:uid:${tree}`);
    }
  }

  /** The principal, its teams and its basic role. */
  selves(principal: string): string[] {
    const role = this.estate.basicRoles[[...USERS, ACCOUNT].indexOf(principal)];
    const teams = TEAMS.filter((_, index) => this.estate.members[index]!.includes(principal));
    return [principal, ...teams, ...(role ? [`basic:${role}`] : [])];
  }

  lineage(uid: string): string[] {
    const parent = FOLDERS[this.estate.parents[FOLDERS.indexOf(uid)] ?? -1];
    return parent ? [uid, ...this.lineage(parent)] : [uid];
  }

  /** Without scopes, on anything at all. */
  has(principal: string, action: string, ...scopes: string[]): boolean {
    const meets = (held: string) =>
      scopes.length === 0 ||
      scopes.some((asked) => (held.endsWith('*') ? asked.startsWith(held.slice(0, -1)) : held === asked));
    return this.selves(principal).some((self) => this.held.get(self)?.some(([a, s]) => a === action && meets(s)));
  }

  inFolder(principal: string, action: string, uid: string, ...others: string[]): boolean {
    return this.has(principal, action, ...this.lineage(uid).map((above) => `folders:uid:${above}`), ...others);
  }

  onDashboard(principal: string, action: string, uid: string): boolean {
    const folder = this.estate.dashboardFolders[DASHBOARDS.indexOf(uid)]!;
    return this.inFolder(principal, action, folder, `dashboards:uid:${uid}`);
  }

  abilities(principal: string, uid: string): Record<string, boolean> {
    const here = (...actions: string[]) => actions.some((action) => this.inFolder(principal, action, uid));
    const anywhere = (...actions: string[]) => actions.some((action) => this.has(principal, action));
    const onAll = (action: string) => this.inFolder(principal, action, uid, 'dashboards:uid:any');
    const reads = here('folders:read') && here('alert.rules:read');
    const edits = reads && here(...each('alert.rules', 'create write delete'));
    const silencesAll = anywhere(...each('alert.instances', 'create write'));
    const byRule =
      (here('alert.silences:read') || anywhere('alert.instances:read')) &&
      (here(...each('alert.silences', 'create write')) || silencesAll);
    return {
      'view-dashboards': onAll('dashboards:read'),
      'edit-dashboards': onAll('dashboards:write') || onAll('dashboards:delete') || here('dashboards:create'),
      'read-rules': reads || anywhere('alert.provisioning:read', 'alert.rules.provisioning:read'),
      'edit-rules': edits,
      'provision-rules':
        (edits && anywhere('alert.provisioning.provenance:write')) ||
        anywhere('alert.provisioning:write', 'alert.rules.provisioning:write'),
      'see-alerts': reads || anywhere('alert.instances:read'),
      silence: byRule || (silencesAll && anywhere('alert.silences:read', 'alert.instances:read')),
      'change-permissions': here('folders.permissions:write'),
    };
  }

  editsContactPoint(principal: string, scope: string): boolean {
    const anywhere = (...actions: string[]) => actions.some((action) => this.has(principal, action));
    const reads =
      this.has(principal, `${RECEIVER}:read`, scope) || anywhere('alert.notifications:read', 'alert.provisioning:read');
    const writes = this.has(principal, `${RECEIVER}:write`, scope) || anywhere('alert.notifications:write');
    return (reads && writes) || anywhere('alert.provisioning:write');
  }

  editsTree(principal: string, name: string): boolean {
    const isReachedByOlder = name === 'user-defined' || !hasTrees(this.version);
    const may = (verb: string, older: string) =>
      this.has(principal, `${TREE}:${verb}`, `${TREE}:uid:${name}`) ||
      (isReachedByOlder &&
        ['notifications', 'provisioning'].some((api) => this.has(principal, `alert.${api}:${older}`)));
    return may('get', 'read') && may('update', 'write');
  }
}
