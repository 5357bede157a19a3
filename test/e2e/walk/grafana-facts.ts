// What Grafana 13.0 gives with each level, as far as the walk asks about it.

const RECEIVERS = 'alert.notifications.receivers';
const TREES = 'notifications.alerting.grafana.app/routingtrees';

/** From the lowest level to the highest. Each also has the actions of those before it. */
const ACTIONS: Record<string, Record<string, string[]>> = {
  folder: {
    View: ['folders:read', 'dashboards:read'],
    Edit: ['dashboards:write'],
    Admin: ['folders.permissions:write'],
  },
  dashboard: { View: ['dashboards:read'], Edit: ['dashboards:write'], Admin: [] },
  'data-source': {
    Query: ['datasources:query'],
    Edit: ['datasources:write'],
    Admin: ['datasources.permissions:write'],
  },
  'service-account': { Edit: ['serviceaccounts:write'], Admin: ['serviceaccounts:delete'] },
  'contact-point': {
    View: [`${RECEIVERS}:read`],
    Edit: [`${RECEIVERS}:write`, `${RECEIVERS}:delete`, `${RECEIVERS}.test:create`],
  },
  'policy-tree': { View: [`${TREES}:get`], Edit: [`${TREES}:update`, `${TREES}:delete`] },
};

const SCOPES: Record<string, (name: string) => string> = {
  folder: (uid) => `folders:uid:${uid}`,
  dashboard: (uid) => `dashboards:uid:${uid}`,
  'data-source': (uid) => `datasources:uid:${uid}`,
  'service-account': (id) => `serviceaccounts:id:${id}`,
  'contact-point': (name) => `receivers:uid:${Buffer.from(name).toString('base64url')}`,
  'policy-tree': (name) => `${TREES}:uid:${name}`,
};

/** Each as `action scope`. Without a level, those of the highest. */
export function permissionsOn(kind: string, name: string, level?: string): string[] {
  const levels = Object.keys(ACTIONS[kind]!);
  const included = levels.slice(0, level ? levels.indexOf(level) + 1 : undefined);
  return included.flatMap((each) => ACTIONS[kind]![each]!.map((action) => `${action} ${SCOPES[kind]!(name)}`));
}
