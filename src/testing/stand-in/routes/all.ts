import type { Route } from '../http/router';
import { underLicence } from '../licence';
import type { ServerStore } from '../store/server-store';
import { ASSIGNMENT_ROUTES, HELD_ROLE_ROUTES } from './assignments';
import { DASHBOARD_ROUTES } from './dashboards';
import { DATA_SOURCE_ROUTES, LABEL_RULE_ROUTES } from './data-sources';
import { FOLDER_ROUTES } from './folders';
import { INSTANCE_ROUTES } from './instance';
import { notificationRoutes } from './notifications';
import { resourcePermissionRoutes } from './resource-permissions';
import { ROLE_ROUTES } from './roles';
import { SEARCH_ROUTES } from './search';
import { SERVICE_ACCOUNT_ROUTES } from './service-accounts';
import { signInRoutes } from './sign-in';
import { TEAM_ROUTES, TEAM_SYNC_ROUTES } from './teams';
import { USER_ROUTES } from './users';

const OPEN_SOURCE_ROUTES = [
  ...INSTANCE_ROUTES,
  ...USER_ROUTES,
  ...TEAM_ROUTES,
  ...SERVICE_ACCOUNT_ROUTES,
  ...FOLDER_ROUTES,
  ...DASHBOARD_ROUTES,
  ...SEARCH_ROUTES,
  ...DATA_SOURCE_ROUTES,
];

export function routesOf(store: ServerStore): readonly Route[] {
  const assignments = store.catalog.version.has('role assignment API') ? ASSIGNMENT_ROUTES : [];
  return [
    ...underLicence(store, 'roles', [...ROLE_ROUTES, ...assignments, ...HELD_ROLE_ROUTES]),
    ...underLicence(store, 'team sync', TEAM_SYNC_ROUTES),
    ...underLicence(
      store,
      'data source grants',
      store.catalog.version.has('label rules by team uid') ? LABEL_RULE_ROUTES : [],
    ),
    ...OPEN_SOURCE_ROUTES,
    ...signInRoutes(store),
    ...notificationRoutes(store),
    ...resourcePermissionRoutes(store),
  ];
}
