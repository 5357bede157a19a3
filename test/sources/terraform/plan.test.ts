import { spawnSync } from 'node:child_process';
import { truncateSync } from 'node:fs';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { review } from '../../../src/access/compare/review';
import { renderReview } from '../../../src/render/review';
import { REVIEW } from '../../../src/render/review/wording';
import { comparisonsOf } from '../../../src/sources/terraform/comparison/comparisons';
import { parsePlan } from '../../../src/sources/terraform/plan/file';
import { readPlan } from '../../../src/sources/terraform/plan/read-plan';
import { InputError } from '../../../src/support/errors';
import { cli, reviewOf, scratchDirectory, scratchFile } from '../../helpers';
import { KNOWN, plan, resource, unchanged } from './plans';

const reviewed = (changes: any[], ...more: any[]) =>
  reviewOf(scratchFile(JSON.stringify(plan([...KNOWN, ...changes], ...more))));
const list = (teams: any[], users: any[] = []) => ({ id: '0:r', role_uid: 'r', teams, users, service_accounts: [] });
const item = { id: '0:r:team:7', role_uid: 'r', team_id: '7', user_id: null };
const GAIN = resource('grafana_role_assignment_item.i', ['create'], null, item);

describe('what a plan does', () => {
  test('prefixes of ids, and spellings of nobody, are no change', async () => {
    const grants = (team_id: string, user_id: any, built_in_role: any) => ({
      datasource_uid: 'p',
      permissions: [{ team_id, user_id, built_in_role, permission: 'Query' }],
    });
    const result = await reviewed([
      resource('grafana_role_assignment.r', ['update'], list(['7']), list(['1:7'])),
      resource('grafana_data_source_permission.p', ['update'], grants('7', '0', ''), grants('0:7', null, null)),
    ]);
    expect(result).toMatchObject({ changed: false, notes: [] });
  });

  test('an import shows who goes', async () => {
    const { gains, losses } = await reviewed([
      resource('grafana_role_assignment.r', ['update'], list(['7', '9'], [2]), list(['7']), { importing: { id: 'r' } }),
    ]);
    expect([gains, losses]).toEqual([{}, { 'team:#9': ['orgs:read'], 'user:a@example.com': ['orgs:read'] }]);
  });

  test('what is forgotten stays, unless a whole list overwrites it', async () => {
    const forgotten = resource('grafana_role_assignment_item.i', ['forget'], item, null);
    expect(await reviewed([forgotten])).toMatchObject({
      changed: false,
      notes: [{ text: expect.stringContaining('stays in Grafana') }],
    });
    expect(
      (await reviewed([forgotten, resource('grafana_role_assignment.r', ['create'], null, list([]))])).losses[
        'team:Ops'
      ],
    ).toEqual(['orgs:read']);
  });

  test('a role that gains a permission widens, even with no holder in the plan', async () => {
    const role = (permissions: any[]) => ({ uid: 'x', name: 'custom:x', permissions });
    const { gains } = await reviewed([
      resource('grafana_role.x', ['update'], role([]), role([{ action: 'users:create', scope: '' }])),
    ]);
    expect(gains).toEqual({ 'holders:custom:x': ['users:create'] });
  });

  test('a fixed role is known by its derived uid', async () => {
    const { gains } = await reviewed([
      resource('grafana_role_assignment_item.i', ['create'], null, {
        ...item,
        role_uid: 'fixed_q8HXq8kjjA5IlHHgBJlKlUyaNik',
      }),
    ]);
    expect(gains['team:Ops']).toContain('datasources:write datasources:*');
  });

  test('an unknown scope is not "no scope", and loses nothing', async () => {
    const role = (permission: any) => ({
      uid: 'x',
      name: 'custom:x',
      permissions: [{ action: 'folders:read', ...permission }],
    });
    const { gains, losses } = await reviewed([
      resource('grafana_role.x', ['update'], role({ scope: 'folders:uid:a' }), role({}), {
        after_unknown: { permissions: [{ scope: true }] },
      }),
      unchanged('grafana_role_assignment.x', { role_uid: 'x', teams: ['7'] }),
    ]);
    expect([gains, losses]).toEqual([{ 'team:Ops': ['folders:read ‹grafana_role.x permissions.scope›'] }, {}]);
  });

  test('a user whose lookup is deferred is named, and nobody is lost', async () => {
    const { gains, losses } = await reviewed(
      [
        resource(
          'data.grafana_organization_user.b',
          ['read'],
          null,
          { email: 'b@example.com' },
          { after_unknown: { user_id: true, id: true } },
        ),
        resource(
          'grafana_role_assignment.r',
          ['update'],
          list([], [3]),
          { role_uid: 'r' },
          { after_unknown: { users: true } },
        ),
      ],
      {
        'grafana_role_assignment.r': {
          users: { references: ['data.grafana_organization_user.b.user_id', 'data.grafana_organization_user.b'] },
        },
      },
    );
    expect([gains, losses]).toEqual([{ 'user:b@example.com': ['orgs:read'] }, {}]);
  });

  test('dashboard and service account permissions, and the admin flag, are understood', async () => {
    const { gains } = await reviewed([
      resource('grafana_dashboard_permission_item.d', ['create'], null, {
        dashboard_uid: 'd',
        team: '7',
        permission: 'View',
      }),
      resource('grafana_service_account_permission_item.s', ['create'], null, {
        service_account_id: '1:5',
        user: '2',
        permission: 'Edit',
      }),
      resource(
        'grafana_user.u',
        ['update'],
        { email: 'u@example.com', user_id: 8, is_admin: false },
        { email: 'u@example.com', user_id: 8, is_admin: true },
      ),
    ]);
    expect(gains['team:Ops']).toContain('dashboards:read dashboards:uid:d');
    expect(gains['user:a@example.com']).toContain('serviceaccounts:write serviceaccounts:id:5');
    expect(gains['user:u@example.com']).toContain('users.password:write global.users:*');
  });

  test('the same id under another provider is another team', async () => {
    const { entries } = await reviewed([GAIN], {}, { [GAIN.address]: 'grafana.other' });
    expect(entries).toMatchObject([{ instance: 'provider grafana.other', principals: ['team:#7'] }]);
  });

  test.each([
    resource('grafana_sso_settings.s', ['delete'], { provider_name: 'saml' }, null),
    resource('grafana_role_assignment.r', ['transmute'], list([]), list([])),
    resource(
      'grafana_role.v',
      ['delete'],
      { uid: 'basic_viewer', name: 'basic:viewer', global: true, permissions: [] },
      null,
    ),
  ])('$address is not understood, and counts as widening', async (change) => {
    expect(await reviewed([change])).toMatchObject({
      widening: true,
      unclear: [{ text: expect.stringContaining(change.address) }],
    });
  });

  test('what has nothing to do with access is passed over', async () => {
    expect(
      (
        await reviewed(
          ['grafana_dashboard.d', 'aws_iam_role.r'].map((address) => resource(address, ['create'], null, {})),
        )
      ).changed,
    ).toBe(false);
  });

  test('a value that is sensitive on one side is hidden on both', async () => {
    const team = (members: string[]) => ({ team_id: 7, name: 'Ops', members });
    const path = scratchFile(
      JSON.stringify(
        plan([
          resource(
            'grafana_team.t',
            ['update'],
            team(['hush@example.com']),
            team(['hush@example.com', 'shh@example.com']),
            { after_sensitive: { members: true } },
          ),
        ]),
      ),
    );
    expect(JSON.stringify(await reviewOf(path))).not.toMatch(/hush|shh/);
    expect(Object.keys((await reviewOf(path)).gains)).toEqual(['user:‹sensitive value 2›']);
  });
});

describe('the file', () => {
  const text = JSON.stringify(plan([...KNOWN, GAIN]), undefined, 2).replace('"Ops"', '"Opé 支"');
  const utf16 = (content: string) => Buffer.from(content, 'utf16le');

  test.each([
    ['a byte-order mark', Buffer.from(`\uFEFF${text}`)],
    ['UTF-16 from PowerShell', utf16(`\uFEFF${text.replaceAll('\n', '\r\n')}\r\n`)],
    ['UTF-16 without a mark', utf16(text)],
    ['big-endian UTF-16', utf16(`\uFEFF${text}`).swap16()],
  ])('%s gives the same result', async (_, bytes) => {
    expect((await reviewOf(scratchFile(bytes))).gains).toEqual({ 'team:Opé 支': ['orgs:read'] });
  });

  test('so does standard input, with the exit code', async () => {
    const args = ['review', '-', '--fail-on', 'widening'];
    const piped = spawnSync('node', ['--import', 'tsx', 'src/cli/main.ts', ...args], { input: text, encoding: 'utf8' });
    expect(piped).toMatchObject({ status: 1, stderr: '', stdout: (await cli('review', scratchFile(text))).stdout });
  });

  test.each([
    ['', 'it is empty'],
    [text.slice(0, 500), 'cut short'],
    ['PK\x03\x04\x14\x00', 'a binary plan'],
    ['{"version":4,"lineage":"a","resources":[]}', 'a Terraform state'],
    ['{"format_version":"1.0","values":{}}', 'a Terraform state'],
    ['{"@level":"info"}\n{"@level":"info"}', 'the log of'],
    ['Terraform will perform the following actions:', 'it is not JSON'],
    ['[1]', 'not a Terraform plan'],
    ['{"name":"package"}', 'not a Terraform plan'],
    ['{"format_version":"1.2","resource_changes":[{"address":1}]}', 'damaged at resource_changes.0.address'],
    ['{"format_version":"1.2","planned_values":{},"errored":true}', 'planning failed'],
    ['['.repeat(100_000), 'nested deeper than the limit'],
  ])('%#: exit 2, with what to run', async (content, fault) => {
    const { code, stdout, stderr } = await cli('review', scratchFile(content));
    expect([code, stdout]).toEqual([2, '']);
    expect(stderr).toContain(fault);
    expect(stderr).toContain('terraform show -json tfplan');
  });

  test('past a limit it is refused, by that limit', async () => {
    const many = (amount: number) =>
      scratchFile(`{"format_version":"1.2","resource_changes":[${'0,'.repeat(amount)}0]}`);
    expect((await cli('review', many(100_000))).stderr).toContain('limit of 100000 resources');
    expect((await cli('review', many(3_000_000))).stderr).toContain('limit of 3000000 values');
    const huge = scratchFile('');
    truncateSync(huge, 101 * 2 ** 20);
    expect((await cli('review', huge)).stderr).toContain('limit of 100 MiB');
  });

  test('a legacy code page, a newer format and a directory are refused', async () => {
    expect((await cli('review', scratchFile(Buffer.from(text.replace('支', ''), 'latin1')))).stderr).toMatch(
      /plan\.json:\d+: not valid UTF-8/,
    );
    expect((await cli('review', scratchFile(text.replace('"1.2"', '"2.0"')))).stderr).toContain(
      'Upgrade cdktf-grafana-rbac',
    );
    expect((await cli('review', scratchDirectory())).stderr).toContain('Pass two directories');
  });
});

test('any damage to a plan gives a result or a clear error', { tags: 'slow' }, () => {
  const folder = (uid: string, parent_folder_uid: string) => ({ uid, title: uid, parent_folder_uid });
  const sample = plan(
    [
      ...KNOWN,
      GAIN,
      resource('grafana_folder.a', ['update'], folder('a', ''), folder('a', 'b')),
      resource('grafana_folder.b', ['create'], null, folder('b', '')),
      resource(
        'grafana_folder_permission.a',
        ['create'],
        null,
        { folder_uid: 'a', permissions: [{ permission: 'Edit', role: null }] },
        { after_unknown: { permissions: [{ team_id: true }] }, after_sensitive: { folder_uid: true } },
      ),
      resource(
        'grafana_role_assignment.r',
        ['delete', 'create'],
        list(['7']),
        { role_uid: 'r' },
        { after_unknown: { teams: true } },
      ),
      resource('grafana_service_account.s', ['delete'], { id: '1:4', name: 's', role: 'Admin' }, null),
    ],
    {
      'grafana_folder_permission.a': {
        permissions: [
          {
            permission: { constant_value: 'Edit' },
            team_id: { constant_value: '${grafana_team.ops.id}', references: ['grafana_team.ops.id'] },
          },
        ],
      },
    },
  );
  const paths = (value: any): string[][] =>
    value && typeof value === 'object'
      ? Object.keys(value).flatMap((key) => [[key], ...paths(value[key]).map((path) => [key, ...path])])
      : [];
  const odd = fc.oneof(
    fc.jsonValue({ maxDepth: 2 }),
    fc.constantFrom(
      '__proto__',
      'constructor',
      'a',
      'b',
      '\uFDD0',
      '${',
      'basic_viewer',
      'var.x',
      'module.x.y',
      true,
      [true],
      {},
      undefined,
    ),
  );
  const outcomes = { read: 0, refused: 0 };
  fc.assert(
    fc.property(
      fc.array(fc.tuple(fc.constantFrom(...paths(sample)), odd), { minLength: 1, maxLength: 4 }),
      (damages) => {
        const damaged = JSON.parse(JSON.stringify(sample));
        for (const [path, value] of damages) {
          const parent = path.slice(0, -1).reduce((inner: any, key) => inner?.[key], damaged);
          if (parent && typeof parent === 'object') parent[path.at(-1)!] = structuredClone(value);
        }
        try {
          const changes = readPlan(parsePlan(JSON.stringify(damaged), 'plan.json'), 'plan.json', {
            version: '13.0',
            edition: 'enterprise',
          });
          for (const format of ['text', 'markdown', 'json'] as const)
            renderReview(review(comparisonsOf(changes)), REVIEW, format);
          outcomes.read++;
        } catch (error) {
          expect(error).toBeInstanceOf(InputError);
          outcomes.refused++;
        }
      },
    ),
    { seed: 30, numRuns: 2000 },
  );
  expect(Math.min(outcomes.read, outcomes.refused)).toBeGreaterThan(200);
});
