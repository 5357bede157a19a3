import type { StandInGrafana } from 'cdktf-grafana-rbac/testing';
import { EXPLORER, GROUPS, LEAVER, LEVELS, REPORTS, USERS, type Code } from './code';
import type { Dice } from './dice';

/** What people do in Grafana between two deploys. */
export class People {
  /** The organizations that the leaver is not in now. */
  readonly left = new Set<number>();
  private readonly userIds = new Map<string, number>();

  constructor(
    readonly server: StandInGrafana,
    orgs: number[],
  ) {
    for (const orgId of orgs) {
      for (const email of USERS) this.userIds.set(email, server.addUser({ email, orgId }));
      server.addTeam({ name: 'sre', members: [USERS[1]!], orgId });
      server.addFolder({ uid: 'shared', title: 'shared', orgId });
      server.addDataSource({ uid: 'mimir', name: 'mimir', orgId });
    }
  }

  users(org: number): string[] {
    return USERS.filter((email) => email !== LEAVER || !this.left.has(org));
  }

  holders(org: number): string[] {
    const { teams } = this.server.state(org);
    return [...teams.map(({ name }) => `team:${name}`), ...this.users(org).map((email) => `user:${email}`)];
  }

  idOf(email: string): number {
    return this.userIds.get(email)!;
  }

  async send(org: number, method: string, path: string, body?: object): Promise<string> {
    const response = await fetch(`${this.server.url}/api${path}`, {
      method,
      headers: {
        authorization: `Basic ${btoa(this.server.basicAuth)}`,
        'content-type': 'application/json',
        'x-grafana-org-id': String(org),
      },
      body: body && JSON.stringify(body),
    });
    if (!response.ok) throw new Error(`${method} ${path}: ${await response.text()}`);
    return `${method} ${path} ${JSON.stringify(body) ?? ''}`;
  }
}

/** Says what it changed, or nothing where it found nothing to change. */
type HandEdit = (people: People, dice: Dice, org: number, code: Code) => unknown;

const toggled = (all: string[], one: string) =>
  all.includes(one) ? all.filter((each) => each !== one) : [...all, one];

export const HAND_EDITS: Record<string, HandEdit> = {
  holder: (people, dice, orgId) => {
    const { roles, holders } = people.server.state(orgId);
    const role = dice.pick([EXPLORER, REPORTS, ...roles.filter(({ global }) => !global).map(({ name }) => name)]);
    const now = holders[role] ?? [];
    const holder = dice.pick([...now, dice.pick(people.holders(orgId))]);
    people.server.setHolders({ role, holders: toggled(now, holder), orgId });
    return [role, holder];
  },
  grant: (people, dice, orgId) => {
    const { folders, dataSources } = people.server.state(orgId);
    const { uid, grants } = dice.pick([...folders, ...dataSources]);
    const holder = dice.pick([...Object.keys(grants), dice.pick(people.holders(orgId)), 'basic:Viewer']);
    const level = dice.pick([...LEVELS[uid === 'mimir' ? 'data-source' : 'folder'], undefined]);
    if (level) grants[holder] = level;
    else delete grants[holder];
    people.server.setGrants(uid === 'mimir' ? { dataSource: uid, orgId } : { folder: uid, orgId }, grants);
    return [uid, holder, level];
  },
  member: (people, dice, org) => {
    const { id, members, admins, synced } = dice.pick(people.server.state(org).teams);
    const email = dice.pick(people.users(org));
    const [userId, user] = [people.idOf(email), `user:${email}`];
    if (synced?.includes(user)) return undefined;
    if (![...members, ...admins].includes(user)) return people.send(org, 'POST', `/teams/${id}/members`, { userId });
    return dice.below(2) === 0
      ? people.send(org, 'DELETE', `/teams/${id}/members/${userId}`)
      : people.send(org, 'PUT', `/teams/${id}/members/${userId}`, { permission: admins.includes(user) ? 0 : 4 });
  },
  group: (people, dice, org) => {
    const { id, externalGroups } = dice.pick(people.server.state(org).teams);
    const groupId = dice.pick(GROUPS);
    return externalGroups.includes(groupId)
      ? people.send(org, 'DELETE', `/teams/${id}/groups?groupId=${groupId}`)
      : people.send(org, 'POST', `/teams/${id}/groups`, { groupId });
  },
  'sign in': (people, dice, orgId) => {
    const props = { email: dice.pick(people.users(orgId)), groups: dice.some(GROUPS), orgId };
    people.server.signIn(props);
    return props;
  },
  'leave or return': ({ server, left }, _dice, orgId) => {
    if (left.delete(orgId)) return server.addUser({ email: LEAVER, orgId }) && 'returns';
    server.removeUser({ email: LEAVER, orgId });
    return left.add(orgId) && 'leaves';
  },
  'optional team': (people, _dice, orgId) => {
    const team = people.server.state(orgId).teams.find(({ name }) => name === 'temps');
    if (team) return people.send(orgId, 'DELETE', `/teams/${team.id}`);
    return people.server.addTeam({ name: 'temps', members: [USERS[0]!], orgId }) && 'made';
  },
  'delete owned team': (people, dice, org, code) => {
    const owned = Object.values(code.principals).filter((each) => each.owner && each.org === org && !each.adopt);
    const team = dice.pick(
      people.server.state(org).teams.filter(({ name }) => owned.some((each) => each.name === name)),
    );
    return team && people.send(org, 'DELETE', `/teams/${team.id}`);
  },
  account: (people, dice, org) => {
    const account = dice.pick(people.server.state(org).serviceAccounts.filter(({ role }) => role !== 'Admin'));
    const body = { role: dice.pick(['None', 'Viewer', 'Editor']), isDisabled: dice.below(2) === 0 };
    return account && people.send(org, 'PATCH', `/serviceaccounts/${account.id}`, body);
  },
  'role permissions': ({ server }, dice, orgId) => {
    const role = dice.pick(server.state(orgId).roles);
    const permissions = role && toggled(role.permissions, dice.pick([...role.permissions, 'datasources:explore']));
    return role && (server.putRole({ name: role.name, global: role.global, permissions, orgId }), role.name);
  },
  plugin: ({ server }, dice) => {
    const permission = `example-app.things-${dice.below(3)}:read`;
    const { Viewer, Admin } = server.state().basicRoles;
    server.putRole({ name: 'basic:viewer', permissions: toggled(Viewer.permissions, permission) });
    // The deployer must hold whatever it writes back.
    server.putRole({ name: 'basic:admin', permissions: [...Admin.permissions, permission] });
    return permission;
  },
};
