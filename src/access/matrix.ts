import type { Permission } from '../catalog/permission';
import { FOLDER_SCOPE, GENERAL_FOLDER, idIn, isWildcard } from '../catalog/scope';
import type { PrincipalKey } from '../model/principal';
import { unknownValue } from '../support/unknown';
import { pathOf, pathsFor, type GrantPath } from './decide';
import { ruleNeed, silenceNeed, type Need } from './needs';
import type { OrgAccess } from './org-access';

export interface Ability {
  readonly name: string;
  /** For a narrow cell. */
  readonly mark: string;
}

interface FolderAbility extends Ability {
  need(folder: string, access: OrgAccess): Need;
}

const on = (folder: string, ...actions: string[]): Need => ({
  any: actions.map((action) => ({ action, scope: FOLDER_SCOPE + folder })),
});
const orAllDashboards = (folder: string, action: string): Need => ({
  any: [on(folder, action), { action, scope: `dashboards:uid:${unknownValue('any dashboard')}` }],
});

export const FOLDER_ABILITIES: readonly FolderAbility[] = [
  { name: 'View dashboards', mark: 'V', need: (folder) => orAllDashboards(folder, 'dashboards:read') },
  {
    name: 'Edit dashboards',
    mark: 'D',
    need: (folder) => ({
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
    need: (folder, { catalog }) => ruleNeed({ operation: 'read', folder, dataSources: [] }, catalog),
  },
  {
    name: 'Change alert rules',
    mark: 'W',
    need: (folder, { catalog }) => ({
      any: (['update', 'create', 'delete'] as const).map((operation) =>
        ruleNeed({ operation, folder, dataSources: [] }, catalog),
      ),
    }),
  },
  {
    name: 'Provision alert rules',
    mark: 'P',
    need: (folder, { catalog }) =>
      ruleNeed({ operation: 'update', folder, dataSources: [], via: 'provisioning' }, catalog),
  },
  {
    name: 'Silence alerts',
    mark: 'S',
    need: (folder, { catalog }) => silenceNeed({ operation: 'create', folder }, catalog),
  },
  { name: 'Change its permissions', mark: 'A', need: (folder) => on(folder, 'folders.permissions:write') },
];

/** Each is there when any of its actions is held. */
export const CAPABILITIES: ReadonlyMap<string, readonly string[]> = new Map([
  ['Query data sources', ['datasources:query']],
  ['Use Explore', ['datasources:explore']],
  [
    'Change data sources',
    ['datasources:write', 'datasources:create', 'datasources:delete', 'datasources.permissions:write'],
  ],
  ['See all alerts', ['alert.instances:read']],
  ['Silence all alerts', ['alert.instances:create', 'alert.instances:write']],
  [
    'Change contact points',
    ['alert.notifications:write', 'alert.notifications.receivers:write', 'alert.notifications.receivers:create'],
  ],
  ['Read secrets', ['alert.provisioning.secrets:read', 'alert.notifications.receivers.secrets:read']],
  [
    'Provision all alerting',
    ['alert.provisioning:write', 'alert.rules.provisioning:write', 'alert.notifications.provisioning:write'],
  ],
  ['Change team members', ['teams.permissions:write']],
  [
    'Change users',
    [
      'org.users:write',
      'org.users:add',
      'users:write',
      'users:create',
      'users.password:write',
      'users.permissions:write',
    ],
  ],
  ['Change service accounts', ['serviceaccounts:write', 'serviceaccounts:create', 'serviceaccounts.permissions:write']],
  ['Change roles', ['roles:write', 'roles:delete', 'users.roles:add', 'teams.roles:add']],
  ['Change the server', ['settings:write', 'plugins:install']],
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
    FOLDER_ABILITIES.map((ability) => pathsFor(access, principal, ability.need(folder, access)));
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
      // Everybody may query the built-in data source, which holds no data of theirs.
      const paths = found.filter(({ scope }) => scope !== 'datasources:uid:grafana');
      return paths.length > 0 ? { all: paths.some(isEverywhere), paths } : undefined;
    }),
  };
}
