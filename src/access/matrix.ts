import type { Permission } from '../catalog/permission';
import { isBuiltInDataSourceScope } from '../catalog/resource-kinds';
import { FOLDER_SCOPE, GENERAL_FOLDER, idIn, isWildcard } from '../catalog/scope';
import type { PrincipalKey } from '../model/principal';
import { unknownValue } from '../support/unknown';
import { pathOf, pathsFor, type GrantPath } from './decide';
import { ruleRequirement, silenceRequirement, type Requirement } from './requirements';
import type { OrgAccess } from './org-access';
import { actionsOf } from './sensitive-actions';

export interface Ability {
  readonly name: string;
  /** For a narrow cell. */
  readonly mark: string;
}

interface FolderAbility extends Ability {
  requirement(folder: string, access: OrgAccess): Requirement;
}

const on = (folder: string, ...actions: string[]): Requirement => ({
  any: actions.map((action) => ({ action, scope: FOLDER_SCOPE + folder })),
});
const orAllDashboards = (folder: string, action: string): Requirement => ({
  any: [on(folder, action), { action, scope: `dashboards:uid:${unknownValue('any dashboard')}` }],
});

export const FOLDER_ABILITIES: readonly FolderAbility[] = [
  { name: 'View dashboards', mark: 'V', requirement: (folder) => orAllDashboards(folder, 'dashboards:read') },
  {
    name: 'Edit dashboards',
    mark: 'D',
    requirement: (folder) => ({
      any: [
        orAllDashboards(folder, 'dashboards:write'),
        orAllDashboards(folder, 'dashboards:delete'),
        on(folder, 'dashboards:create'),
      ],
    }),
  },
  {
    name: 'Read alert rules',
    mark: 'R',
    requirement: (folder, { catalog }) => ruleRequirement({ operation: 'read', folder, dataSources: [] }, catalog),
  },
  {
    name: 'Change alert rules',
    mark: 'W',
    requirement: (folder, { catalog }) => ({
      any: (['update', 'create', 'delete'] as const).map((operation) =>
        ruleRequirement({ operation, folder, dataSources: [] }, catalog),
      ),
    }),
  },
  {
    name: 'Provision alert rules',
    mark: 'P',
    requirement: (folder, { catalog }) =>
      ruleRequirement({ operation: 'update', folder, dataSources: [], via: 'provisioning' }, catalog),
  },
  {
    name: 'Silence alerts',
    mark: 'S',
    requirement: (folder, { catalog }) => silenceRequirement({ operation: 'create', folder }, catalog),
  },
  { name: 'Change its permissions', mark: 'A', requirement: (folder) => on(folder, 'folders.permissions:write') },
];

/** Each is there when any of its actions is held. */
export const CAPABILITIES: ReadonlyMap<string, readonly string[]> = new Map([
  ['Query data sources', actionsOf('queryDataSources')],
  ['Use Explore', ['datasources:explore']],
  ['Change data sources', [...actionsOf('changeDataSources', 'changeDataSourcePermissions'), 'datasources:delete']],
  ['See all alerts', actionsOf('seeAllAlerts')],
  ['Silence all alerts', actionsOf('silenceAllAlerts')],
  [
    'Change contact points',
    [...actionsOf('changeAllNotifications', 'changeContactPoints'), 'alert.notifications.receivers:create'],
  ],
  ['Read secrets', actionsOf('readSecrets')],
  ['Provision all alerting', [...actionsOf('provisionAllRules'), 'alert.notifications.provisioning:write']],
  ['Change team members', actionsOf('changeTeamMembers')],
  ['Change users', actionsOf('changeOrganizationUsers', 'changeUsers', 'resetPasswords', 'makeServerAdmin')],
  [
    'Change service accounts',
    actionsOf('actAsServiceAccount', 'createServiceAccounts', 'changeServiceAccountPermissions'),
  ],
  ['Change roles', actionsOf('changeRoles')],
  ['Change the server', actionsOf('changeSettings', 'installPlugins')],
]);

/** For each of `FOLDER_ABILITIES`, what allows it. */
export type FolderCell = readonly (readonly GrantPath[] | undefined)[];

export interface MatrixRow {
  readonly principal: PrincipalKey;
  /** What it may do in a folder that none of its permissions names. */
  readonly everywhere: FolderCell;
  /** Only the folders that its permissions name. Any other is like its nearest ancestor here, or else like `everywhere`. */
  readonly folders: ReadonlyMap<string, FolderCell>;
  /** For each of `CAPABILITIES`. `all` is false where it holds only for some things. */
  readonly capabilities: readonly ({ readonly all: boolean; readonly paths: readonly GrantPath[] } | undefined)[];
}

const UNNAMED_FOLDER = unknownValue('any folder');

export function matrixRow(access: OrgAccess, principal: PrincipalKey): MatrixRow {
  const cell = (folder: string): FolderCell =>
    FOLDER_ABILITIES.map((ability) => pathsFor(access, principal, ability.requirement(folder, access)));
  const held = access
    .holdersFor(principal)
    .flatMap((holder) => access.directly(holder).sources.flatMap(({ permissions }) => permissions));
  const named = new Set(held.flatMap(({ scope }) => idIn(scope, FOLDER_SCOPE) ?? []));
  named.delete(GENERAL_FOLDER);
  const isEverywhere = ({ scope }: Permission): boolean =>
    scope === '' || isWildcard(scope) || scope.startsWith('permissions:');
  return {
    principal,
    everywhere: cell(UNNAMED_FOLDER),
    folders: new Map([...named].map((uid) => [uid, cell(uid)])),
    capabilities: [...CAPABILITIES.values()].map((actions) => {
      const found = actions.flatMap((action) =>
        access.grantsOf(principal, action).map((each) => pathOf(access, principal, each, { action, scope: '' })),
      );
      const paths = found.filter(({ scope }) => !isBuiltInDataSourceScope(scope));
      return paths.length > 0 ? { all: paths.some(isEverywhere), paths } : undefined;
    }),
  };
}
