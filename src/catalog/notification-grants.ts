import type { Catalog } from './catalog';
import type { BasicRoleName } from './names';
import type { Permission } from './permission';
import { idIn, RECEIVER_SCOPE } from './scope';

const TREES = 'notifications.alerting.grafana.app/routingtrees';
const RECEIVERS = 'alert.notifications.receivers';

/** Contact points and policy trees have permission lists, which the provider can neither read nor write. */
const LISTS = [
  {
    noun: 'contact point',
    scopePrefix: RECEIVER_SCOPE,
    listAction: 'receivers.permissions:read',
    view: [`${RECEIVERS}:read`],
    edit: [`${RECEIVERS}:write`, `${RECEIVERS}:delete`, `${RECEIVERS}.test:create`],
    alwaysExists: undefined,
  },
  {
    noun: 'policy tree',
    scopePrefix: `${TREES}:uid:`,
    listAction: `${TREES}:get_permissions`,
    view: [`${TREES}:get`],
    edit: [`${TREES}:update`, `${TREES}:delete`],
    alwaysExists: 'user-defined',
  },
] as const;

/** Stands for a contact point that is not saved yet, and so has no list. */
const UNSAVED = '-';

/** A level that Grafana grants to a basic role on each new contact point or policy tree. */
export interface NotificationGrant {
  readonly noun: string;
  readonly level: 'View' | 'Edit';
  /** Absent where the question names none, and none is sure to exist. */
  readonly scope?: string;
}

/** The default grant that allows what is asked. */
export function defaultNotificationGrant(
  catalog: Catalog,
  role: BasicRoleName,
  { action, scope }: Permission,
): NotificationGrant | undefined {
  if (role !== 'Viewer' && role !== 'Editor') return undefined;
  const level = role === 'Viewer' ? 'View' : 'Edit';
  const list = LISTS.find(({ view, edit }) => [...view, ...(level === 'Edit' ? edit : [])].some((a) => a === action));
  if (!list || !catalog.action(list.listAction) || !catalog.action(action)) return undefined;
  const { noun, scopePrefix, alwaysExists } = list;
  if (scope === '') return { noun, level, scope: alwaysExists && scopePrefix + alwaysExists };
  return namesNotificationObject(scope) && scope.startsWith(scopePrefix) ? { noun, level, scope } : undefined;
}

/** Whether the scope names one contact point or policy tree. */
export function namesNotificationObject(scope: string): boolean {
  return LISTS.some(({ scopePrefix }) => (idIn(scope, scopePrefix) ?? UNSAVED) !== UNSAVED);
}
