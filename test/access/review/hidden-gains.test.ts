import { TerraformHclModule, TerraformResource, TerraformVariable } from 'cdktf';
import { BasicRole, CustomRole, Folder, Team, User } from 'cdktf-grafana-rbac';
import { describe, expect, test } from 'vitest';
import { cli, reviewOf, synthesized, type Declare } from '../../helpers';

// Changes that widen access, or may, while looking harmless.

const between = (before: Declare, after: Declare) => reviewOf(synthesized(before), synthesized(after));
const reports = (g: any) => new CustomRole(g, 'R', { name: 'custom:r', permissions: [{ action: 'reports:create' }] });
const secret = (g: any, parent?: Folder) => new Folder(g, 'S', { uid: 's', title: 'Secret', private: true, parent });

describe('what the code only says about a reference hides no gain', () => {
  test('a basic role', async () => {
    const { gains } = await between(
      (g) => secret(g),
      (g) => secret(g).grant('View', User.fromEmail(g, 'a@example.com', { basicRole: 'Admin' })),
    );
    expect(gains['user:a@example.com']).toContain('folders:read folders:uid:s');
  });

  test('a parent', async () => {
    const held = (g: any) => secret(g).grant('View', Team.fromName(g, 'a'));
    const { gains } = await between(held, (g) =>
      Folder.fromUid(g, 'payroll', { parent: held(g) }).grant('View', Team.fromName(g, 'a')),
    );
    expect(gains['team:a']).toContain('folders:read folders:uid:payroll');
  });

  test('a former name that was never owned', async () => {
    const { gains, losses } = await between(
      (g) => reports(g).assignTo(Team.fromName(g, 'sre')),
      (g) => reports(g).assignTo(new Team(g, 'T', { name: 'guests', renamedFrom: 'sre' })),
    );
    expect([gains, losses]).toEqual([{ 'team:guests': ['reports:create'] }, { 'team:sre': ['reports:create'] }]);
  });
});

test.each<[string, (value: string) => Declare]>([
  [
    'var.who',
    (value) => (g, stack) => {
      const members = [new TerraformVariable(stack, 'who', { default: value }).stringValue];
      reports(g).assignTo(new Team(g, 'T', { name: 'a', members }));
    },
  ],
  [
    'var.passed',
    (value) => (_, stack) => {
      const variables = { team: new TerraformVariable(stack, 'passed', { default: value }).stringValue };
      new TerraformHclModule(stack, 'access', { source: 'example/access/grafana', variables });
    },
  ],
  [
    'var.raw',
    (value) => (_, stack) => {
      const raw = new TerraformResource(stack, 'sso', { terraformResourceType: 'grafana_sso_settings' });
      raw.addOverride('provider_name', new TerraformVariable(stack, 'raw', { default: value }).stringValue);
    },
  ],
])('a change of %s, which bears on access, is not understood', async (address, estate) => {
  expect(await between(estate('a'), estate('b'))).toMatchObject({
    widening: true,
    unclear: [{ text: expect.stringContaining(address) }],
  });
  expect((await between(estate('a'), estate('a'))).changed).toBe(false);
});

test('a move under a folder widens, unless all grants of that folder are known', async () => {
  const estate =
    (moved: boolean, known: boolean): Declare =>
    (g) => {
      const parent = known
        ? new Folder(g, 'Top', { uid: 'top', title: 'Top', private: true })
        : Folder.fromUid(g, 'top');
      secret(g, moved ? parent : undefined);
    };
  expect(await between(estate(false, false), estate(true, false))).toMatchObject({
    widening: true,
    unclear: [{ text: expect.stringContaining('Folder Secret moves under folder top') }],
  });
  expect((await between(estate(false, true), estate(true, true))).widening).toBe(false);
});

test("an override of a basic role's edits is reviewed as it will be deployed", async () => {
  const edit: Declare = (g) => new BasicRole(g, 'V', { role: 'Viewer', add: [{ action: 'reports:create' }] });
  const { gains } = await between(edit, (g, stack) => {
    edit(g, stack);
    stack.addOverride('locals.grafana_basic_viewer_add', ['reports:create', 'users:create']);
  });
  expect(gains).toEqual({ 'basic:Viewer': ['users:create'] });
});

test('a role of unknown permissions trips the gate for high risks', async () => {
  const sides = [
    synthesized(() => {}),
    synthesized((g) => CustomRole.fromName(g, 'theirs').assignTo(Team.fromName(g, 'a'))),
  ];
  expect(await cli('review', ...sides, '--fail-on', 'high')).toMatchObject({
    code: 1,
    stdout: expect.stringContaining('unknown-permissions'),
  });
});
