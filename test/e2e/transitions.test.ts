import {
  CustomRole,
  DataSource,
  FixedRole,
  Folder,
  ServiceAccount,
  Team,
  type GrafanaInstance,
} from 'cdktf-grafana-rbac';
import type { StandInGrafana } from 'cdktf-grafana-rbac/testing';
import { expect, test } from 'vitest';
import { reviewOf } from '../helpers';
import { Rehearsal, type Declare } from './terraform';

// Every change of how the code holds an object, for every kind: one object for each pair of forms, in two deploys.

type Form = 'absent' | 'owned' | 'adopted' | 'referenced' | 'exclusive';
/** Whether it exists, and who has access through it. */
type Outcome = 'gone' | string[];

interface Kind {
  readonly forms: readonly Form[];
  /** Makes one in Grafana, which team `theirs` has access through. */
  seed(server: StandInGrafana, name: string): void;
  /** Puts one in the code, which team `ours` has access through. */
  declare(grafana: GrafanaInstance, name: string, form: Exclude<Form, 'absent'>): void;
  outcome(server: StandInGrafana, name: string): Outcome;
  /** The forms in which the code's list is the whole one. */
  readonly closing: readonly Form[];
}

const ours = (grafana: GrafanaInstance) => Team.fromName(grafana, 'ours');
const teamsIn = (keys: readonly string[] | undefined): Outcome =>
  keys?.filter((key) => key.startsWith('team:')).map((key) => key.slice('team:'.length)) ?? 'gone';
const granted = (resources: { uid: string; grants: object }[], uid: string): Outcome => {
  const resource = resources.find((each) => each.uid === uid);
  return teamsIn(resource && Object.keys(resource.grants).sort());
};
const ALL: Form[] = ['absent', 'owned', 'adopted', 'referenced', 'exclusive'];

/** A team or account stands where the others have team `ours`: the code gives it a grant, and so did somebody else. */
const principal = (
  prefix: string,
  add: (server: StandInGrafana, name: string) => unknown,
  make: (grafana: GrafanaInstance, name: string, form: Form) => Team | ServiceAccount,
): Kind => ({
  forms: ['absent', 'owned', 'adopted', 'referenced'],
  closing: [],
  seed(server, name) {
    add(server, name);
    server.putRole({ name: `custom:by-hand-${name}`, permissions: ['orgs:read'] });
    server.setHolders({ role: `custom:by-hand-${name}`, holders: [`${prefix}:${name}`] });
  },
  declare: (grafana, name, form) =>
    void FixedRole.fromName(grafana, 'fixed:reports:reader').assignTo(make(grafana, name, form)),
  outcome(server, name) {
    const { teams, serviceAccounts, holders } = server.state();
    if (![...teams, ...serviceAccounts].some((each) => each.name === name)) return 'gone';
    const holds = (role: string) => holders[role]?.includes(`${prefix}:${name}`);
    return [...(holds('fixed:reports:reader') ? ['ours'] : []), ...(holds(`custom:by-hand-${name}`) ? ['theirs'] : [])];
  },
});

const folder = (isPrivate: boolean): Kind => ({
  forms: ALL,
  closing: isPrivate ? ['owned', 'adopted', 'exclusive'] : ['exclusive'],
  seed(server, uid) {
    server.addFolder({ uid, title: uid });
    server.setGrants({ folder: uid }, { 'team:theirs': 'View' });
  },
  declare(grafana, uid, form) {
    const made =
      form === 'owned' || form === 'adopted'
        ? new Folder(grafana, uid, { uid, title: uid, adopt: form === 'adopted', private: isPrivate || undefined })
        : Folder.fromUid(grafana, uid, { private: form === 'exclusive' || undefined });
    made.grant('Edit', ours(grafana));
  },
  outcome: (server, uid) => granted(server.state().folders, uid),
});

const KINDS: Record<string, Kind> = {
  team: principal(
    'team',
    (server, name) => server.addTeam({ name }),
    (grafana, name, form) =>
      form === 'referenced'
        ? Team.fromName(grafana, name)
        : new Team(grafana, name, { name, adopt: form === 'adopted', externalGroups: ['idp'] }),
  ),
  account: principal(
    'service-account',
    (server, name) => server.addServiceAccount({ name }),
    (grafana, name, form) =>
      form === 'referenced'
        ? ServiceAccount.fromName(grafana, name)
        : new ServiceAccount(grafana, name, { name, role: 'None', adopt: form === 'adopted' }),
  ),
  role: {
    forms: ALL,
    closing: ['owned', 'adopted', 'exclusive'],
    seed(server, name) {
      server.putRole({ name, uid: name, permissions: ['orgs:read'] });
      server.setHolders({ role: name, holders: ['team:theirs'] });
    },
    declare(grafana, name, form) {
      const props = { name, uid: name, adopt: form === 'adopted', permissions: [{ action: 'orgs:read' }] } as const;
      const role =
        form === 'owned' || form === 'adopted'
          ? new CustomRole(grafana, name, props)
          : CustomRole.fromName(grafana, name, { uid: name, exclusive: form === 'exclusive' });
      role.assignTo(ours(grafana));
    },
    outcome: (server, name) => teamsIn(server.state().roles.find((role) => role.name === name)?.holders),
  },
  plugin: {
    forms: ['absent', 'referenced', 'exclusive'],
    closing: ['exclusive'],
    seed(server, name) {
      server.putRole({ name: `plugins:${name}:reader`, permissions: ['orgs:read'] });
      server.setHolders({ role: `plugins:${name}:reader`, holders: ['team:theirs'] });
    },
    declare: (grafana, name, form) =>
      void FixedRole.fromName(grafana, `plugins:${name}:reader`, { exclusive: form === 'exclusive' }).assignTo(
        ours(grafana),
      ),
    outcome: (server, name) => teamsIn(server.state().holders[`plugins:${name}:reader`] ?? []),
  },
  open: folder(false),
  private: folder(true),
  source: {
    forms: ['absent', 'referenced', 'exclusive'],
    closing: ['exclusive'],
    seed(server, uid) {
      server.addDataSource({ uid, name: uid });
      server.setGrants({ dataSource: uid }, { 'team:theirs': 'Query' });
    },
    declare: (grafana, uid, form) =>
      void DataSource.fromUid(grafana, uid, { private: form === 'exclusive' || undefined }).grant(
        'Query',
        ours(grafana),
      ),
    outcome: (server, uid) => granted(server.state().dataSources, uid),
  },
};

const isOurs = (form: Form) => form === 'owned' || form === 'adopted';
/** Creating what exists is refused by Grafana, so a reference cannot become owned without `adopt`. */
const isPossible = (from: Form, to: Form) => from !== to && (to !== 'owned' || from === 'absent' || isOurs(from));

const CASES = Object.entries(KINDS).flatMap(([label, kind]) =>
  kind.forms.flatMap((from) =>
    kind.forms
      .filter((to) => isPossible(from, to))
      .map((to) => ({
        name: `${label}-${from}-${to}`,
        kind,
        from,
        to,
        existed: from !== 'owned' && (from !== 'absent' || to !== 'owned'),
      })),
  ),
);

/** What the manual promises. */
function expected({ kind, from, to, existed }: (typeof CASES)[number]): Outcome {
  if (isOurs(from) && to === 'absent') return 'gone';
  const theirsStays = existed && !kind.closing.includes(from) && !kind.closing.includes(to);
  return [...(to === 'absent' ? [] : ['ours']), ...(theirsStays ? ['theirs'] : [])];
}

test('every transition between owned, adopted, referenced, exclusive and absent', async () => {
  const rehearsal = await Rehearsal.start();
  const { server } = rehearsal;
  for (const name of ['ours', 'theirs']) server.addTeam({ name });
  for (const { kind, name, existed } of CASES) if (existed) kind.seed(server, name);
  const estate =
    (side: 'from' | 'to'): Declare =>
    (grafana) => {
      for (const { kind, name, [side]: form } of CASES) if (form !== 'absent') kind.declare(grafana, name, form);
    };
  await rehearsal.deploy(estate('from'));

  const terraform = rehearsal.synth(estate('to'));
  const { path, changes } = await terraform.plan();
  expect((await reviewOf(path)).unclear).toEqual([]);
  // Only what leaves the code may be deleted in Grafana. Anything else would race whatever takes its place.
  const deleted = changes.filter(({ type, change }) => type !== 'terraform_data' && change.actions.includes('delete'));
  expect(deleted.map(({ address }) => address).filter((address) => !/-absent|_default_/.test(address))).toEqual([]);
  await terraform.succeed('apply', '-input=false', 'tfplan');

  expect(Object.fromEntries(CASES.map(({ kind, name }) => [name, kind.outcome(server, name)]))).toEqual(
    Object.fromEntries(CASES.map((each) => [each.name, expected(each)])),
  );
  await terraform.expectEmptyPlan();
});
