import { describe, expect, test } from 'vitest';
import { linesOf, reviewOf, scratchFile } from '../../helpers';
import { plan, resource, unchanged } from './plans';

const reviewed = (json: object) => reviewOf(scratchFile(JSON.stringify(json)));
const team = (team_id: number, name: string, more = {}) => ({ id: `1:${team_id}`, team_id, name, ...more });
const WRITER = unchanged('data.grafana_role.writer', {
  uid: 'fixed_w',
  name: 'fixed:users:writer',
  permissions: [{ action: 'users.permissions:write', scope: 'global.users:*' }],
});
const writerFor = (team_id: string) => ({ role_uid: 'fixed_w', team_id });
const refers = (...references: string[]) => ({ references });

test('a team that takes the name and the role of a deleted one gains the role', async () => {
  const result = await reviewed(
    plan([
      WRITER,
      resource('grafana_team.a', ['delete'], team(5, 'admins'), null),
      resource('grafana_team.b', ['update'], team(6, 'interns'), team(6, 'admins')),
      resource('grafana_role_assignment_item.i', ['delete', 'create'], writerFor('5'), writerFor('6')),
    ]),
  );
  expect(result.severity).toBe('critical');
  expect(linesOf(result)).toEqual([
    expect.stringContaining('team admins gets role fixed:users:writer'),
    'deletes team admins (#5), with its members and grants',
  ]);
});

test('a group that joins a team which is known only by its id widens, and what cannot be seen is said', async () => {
  const result = await reviewed(
    plan([resource('grafana_team_external_group.g', ['create'], null, { team_id: '1', groups: ['all-staff'] })]),
  );
  expect([result.widening, ...linesOf(result)]).toEqual([
    true,
    'group all-staff joins team #1 (the team may hold more than can be seen here)',
  ]);
});

describe('provider configurations', () => {
  const url = (constant_value: string) => ({ url: { constant_value } });
  const withProviders = (json: any, expressions: Record<string, object | undefined>) => {
    const entries = Object.entries(expressions).map(([key, each]) => [
      key,
      { full_name: 'registry.terraform.io/grafana/grafana', expressions: each },
    ]);
    return { ...json, configuration: { ...json.configuration, provider_config: Object.fromEntries(entries) } };
  };
  const joining = (expressions = {}) =>
    plan(
      [
        WRITER,
        resource(
          'grafana_team.pay',
          ['update'],
          team(4, 'pay', { members: [] }),
          team(4, 'pay', { members: ['eve@example.com'] }),
        ),
        unchanged('grafana_role_assignment_item.i', writerFor('4')),
      ],
      { 'grafana_role_assignment_item.i': expressions },
      { [WRITER.address]: 'grafana.rbac', 'grafana_role_assignment_item.i': 'grafana.rbac' },
    );

  test.each<[string, any, string | null]>([
    [
      'with the same settings are one server',
      withProviders(joining(), { grafana: undefined, 'grafana.rbac': undefined }),
      'critical',
    ],
    [
      'that share a team id are one server',
      withProviders(joining({ team_id: refers('grafana_team.pay.id') }), {
        grafana: undefined,
        'grafana.rbac': url('https://b'),
      }),
      'critical',
    ],
    [
      'with different URLs are two',
      withProviders(joining(), { grafana: url('https://a'), 'grafana.rbac': url('https://b') }),
      null,
    ],
  ])('%s', async (_, json, severity) => expect(await reviewed(json)).toMatchObject({ widening: true, severity }));

  test.each([
    [[unchanged('grafana_team.pay', team(4, 'pay'))], false],
    [[], true],
  ])('a deleted grant is placed by the team that it names, or else stands apart', async (teams, widening) => {
    const grant = { folder_uid: 'f', team: '4', permission: 'Admin' };
    const moved = plan([
      ...teams,
      resource('grafana_folder_permission_item.x', ['delete'], grant, null),
      resource('grafana_folder_permission_item.y', ['create'], null, grant),
    ]);
    expect(
      (await reviewed(withProviders(moved, { grafana: url('https://a'), 'grafana.other': url('https://b') }))).widening,
    ).toBe(widening);
  });
});

describe('a deferred lookup', () => {
  const deferred = (address: string, values: object, ...ids: string[]) => ({
    ...resource(address, ['read'], null, values, { after_unknown: Object.fromEntries(ids.map((id) => [id, true])) }),
    action_reason: 'read_because_dependency_pending',
  });
  const ofTeam = (...others: any[]) =>
    reviewed(
      plan(
        [
          ...others,
          deferred('data.grafana_team.t', { name: 'sre' }, 'id', 'team_id'),
          resource(
            'grafana_folder_permission_item.i',
            ['update'],
            { folder_uid: 'f', team: '1', permission: 'Admin' },
            { folder_uid: 'f', permission: 'Admin' },
            { after_unknown: { team: true } },
          ),
        ],
        { 'grafana_folder_permission_item.i': { team: refers('data.grafana_team.t.id') } },
      ),
    );
  const ofRole = (name: string) =>
    reviewed(
      plan(
        [
          deferred('data.grafana_role.r', { name }, 'id', 'uid', 'permissions'),
          // The uid of fixed:datasources:writer.
          resource(
            'grafana_role_assignment_item.i',
            ['delete', 'create'],
            { role_uid: 'fixed_q8HXq8kjjA5IlHHgBJlKlUyaNik', team_id: '1' },
            { team_id: '1' },
            { after_unknown: { role_uid: true } },
          ),
        ],
        { 'grafana_role_assignment_item.i': { role_uid: refers('data.grafana_role.r.uid') } },
      ),
    );

  test('trips no gate, and is not called "no change"', async () => {
    expect(await ofTeam()).toMatchObject({
      changed: true,
      widening: false,
      severity: null,
      changes: [{ direction: 'unproven' }],
    });
  });

  test('is a gain where the plan knows the old id under another name', async () => {
    expect(await ofTeam(unchanged('grafana_team.ops', team(1, 'ops')))).toMatchObject({
      widening: true,
      severity: 'high',
    });
  });

  test('of a fixed role is settled by its uid', async () => {
    expect((await ofRole('fixed:datasources:writer')).changed).toBe(false);
    expect((await ofRole('fixed:users:writer')).severity).toBe('critical');
  });
});

describe('onboarding', () => {
  const newTeam = (name: string) => ({
    ...resource('grafana_team.this', ['create'], null, { name }, { after_unknown: { id: true, team_id: true } }),
    address: `grafana_team.this["${name}"]`,
    index: name,
  });
  const configured = (changes: any[], expressions: Record<string, object>) => {
    const json = plan(changes);
    const resources = Object.entries(expressions).map(([address, each]) => ({
      address,
      provider_config_key: 'grafana',
      ...each,
    }));
    return reviewed({ ...json, configuration: { root_module: { resources } } });
  };
  const list = (count: number) =>
    resource(
      'grafana_folder_permission.p',
      ['update'],
      { folder_uid: 'cards', permissions: [] },
      { folder_uid: 'cards', permissions: Array(count).fill({ permission: 'View' }) },
      { after_unknown: { permissions: Array(count).fill({ team_id: true }) } },
    );
  const holders = (result: any) => result.changes.map(({ principals, guessed }: any) => [principals.join(), guessed]);

  test('through flatten, the team in the key is named first, and the other too', async () => {
    const item = {
      ...resource(
        'grafana_role_assignment_item.i',
        ['create'],
        null,
        { role_uid: 'fixed_w' },
        { after_unknown: { team_id: true } },
      ),
      address: 'grafana_role_assignment_item.i["risk-eu-writer"]',
      index: 'risk-eu-writer',
    };
    const result = await configured([WRITER, newTeam('risk'), newTeam('risk-eu'), item], {
      'grafana_role_assignment_item.i': {
        expressions: { team_id: refers('grafana_team.this', 'each.value.team') },
        for_each_expression: refers('local.pairs'),
      },
    });
    expect([result.unclear, holders(result)]).toEqual([[], [['team:‹risk-eu or risk›', true]]]);
  });

  test('through a dynamic block, the holders are the new teams', async () => {
    expect(holders(await configured([newTeam('a'), newTeam('b'), list(2)], {}))).toEqual([
      ['team:a', true],
      ['team:b', true],
    ]);
    expect(holders(await configured([newTeam('a'), newTeam('b'), list(1)], {}))).toEqual([['team:‹a or b›', true]]);
  });

  test('with no new object to guess, it is not understood', async () => {
    expect(await configured([list(1)], {})).toMatchObject({
      severity: 'high',
      unclear: [{ address: 'grafana_folder_permission.p' }],
    });
  });
});

test('a refresh-only plan notes what was changed by hand', async () => {
  const grants = (...permissions: object[]) => ({ folder_uid: 'cards', permissions });
  const drift = (before: object, after: object) =>
    reviewed({ ...plan([]), resource_drift: [resource('grafana_folder_permission.p', ['update'], before, after)] });
  expect(await drift(grants(), grants({ team_id: '2', permission: 'Admin' }))).toMatchObject({
    changed: false,
    notes: [{ text: expect.stringMatching(/^Changed outside Terraform.*team #2 has Admin on folder cards/) }],
  });
  expect(
    (await drift(grants({ team_id: '1:2', permission: 'View' }), grants({ team_id: '2', permission: 'View' }))).notes,
  ).toEqual([]);
});
