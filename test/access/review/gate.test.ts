import { TerraformHclModule } from 'cdktf';
import { CustomRole, FixedRole, Team } from 'cdktf-grafana-rbac';
import { describe, expect, test } from 'vitest';
import { cli, reviewOf, scratchFile, synth, synthesized, type Declare } from '../../helpers';
import { plan, resource, unchanged } from '../../sources/terraform/plans';
import { raw } from './raw';

const exitCodes = async (...args: string[]) => {
  const codes = [];
  for (const level of ['widening', 'high', 'critical'])
    codes.push((await cli('review', ...args, '--fail-on', level)).code);
  return codes;
};

describe('--accept', () => {
  const token = (address: string) => ({
    ...resource('grafana_service_account_token.t', ['create'], null, { name: 't' }),
    address,
  });
  const file = (...changes: any[]) => scratchFile(JSON.stringify(plan(changes)));
  const ADDRESS = 'module.ci["a.b"].grafana_service_account_token.t[0]';

  test.each([
    [ADDRESS, true],
    ['module.ci.grafana_service_account_token.t', true],
    ['*grafana_service_account_token.*', true],
    ['module.ci*', true],
    ['module.ci["a.c"].*', false],
    ['module.ci["a?b"]*', false],
    ['grafana_service_account_token.t', false],
    ['module.c', false],
    ['', false],
  ])('%s passes it: %s', async (pattern, passes) => {
    expect(await exitCodes(file(token(ADDRESS)), '--accept', 'other.*', '--accept', pattern)).toEqual(
      passes ? [0, 0, 0] : [1, 1, 0],
    );
  });

  test('what it passes is listed, and is never "no change"', async () => {
    const path = file(token(ADDRESS));
    expect(await reviewOf(path, '--accept', '*')).toMatchObject({
      changed: true,
      widening: false,
      severity: null,
      unclear: [],
      accepted: [{ address: ADDRESS }],
    });
    for (const format of ['text', 'markdown'])
      expect((await cli('review', path, '--accept', '*', '--format', format)).stdout).toMatch(
        /1 change is accepted[^]*grafana_service_account_token/,
      );
  });

  test('it passes no gain that is understood', async () => {
    const account = (role: string) => ({ id: '1:4', name: 'ci', role });
    expect(
      await exitCodes(
        file(resource('grafana_service_account.ci', ['update'], account('Viewer'), account('Admin'))),
        '--accept',
        '*',
      ),
    ).toEqual([1, 1, 1]);
  });
});

describe('an acknowledgement', () => {
  const RULE = 'change-resource-permissions';
  const estate =
    (scope: string | undefined, options: object = {}, members: string[] = []): Declare =>
    (g) => {
      const holder = new Team(g, 'T', { name: 'a', members });
      const permissions = scope ? ([{ action: 'folders.permissions:write', scope }] as const) : [];
      new CustomRole(g, 'R', { name: 'r', uid: 'r', permissions })
        .assignTo(holder)
        .acknowledge({ rule: RULE, holder, reason: 'Only Shared.', ...options });
    };
  const SHARED = 'folders:uid:shared';

  /** As Terraform would plan it: with the later manifest alone. */
  function planned(from: string | undefined, to: string, after: Declare): string {
    const role = (scope?: string) => ({
      uid: 'r',
      name: 'r',
      permissions: scope ? [{ action: 'folders.permissions:write', scope }] : [],
    });
    const changes = [
      unchanged('grafana_team.a', { id: '1:7', team_id: 7, name: 'a' }),
      unchanged('grafana_role_assignment.r', { role_uid: 'r', teams: ['7'] }),
      resource('grafana_role.r', ['update'], role(from), role(to)),
    ];
    const variables = { grafana_rbac_manifest: { value: synth(after).json.variable.grafana_rbac_manifest.default } };
    const providers = Object.fromEntries(changes.map(({ address }) => [address, 'grafana.grafana']));
    return scratchFile(JSON.stringify({ ...plan(changes, {}, providers), variables }));
  }

  test.each<[string, string | undefined, string, object, string | null, string | null]>([
    ['is outgrown by a wider scope', SHARED, 'folders:*', {}, 'high', 'high'],
    ['covers it with a new reason, which a plan cannot see', SHARED, 'folders:*', { reason: 'All now.' }, null, 'high'],
    ['covers the scopes that it lists', SHARED, 'folders:*', { scopes: ['folders:*'] }, null, null],
    [
      'covers no other scope, however new it is',
      undefined,
      'folders:*',
      { reason: 'New.', scopes: [SHARED] },
      'high',
      'high',
    ],
    [
      'that was written ahead of the gain does not cover it, which a plan cannot see',
      undefined,
      SHARED,
      {},
      'high',
      null,
    ],
  ])('%s', async (_, from, to, options, betweenOutputs, inPlan) => {
    const after = estate(to, options);
    expect((await reviewOf(synthesized(estate(from)), synthesized(after))).severity).toBe(betweenOutputs);
    expect((await reviewOf(planned(from, to, after))).severity).toBe(inPlan);
  });

  test('covers a new member, and a grave one shows in the headline', async () => {
    const sides = [synthesized(estate(SHARED)), synthesized(estate(SHARED, {}, ['eve@example.com']))];
    const { stdout, code } = await cli('review', ...sides, '--fail-on', 'high');
    expect([code, stdout.split('\n')[0]]).toEqual([
      0,
      'No open risk found; 1 high risk acknowledged. 1 change widens access.',
    ]);
  });

  test('does not pass to another team behind the same label', async () => {
    const held =
      (id: number): Declare =>
      (g) => {
        const holder = Team.fromId(g, id, 'ops');
        FixedRole.fromName(g, 'fixed:plugins:maintainer')
          .assignTo(holder)
          .acknowledge({ rule: 'install-plugins', holder, reason: 'They run it.' });
      };
    expect((await reviewOf(synthesized(held(1)), synthesized(held(2)))).severity).toBe('high');
  });
});

test.each<[string, (after: boolean) => Declare]>([
  [
    'an unrelated module changes',
    (after) => (_, stack) =>
      new TerraformHclModule(stack, 'dns', { source: 'example/dns/aws', variables: { ttl: after ? 60 : 300 } }),
  ],
  [
    'an on-call schedule is added',
    (after) => (g) => after && raw(g, 'grafana_oncall_schedule.s', { name: 's', team_id: 'T1' }),
  ],
  [
    'a token is deleted',
    (after) => (g) => after || raw(g, 'grafana_service_account_token.t', { name: 't', service_account_id: '4' }),
  ],
  [
    'a list of unknown length is deleted',
    (after) => (g) => after || raw(g, 'grafana_role_assignment.a', { role_uid: 'r', count: '${var.n}' }),
  ],
  ['the provider retries more', (after) => (g) => g.provider.addOverride('retries', after ? 9 : 3)],
  [
    'a second provider block is added',
    (after) => (_, stack) =>
      after &&
      stack.addOverride('provider.grafana', [
        { alias: 'grafana', url: 'https://grafana.example.com' },
        { alias: 'cloud' },
      ]),
  ],
  [
    'the URL gets a slash',
    (after) => (g) => g.provider.addOverride('url', `https://grafana.example.com${after ? '/' : ''}`),
  ],
])('no gate trips when %s', async (_, program) => {
  const base =
    (after: boolean): Declare =>
    (g, stack) => [
      FixedRole.fromName(g, 'fixed:users:writer').assignTo(Team.fromName(g, 'a')),
      program(after)(g, stack),
    ];
  expect(await exitCodes(synthesized(base(false)), synthesized(base(true)))).toEqual([0, 0, 0]);
});
