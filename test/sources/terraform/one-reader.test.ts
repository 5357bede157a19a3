/** @module-tag slow */
import { Folder, Team } from 'cdktf-grafana-rbac';
import { describe, expect, test } from 'vitest';
import { cli, linesOf, reviewOf, synthesized } from '../../helpers';

/** An output with team ops, folder f, and this Terraform JSON beside them. */
const output = (overrides: (team: string) => Record<string, unknown> = () => ({})) =>
  synthesized((grafana, stack) => {
    const team = new Team(grafana, 'Ops', { name: 'ops' });
    new Folder(grafana, 'F', { uid: 'f', title: 'F' });
    for (const [path, value] of Object.entries(overrides(team.id))) stack.addOverride(path, value);
  });
const ITEM = 'resource.grafana_folder_permission_item.raw';
const item = (team: string, more: object) => ({
  provider: 'grafana.grafana',
  folder_uid: 'f',
  team,
  permission: 'Admin',
  ...more,
});
const can = async (directory: string, folder = 'f') =>
  JSON.parse(
    (await cli('can', 'team:ops', 'change-permissions', folder, '--dir', directory, '--format', 'json')).stdout,
  ).instances[0];

test.each([
  ['a local', (team: string) => ({ locals: { lvl: 'Admin' }, [ITEM]: item(team, { permission: '${local.lvl}' }) })],
  ['a holder in a local', (team: string) => ({ locals: { who: team }, [ITEM]: item('${local.who}', {}) })],
  ['count', (team: string) => ({ [ITEM]: item(team, { count: 1 }) })],
  [
    'for_each',
    (team: string) => ({
      [ITEM]: item(team, { for_each: { f: 'Admin' }, folder_uid: '${each.key}', permission: '${each.value}' }),
    }),
  ],
])('the review and can both follow %s', async (_, raw) => {
  const directory = output(raw);
  expect(linesOf(await reviewOf(output(), directory)).join()).toMatch(/team ops.*Admin/i);
  expect(await can(directory)).toMatchObject({ allowed: true });
});

test('a team that for_each makes is known by its name', async () => {
  const directory = output(() => ({
    'resource.grafana_team.all': { provider: 'grafana.grafana', for_each: { a: 1, b: 2 }, name: '${each.key}' },
    [ITEM]: item('${grafana_team.all[each.key].id}', { for_each: { b: 2 } }),
  }));
  const codes = ['a', 'b'].map(
    async (team) => (await cli('can', `team:${team}`, 'change-permissions', 'f', '--dir', directory)).code,
  );
  expect(await Promise.all(codes)).toEqual([1, 0]);
});

test('count = 0 grants nothing', async () => {
  expect(await can(output((team) => ({ [ITEM]: item(team, { count: 0 }) })))).toMatchObject({
    allowed: false,
    undecided: false,
  });
});

test.each([
  ['level', { permission: '${var.x}' }],
  ['count', { count: '${var.x}' }],
])('a %s that only a plan knows leaves the answer undecided', async (_, more) => {
  const directory = output((team) => ({ 'variable.x': {}, [ITEM]: item(team, more) }));
  expect(await can(directory)).toMatchObject({ allowed: false, undecided: true });
  expect((await cli('can', 'team:ops', 'change-permissions', 'f', '--dir', directory, '--expect', 'denied')).code).toBe(
    1,
  );
});

describe('both readers refuse', () => {
  const chain = (length: number, next: (reference: string) => unknown) => (team: string) => ({
    locals: Object.fromEntries(
      Array.from({ length: length + 1 }, (_, index) => [
        `l${index}`,
        index === 0 ? 'xy' : next(`\${local.l${index - 1}}`),
      ]),
    ),
    [ITEM]: item(team, { permission: `\${local.l${length}}` }),
  });
  const many = (team: string) => ({
    'resource.grafana_folder_permission_item': Object.fromEntries(
      Array.from({ length: 300 }, (_, index) => [`r${index}`, item(team, { count: 10_000 })]),
    ),
  });
  const folder = (uid: string, parent: string) => ({
    provider: 'grafana.grafana',
    uid,
    title: uid,
    parent_folder_uid: parent,
  });

  test.each([
    ['a string that doubles 40 times', chain(40, (each) => each + each), 'limit of 50000000 characters'],
    ['a list that doubles 40 times', chain(40, (each) => [each, each]), 'limit of 50000000 characters'],
    ['20,000 chained locals', chain(20_000, (each) => each), 'limit of 500 references'],
    ['three million instances', many, 'limit of 100000 resources'],
    [
      'a loop of folders',
      () => ({ 'resource.grafana_folder.a': folder('a', 'b'), 'resource.grafana_folder.b': folder('b', 'a') }),
      'its own ancestor',
    ],
  ])('%s', async (_, raw, message) => {
    const directory = output(raw);
    for (const args of [['show'], ['review', output()]])
      expect(await cli(...args, directory), args[0]).toMatchObject({
        code: 2,
        stdout: '',
        stderr: expect.stringContaining(message),
      });
  });

  test('a long chain of expressions that are not worked out, in a review', async () => {
    const directory = output(chain(20_000, (each) => each.replace(/local\.l\d+/, 'lower($&)')));
    expect(await cli('review', directory, directory)).toMatchObject({
      code: 2,
      stderr: expect.stringContaining('limit of 500 references'),
    });
  });

  test('but not a chain within the limit', async () => {
    const directory = output((team) => ({ ...chain(450, (each) => each)(team), 'locals.l0': 'Admin' }));
    expect(await can(directory)).toMatchObject({ allowed: true });
  });
});
