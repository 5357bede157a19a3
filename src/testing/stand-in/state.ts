import { BASIC_ROLES, isReservedRoleName, type BasicRoleName, type OrgRole } from '../../catalog/names';
import { permissionKey } from '../../catalog/permission';
import { groupBy, sortedBy, sortedUnique } from '../../support/collections';
import { principalOf, type DataSource, type Holder, type Resource, type Role, type Team } from './store/entities';
import type { ServerStore } from './store/server-store';
import type { Organization } from './store/organization';

/**
 * One organization as plain, sorted data. A permission is `'action'` or `'action scope'`. Holders, members, admins and
 * the keys of `grants` are principals: `team:NAME`, `user:EMAIL`, `service-account:NAME` or `basic:Viewer`.
 */
export interface StandInState {
  /** Custom roles: the organization's own and the global ones. */
  roles: {
    name: string;
    uid: string;
    global: boolean;
    displayName: string;
    description: string;
    group: string;
    hidden: boolean;
    permissions: string[];
    holders: string[];
  }[];
  /** By name, for each fixed, plugin or custom role that somebody holds. */
  holders: Record<string, string[]>;
  /** The basic roles as they are now, with any edits. */
  basicRoles: Record<BasicRoleName, { description: string; permissions: string[] }>;
  /** An admin is not among the `members`. */
  teams: {
    id: number;
    name: string;
    email: string;
    members: string[];
    admins: string[];
    externalGroups: string[];
    /** Those of both lists whom team sync added. Left out where there are none. */
    synced?: string[];
  }[];
  /** Each with its basic role. */
  serviceAccounts: { id: number; name: string; role: OrgRole; disabled: boolean }[];
  /** `grants` are those set on the folder itself. A top-level folder has no `parent`. */
  folders: { uid: string; title: string; parent?: string; grants: Record<string, string> }[];
  /** `grants` gives each principal's level. */
  dataSources: {
    uid: string;
    name: string;
    grants: Record<string, string>;
    /**
     * The selectors of each team that has any.
     * @experimental
     */
    labelRules?: Record<string, string[]>;
  }[];
  /** Their uids. `grantsOn` has the grants on these, and on service accounts, contact points and policy trees. */
  dashboards: string[];
}

export function stateOf(store: ServerStore, organization: Organization): StandInState {
  const { directory, tree, dataSources } = organization;
  const customRoles = store.roles.visibleIn(organization.id).filter(({ name }) => !isReservedRoleName(name));
  const byName = <T extends { name: string }>(items: Iterable<T>): T[] => sortedBy(items, ({ name }) => name);
  const byUid = <T extends { uid: string }>(items: Iterable<T>): T[] => sortedBy(items, ({ uid }) => uid);
  const held = groupBy(byName(directory.assignments.keys()), ({ name }) => name);
  const holdersOf = (...roles: Role[]): string[] => principals(roles.flatMap((role) => directory.holdersOf(role)));

  return {
    roles: byName(byUid(customRoles)).map((role) => ({ ...roleState(role), holders: holdersOf(role) })),
    holders: Object.fromEntries([...held].map(([name, roles]) => [name, holdersOf(...roles)])),
    basicRoles: basicRolesOf(store),
    teams: byName(directory.teams.values()).map(teamState),
    serviceAccounts: byName(directory.serviceAccounts.values()).map(({ id, name, role, disabled }) => ({
      id,
      name,
      role,
      disabled,
    })),
    folders: byUid(tree.folders.values()).map((folder) => ({
      uid: folder.uid,
      title: folder.title,
      ...(folder.parent && { parent: folder.parent.uid }),
      grants: grantsOf(folder),
    })),
    dataSources: byUid(dataSources.values()).map((each) => ({
      uid: each.uid,
      name: each.name,
      grants: grantsOf(each),
      ...labelRulesOf(each, directory.teams.values()),
    })),
    dashboards: sortedUnique(tree.dashboards.keys()),
  };
}

function labelRulesOf({ labelRules }: DataSource, teams: Iterable<Team>): { labelRules?: Record<string, string[]> } {
  const entries = sortedBy(labelRules ? teams : [], ({ name }) => name).flatMap((team) => {
    const selectors = labelRules?.get(team.uid);
    return selectors ? [[principalOf(team), [...selectors]] as [string, string[]]] : [];
  });
  return entries.length > 0 ? { labelRules: Object.fromEntries(entries) } : {};
}

function roleState(role: Role): Omit<StandInState['roles'][number], 'holders'> {
  const { name, uid, orgId, displayName, description, group, hidden } = role;
  return { name, uid, global: orgId === undefined, displayName, description, group, hidden, permissions: keysOf(role) };
}

function basicRolesOf(store: ServerStore): StandInState['basicRoles'] {
  const entries = BASIC_ROLES.map((name) => {
    const role = store.basicRole(name);
    return [name, { description: role?.description ?? '', permissions: role ? keysOf(role) : [] }];
  });
  return Object.fromEntries(entries) as StandInState['basicRoles'];
}

function teamState({ id, name, email, grants, externalGroups, synced }: Team): StandInState['teams'][number] {
  const at = (level: string): string[] => principals([...grants.keys()].filter((user) => grants.get(user) === level));
  return {
    id,
    name,
    email,
    members: at('Member'),
    admins: at('Admin'),
    externalGroups: sortedUnique(externalGroups),
    ...(synced.size > 0 && { synced: principals([...synced]) }),
  };
}

function keysOf(role: Role): string[] {
  return sortedUnique([...role.permissions].map(permissionKey));
}

function principals(holders: readonly Holder[]): string[] {
  return sortedUnique(holders.map(principalOf));
}

export function grantsOf({ grants }: Resource): Record<string, string> {
  const entries = [...grants].map(([holder, level]) => [principalOf(holder), level] as const);
  return Object.fromEntries(sortedBy(entries, ([principal]) => principal));
}
