import { TerraformHclModule, TerraformResource, TerraformStack, TerraformVariable } from 'cdktf';
import {
  AlertingFolderRole,
  BasicRole,
  CustomRole,
  DataSource,
  FixedRole,
  Folder,
  GrafanaInstance,
  Organization,
  ServiceAccount,
  Team,
  User,
} from 'cdktf-grafana-rbac';
import { describe, expect, test } from 'vitest';
import { parsePermission } from '../../../src/catalog/permission';
import { cli, reviewOf, scratchFile, synthesized, type Declare } from '../../helpers';
import { plan, resource, unchanged } from '../../sources/terraform/plans';

const between = (before: Declare, after: Declare, props?: any) =>
  reviewOf(synthesized(before, props), synthesized(after, props));
const holding =
  (...keys: string[]): Declare =>
  (grafana) =>
    new CustomRole(grafana, 'Role', {
      name: 'custom:a',
      unchecked: 'A test.',
      permissions: keys.map(parsePermission) as any,
    }).assignTo(Team.fromName(grafana, 'a'));
const explorer = (grafana: any, ...holders: any[]) =>
  FixedRole.fromName(grafana, 'fixed:datasources:explorer').assignTo(...holders);
const nothing: Declare = () => {};

test('a review reads as access', async () => {
  const estate =
    (...actions: any[]): Declare =>
    (grafana) => {
      const { scope } = new Folder(grafana, 'Cards', { uid: 'cards', title: 'Cards', private: true });
      const permissions = [
        { action: 'datasources:query', scope: 'datasources:uid:a' },
        ...actions.map((action) => ({ action, scope })),
      ];
      new CustomRole(grafana, 'Role', { name: 'custom:cards', permissions }).assignTo(
        Team.fromName(grafana, 'payments'),
      );
    };
  const { stdout, code } = await cli('review', synthesized(estate()), synthesized(estate('alert.rules:delete')));
  expect(code).toBe(0);
  expect(stdout).toBe(`No risk found. 1 change widens access.

+ team payments can now delete alert rules in folder Cards, through role custom:cards
`);
});

test.each<[string, Declare, Declare]>([
  ['a fixed role becomes a custom one', (g) => explorer(g, Team.fromName(g, 'a')), holding('datasources:explore')],
  [
    'a wildcard already covers it',
    holding('folders:read folders:*'),
    holding('folders:read folders:*', 'folders:read folders:uid:f'),
  ],
  [
    'the basic role already covers it',
    (g) => new ServiceAccount(g, 'A', { name: 'a', role: 'Editor' }),
    (g) => explorer(g, new ServiceAccount(g, 'A', { name: 'a', role: 'Editor' })),
  ],
  [
    'an empty folder appears in one that is held',
    (g) => Folder.fromUid(g, 'f').grant('View', 'Viewer'),
    (g) => new Folder(g, 'C', { uid: 'c', title: 'C', parent: Folder.fromUid(g, 'f').grant('View', 'Viewer') }),
  ],
  [
    'a team is renamed',
    (g) => explorer(g, new Team(g, 'T', { name: 'a', members: ['m@example.com'] })),
    (g) => explorer(g, new Team(g, 'T', { name: 'b', renamedFrom: 'a', members: ['m@example.com'] })),
  ],
  [
    'a team is let go',
    (g) => explorer(g, new Team(g, 'T', { name: 'a', members: ['m@example.com'] })),
    (g) => explorer(g, Team.fromName(g, 'a')),
  ],
  ['a role is let go', holding('orgs:read'), (g) => CustomRole.fromName(g, 'custom:a').assignTo(Team.fromName(g, 'a'))],
  [
    'things are only mentioned',
    nothing,
    (g) => [User.fromEmail(g, 'a@example.com', { basicRole: 'Admin' }), DataSource.fromUid(g, 'a')],
  ],
  ['a role has no holders', nothing, (g) => new CustomRole(g, 'R', { name: 'r', from: ['fixed:users:writer'] })],
  [
    'a BasicRole is deleted, which leaves its edits',
    (g) => new BasicRole(g, 'V', { role: 'Viewer', add: [{ action: 'reports:create' }] }),
    nothing,
  ],
])('no change in access when %s', async (_, before, after) => {
  expect(await between(before, after)).toMatchObject({ changed: false, widening: false, entries: [] });
});

test("a team's new member and new group gain what the team holds", async () => {
  const estate =
    (props: object): Declare =>
    (g) =>
      explorer(g, new Team(g, 'T', { name: 'a', members: [], ...props }));
  const { entries, gains } = await between(estate({}), estate({ members: ['m@example.com'], externalGroups: ['idp'] }));
  expect(entries).toMatchObject([{ principals: ['group:idp', 'user:m@example.com'] }]);
  expect(gains['group:idp']).toEqual(['datasources:explore', expect.stringMatching(/^teams:read teams:id:/)]);
});

test('moving a folder gives it to those who hold its new parent', async () => {
  const estate =
    (parent: string): Declare =>
    (g) => {
      const parents = Object.fromEntries(['a', 'b'].map((uid) => [uid, Folder.fromUid(g, uid)]));
      for (const [name, folder] of Object.entries(parents))
        new AlertingFolderRole(g, name, { folder, access: 'read' }).assignTo(Team.fromName(g, name));
      new Folder(g, 'Moved', { uid: 'm', title: 'M', parent: parents[parent] });
    };
  const { gains, losses } = await between(estate('a'), estate('b'));
  const moved = ['alert.rules:read folders:uid:m', 'folders:read folders:uid:m'];
  expect([gains, losses]).toEqual([{ 'team:b': moved }, { 'team:a': moved }]);
});

test('a default that is only assumed hides no gain, and goes when the data source turns private', async () => {
  const open: Declare = (g) => DataSource.fromUid(g, 'a');
  expect((await between(open, (g) => DataSource.fromUid(g, 'a').grant('Query', 'Viewer'))).widening).toBe(true);
  expect(Object.keys((await between(open, (g) => DataSource.fromUid(g, 'a', { private: true }))).losses)).toEqual([
    'basic:Editor',
    'basic:Viewer',
  ]);
});

test('making a shared role exclusive takes it from unlisted holders', async () => {
  const estate =
    (exclusive: boolean): Declare =>
    (g) =>
      FixedRole.fromName(g, 'fixed:datasources:explorer', { exclusive }).assignTo(Team.fromName(g, 'a'));
  expect((await between(estate(false), estate(true))).losses).toEqual({
    'holders:fixed:datasources:explorer': ['datasources:explore'],
  });
  expect((await between(estate(true), estate(false))).changed).toBe(false);
});

test('a role of unknown permissions, and a scope unknown until apply, are gains and no losses', async () => {
  expect(
    (await between(nothing, (g) => CustomRole.fromName(g, 'theirs').assignTo(Team.fromName(g, 'a')))).gains,
  ).toEqual({ 'team:a': ['‹role theirs›'] });
  const variable: Declare = (g, stack) =>
    holding(`folders:read folders:uid:${new TerraformVariable(stack, 'v', {}).stringValue}`)(g, stack);
  const { gains, losses } = await between(holding('folders:read folders:uid:f'), variable);
  expect([gains, losses]).toEqual([{ 'team:a': ['folders:read folders:uid:‹var.v›'] }, {}]);
});

test('a grant that moves to another stack is not called "no change", since its state stays behind', async () => {
  const estate =
    (moved: boolean): Declare =>
    (g, stack) => {
      const other = new GrafanaInstance(new TerraformStack(stack.node.root, 'other'), 'grafana', {
        url: 'https://grafana.example.com',
        version: '13.0',
      });
      const home = moved ? other : g;
      explorer(home, Team.fromName(home, 'a'));
    };
  const text = expect.stringMatching(/^moves 1 block from prod\/grafana to other\/grafana .*Move their state too/);
  expect(await between(estate(false), estate(true))).toMatchObject({
    changed: true,
    widening: false,
    entries: [],
    changes: [{ direction: 'unproven', text }],
  });
  expect((await between(estate(true), estate(true))).changed).toBe(false);
});

describe('what goes past the constructs', () => {
  test('an override is reviewed as it will be deployed', async () => {
    const sneaky: Declare = (g, stack) =>
      (holding('orgs:read')(g, stack) as CustomRole).resource.addOverride('permissions', [{ action: 'users:create' }]);
    expect((await between(holding('orgs:read'), sneaky)).gains).toEqual({ 'team:a': ['users:create'] });
  });

  test.each<[string, Declare]>([
    [
      'grafana_sso_settings.raw',
      (_, stack) => new TerraformResource(stack, 'raw', { terraformResourceType: 'grafana_sso_settings' }),
    ],
    [
      'grafana_role_assignment.raw',
      (_, stack) => new TerraformResource(stack, 'raw', { terraformResourceType: 'grafana_role_assignment', count: 2 }),
    ],
    ['module.raw', (_, stack) => new TerraformHclModule(stack, 'raw', { source: 'example/access/grafana' })],
  ])('%s is listed, and counts as widening', async (address, raw) => {
    expect(await between(nothing, raw)).toMatchObject({
      widening: true,
      unclear: [{ text: expect.stringContaining(address) }],
    });
    expect((await between(raw, raw)).changed).toBe(false);
  });
});

describe('risk rules', () => {
  const rulesOf = async (after: Declare, version = '13.0') =>
    (await between(nothing, after, { version })).entries.flatMap(({ findings }: any) =>
      findings.map(({ severity, rule }: any) => `${severity} ${rule}`),
    );

  test.each([
    ['users.permissions:write global.users:*', ['critical make-server-admin']],
    ['users.password:write global.users:*', ['critical reset-passwords']],
    ['roles:write permissions:type:escalate', ['critical reset-basic-roles', 'high delegate-roles']],
    ['roles:write permissions:*', ['critical reset-basic-roles', 'high delegate-roles']],
    ['roles:write permissions:type:delegate', ['high delegate-roles']],
    ['settings:write settings:*', ['critical change-sign-in']],
    ['settings:write settings:auth.saml:enabled', ['critical change-sign-in']],
    ['settings:write settings:smtp:*', []],
    ['serviceaccounts:write serviceaccounts:id:3', ['critical act-as-service-account']],
    ['serviceaccounts.permissions:write serviceaccounts:*', ['critical control-service-account']],
    ['teams.permissions:write teams:id:1', ['high change-team-members']],
    ['receivers.permissions:write receivers:*', ['high change-resource-permissions']],
    ['org.users:add users:*', ['high hand-out-basic-roles']],
    ['users:create', ['high change-users']],
    ['alert.provisioning.secrets:read', ['high read-contact-point-secrets']],
    ['alert.rules.provisioning:write', ['high provision-all-rules']],
    ['datasources:create', ['high change-data-sources']],
    ['alert.notifications.receivers.protected:write receivers:*', ['high redirect-notifications']],
    ['alert.notifications.receivers:write receivers:*', ['medium reach-all-alerting']],
    ['alert.notifications.receivers:write receivers:uid:YQ', []],
    ['annotations:read annotations:type:organization', ['medium reach-all-alerting']],
    ['annotations:read folders:uid:f', []],
    ['plugins:install', ['high install-plugins']],
    ['datasources:query datasources:*', ['medium query-all-data-sources']],
    ['datasources:query datasources:uid:a', ['medium query-data-source']],
    ['alert.provisioning:read', ['medium read-all-rules']],
    ['alert.instances:read', ['medium see-all-alerts']],
    ['alert.instances:create', ['medium mute-all-alerts']],
    ['folders:delete folders:uid:f', ['medium delete-folders']],
    ['alert.rules:delete folders:uid:f', ['medium edit-rules-without-query']],
    ['provisioning:reload provisioners:*', ['medium reload-provisioning']],
    ['folders:read *', ['medium any-scope']],
    ['folders:read folders:uid:a*', ['low ineffective-permission']],
    ['folders:read folders:uid:f', []],
  ])('%s', async (key, expected) => expect(await rulesOf(holding(key))).toEqual(expected));

  test('some depend on the version, or on a basic role holding it', async () => {
    expect(await rulesOf(holding('alert.notifications:write'), '10.4')).toEqual([
      'high redirect-notifications',
      'medium mute-all-alerts',
    ]);
    expect(await rulesOf(holding('alert.rules:delete folders:uid:f'), '11.6')).toEqual([]);
    const viewer: Declare = (g) =>
      new BasicRole(g, 'V', { role: 'Viewer', add: [{ action: 'alert.instances:create' }] });
    expect(await rulesOf(viewer)).toEqual(['high sensitive-basic-role', 'medium mute-all-alerts']);
  });

  test('the gate follows the gravest finding that is not acknowledged', async () => {
    const before = synthesized(nothing);
    const gates = async (after: Declare) => {
      const directory = synthesized(after);
      const codes = [];
      for (const level of ['widening', 'high', 'critical'])
        codes.push((await cli('review', before, directory, '--fail-on', level)).code);
      return codes;
    };
    const accepted: Declare = (g, stack) =>
      (holding('plugins:install')(g, stack) as CustomRole).acknowledge({
        rule: 'install-plugins',
        holder: Team.fromName(g, 'a'),
        reason: 'They run the server.',
      });
    expect(await gates(nothing)).toEqual([0, 0, 0]);
    expect(await gates(holding('plugins:install'))).toEqual([1, 1, 0]);
    expect(await gates(holding('users.password:write global.users:*'))).toEqual([1, 1, 1]);
    expect(await gates(accepted)).toEqual([1, 0, 0]);
    expect((await cli('review', before, synthesized(accepted))).stdout).toContain(
      'acknowledged high risk install-plugins: They run the server.',
    );
    expect((await cli('review', synthesized(holding('plugins:install')), before, '--fail-on', 'widening')).code).toBe(
      0,
    );
  });

  test("a team's own rule comes from the code, or from --rules", async () => {
    const rule = {
      id: 'no-reports',
      severity: 'critical',
      reason: 'Reports leave the company.',
      matches: ({ action }: any) => action === 'reports:create',
    };
    const expected = { severity: 'critical', entries: [{ findings: [{ rule: 'no-reports', reason: rule.reason }] }] };
    expect(await between(nothing, holding('reports:create'), { riskRules: [rule] })).toMatchObject(expected);

    const file = scratchFile(`export default [{ ...${JSON.stringify(rule)}, matches: ${rule.matches} }];`, 'rules.mjs');
    const sides = [synthesized(nothing), synthesized(holding('reports:create'))];
    expect(await reviewOf(...sides, '--rules', file)).toMatchObject(expected);
    expect(
      await cli('review', ...sides, '--rules', scratchFile('export default [{ id: "a" }];', 'bad.mjs')),
    ).toMatchObject({ code: 2, stderr: expect.stringContaining('Risk rule 1 needs') });
  });
});

test('an edit of a role that nobody holds is shown in its own organization', async () => {
  const roles =
    (action: any): Declare =>
    (grafana) => {
      const props = (name: any) => ({ name: 'custom:same', permissions: [{ action: name }] });
      new CustomRole(grafana, 'Held', props('orgs:read')).assignTo(Team.fromName(grafana, 'sre'));
      new CustomRole(Organization.fromId(grafana, 2), 'Idle', props(action));
    };
  expect((await between(roles('orgs:read'), roles('orgs:write'))).changes).toMatchObject([
    {
      instance: 'prod/grafana, organization 2',
      text: 'edits role custom:same: nobody holds it',
      address: expect.stringContaining('org2'),
    },
  ]);
});

test('lowering a basic role says that the lower one may have been given more, as Grafana does not pass that up', async () => {
  const account =
    (role: any): Declare =>
    (grafana) =>
      new ServiceAccount(grafana, 'Ci', { name: 'ci', role });
  const lowered = await between(account('Editor'), account('Viewer'));
  expect(lowered).toMatchObject({ widening: false, changes: [{ text: expect.stringContaining('lower role alone') }] });
  expect(JSON.stringify(await between(account('Editor'), account('None')))).not.toContain('lower role alone');
});

test("a plan does not call it no change when only a basic role's unread defaults hold a permission", async () => {
  const permissions = [{ action: 'orgs:read', scope: '' }];
  const holders = { role_uid: 'r', org_id: '1', teams: [], users: [] };
  const changes = [
    unchanged('grafana_service_account.ci', { id: '1:9', name: 'ci', role: 'Viewer', org_id: '1' }),
    unchanged('grafana_role.r', { id: '1:r', uid: 'r', name: 'custom:r', org_id: '1', permissions }),
    resource(
      'grafana_role_assignment.r',
      ['update'],
      { ...holders, service_accounts: [] },
      { ...holders, service_accounts: ['9'] },
    ),
  ];
  const review = (...more: any[]) => reviewOf(scratchFile(JSON.stringify(plan([...changes, ...more]))));
  const viewer = (held: any[]) =>
    unchanged('data.grafana_role.viewer', { uid: 'basic_viewer', name: 'basic:viewer', permissions: held });

  expect(await review()).toMatchObject({
    changed: true,
    widening: false,
    changes: [{ direction: 'unproven', text: expect.stringContaining('taken to have the defaults') }],
  });
  expect(await review(viewer(permissions))).toMatchObject({ changed: false });
  expect(await review(viewer([]))).toMatchObject({ widening: true });
});
