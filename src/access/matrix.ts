import type { Permission } from '../catalog/permission';
import { isBuiltInDataSourceScope } from '../catalog/resource-kinds';
import { FOLDER_SCOPE, GENERAL_FOLDER, idIn, isWildcard } from '../catalog/scope';
import type { PrincipalKey } from '../model/principal';
import { ABILITIES, ANY_FOLDER } from './abilities';
import { pathOf, pathsFor, type GrantPath } from './decide';
import type { OrgAccess } from './org-access';
import { actionsOf } from './sensitive-actions';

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

/** For each of `ABILITIES`, what allows it. */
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

export function matrixRow(access: OrgAccess, principal: PrincipalKey): MatrixRow {
  const cell = (folder: string): FolderCell =>
    ABILITIES.map((ability) => pathsFor(access, principal, ability.requirement(folder, access.catalog)));
  const held = access
    .holdersFor(principal)
    .flatMap((holder) => access.directly(holder).sources.flatMap(({ permissions }) => permissions));
  const named = new Set(held.flatMap(({ scope }) => idIn(scope, FOLDER_SCOPE) ?? []));
  named.delete(GENERAL_FOLDER);
  const isEverywhere = ({ scope }: Permission): boolean =>
    scope === '' || isWildcard(scope) || scope.startsWith('permissions:');
  return {
    principal,
    everywhere: cell(ANY_FOLDER),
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
