import type { StandInGrafana } from 'cdktf-grafana-rbac/testing';
import { hasProvider } from '../tools';
import {
  CONTACT_POINTS,
  EXPLORER,
  GROUPS,
  LEAVER,
  LEVELS,
  OPTIONAL,
  POLICY_TREES,
  REPORTS,
  USERS,
  type Code,
} from './code';
import type { Dice } from './dice';

const needsVariable = (subject: string) =>
  !subject.startsWith('folder:') && !(subject.startsWith('team:') && hasProvider('4.36.0'));

/** What people do in Grafana between two deploys. */
export class People {
  /** The optional references that Grafana lacks, as `ORG/team:temps`. */
  readonly absent = new Set<string>();
  /** Those that somebody names as missing, whether or not they are. */
  readonly named = new Set<string>();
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
      server.addDashboard({ uid: 'slo', title: 'slo', folder: 'shared', orgId });
      server.addDashboard({ uid: 'top', title: 'top', orgId });
      for (const name of CONTACT_POINTS) server.addContactPoint({ name, orgId });
      for (const name of POLICY_TREES) server.addPolicyTree({ name, orgId });
      for (const subject of OPTIONAL.slice(2)) this.add(orgId, subject);
      this.absent.add(`${orgId}/team:temps`);
    }
  }

  users(org: number): string[] {
    return USERS.filter((email) => email !== LEAVER || !this.absent.has(`${org}/user:${LEAVER}`));
  }

  isSkipped = (org: number, subject: string) => [this.absent, this.named].some((all) => all.has(`${org}/${subject}`));

  /** What the variable of missing references must list. Terraform finds out about the rest by itself. */
  namesMissing = (org: number, subject: string) => needsVariable(subject) && this.isSkipped(org, subject);

  add(orgId: number, subject: string): void {
    const { server } = this;
    const [kind, name] = subject.split(':') as [string, string];
    if (kind === 'user') server.addUser({ email: name, orgId });
    else if (kind === 'team') server.addTeam({ name, members: [USERS[0]!], orgId });
    else if (kind === 'service-account') server.addServiceAccount({ name, role: 'None', orgId });
    else if (kind === 'folder') server.addFolder({ uid: name, title: name, orgId });
    else if (kind === 'dashboard') server.addDashboard({ uid: name, title: name, orgId });
    else server.addDataSource({ uid: name, name, orgId });
  }

  async remove(orgId: number, subject: string): Promise<void> {
    const [kind, name] = subject.split(':') as [string, string];
    if (kind === 'user') return this.server.removeUser({ email: name, orgId });
    const { teams, serviceAccounts } = this.server.state(orgId);
    const id = [...teams, ...serviceAccounts].find((each) => each.name === name)?.id;
    const path = {
      team: 'teams',
      'service-account': 'serviceaccounts',
      folder: 'folders',
      dashboard: 'dashboards/uid',
    }[kind];
    await this.send(orgId, 'DELETE', `/${path ?? 'datasources/uid'}/${id ?? name}`);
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
    const { folders, dataSources, dashboards, serviceAccounts } = people.server.state(orgId);
    const [resource, levels] = dice.pick<[any, string[]]>([
      ...folders.map(({ uid }): any => [{ folder: uid }, LEVELS.folder]),
      ...dataSources.map(({ uid }): any => [{ dataSource: uid }, LEVELS['data-source']]),
      ...dashboards.map((dashboard): any => [{ dashboard }, LEVELS.dashboard]),
      ...serviceAccounts.map(({ name }): any => [{ serviceAccount: name }, LEVELS['service-account']]),
      [{ contactPoint: dice.pick(CONTACT_POINTS) }, ['View', 'Edit']],
      [{ policyTree: dice.pick(POLICY_TREES) }, ['View', 'Edit']],
    ]);
    const grants = people.server.grantsOn({ ...resource, orgId });
    const holder = dice.pick([
      ...Object.keys(grants),
      dice.pick(people.holders(orgId)),
      ...(resource.serviceAccount ? [] : ['basic:Viewer']),
    ]);
    const level = dice.pick([...levels, undefined]);
    if (level) grants[holder] = level;
    else delete grants[holder];
    people.server.setGrants({ ...resource, orgId }, grants);
    return [resource, holder, level];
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
  'come or go': async (people, dice, org) => {
    const subject = dice.pick(OPTIONAL);
    if (people.absent.delete(`${org}/${subject}`)) return (people.add(org, subject), `${org}/${subject} comes`);
    await people.remove(org, subject);
    return people.absent.add(`${org}/${subject}`) && `${org}/${subject} goes`;
  },
  'name as missing': ({ named }, dice, org) => {
    const key = dice.pick([...named, `${org}/${dice.pick(OPTIONAL.filter(needsVariable))}`]);
    return named.delete(key) ? `no longer ${key}` : named.add(key) && key;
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
