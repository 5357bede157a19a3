import { existsSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { TerraformStack, TerraformVariable, Testing } from 'cdktf';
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
import { newInstance, synth, type Declare } from '../helpers';

const role =
  (props: any): Declare =>
  (grafana) =>
    new CustomRole(grafana, 'Role', { name: 'custom:role', ...props });
const permission = (action: string, scope?: string) => role({ permissions: [{ action, scope }] });
const fixed =
  (name: any): Declare =>
  (grafana) =>
    FixedRole.fromName(grafana, name).assignTo(Team.fromName(grafana, 'a'));
const folder = (grafana: any, props: any = {}) =>
  new Folder(grafana, props.uid ?? 'f', { uid: 'f', title: 'F', private: true, ...props });
const alerting =
  (props: any): Declare =>
  (grafana) =>
    new AlertingFolderRole(grafana, 'Role', { folder: folder(grafana), ...props });
const warningsOf = (declare: Declare, props?: any) => synth(declare, props).warnings.join('\n');

test('a message says what is wrong, where, and what to write', () => {
  expect(() => synth(permission('alert.rule:read', 'folders:*'))).toThrow(
    'prod/grafana/Role: "alert.rule:read" is not a Grafana 13.0 action. Did you mean "alert.rules:read"? ' +
      'If your server has it, declare it: grafana.declareAction("alert.rule:read", { scopes: ["folders:"] }).',
  );
});

describe('each error of the 9.0 page leads to the right spelling', () => {
  test.each([
    ['annotations.create', 'annotations:create'],
    ['alert.rule:create', 'alert.rules:create'],
    ['alert.rule:write', 'alert.rules:write'],
    ['alert.rule:delete', 'alert.rules:delete'],
    ['alert.notifications:writefor', 'alert.notifications:write'],
    ['dashboards:edit', 'dashboards:write'],
  ])('%s', (wrong, right) =>
    expect(() => synth(permission(wrong), { version: '9.0' })).toThrow(`Did you mean "${right}"?`),
  );

  test.each([
    ['fixes:folders:writer', 'fixed:folders:writer'],
    ['fixed:licensing:viewer', 'fixed:licensing:reader'],
    ['fixed:datasources:id:reader', 'fixed:datasources.id:reader'],
    ['fixed:alerting:writer', 'fixed:alerting:editor'],
    ['fixed:alerting.provisioning:writer', 'fixed:alerting:provisioning'],
  ])('%s', (wrong, right) =>
    expect(() => synth(role({ from: [wrong] }), { version: '9.0' })).toThrow(`Did you mean "${right}"?`),
  );
});

test.each<[string, Declare, string, object?]>([
  ['a renamed role', fixed('fixed:alerting:editor'), 'Did you mean "fixed:alerting:writer"?'],
  ['a role that the docs misname', fixed('fixed:teams:reader'), 'Did you mean "fixed:teams:read"?'],
  ['a retired role', fixed('fixed:annotations.dashboard:writer'), 'retired in 12.4. Grant View or Edit on the folder'],
  ['a role from a later version', fixed('fixed:teams:read'), 'It came in 10.2.3', { version: '10.0' }],
  ['an unknown role', fixed('fixed:what:ever'), 'grafana.declareRole("fixed:what:ever")'],
  ['an action as a role', fixed('teams:read'), 'It is an action'],
  ['a role as an action', permission('fixed:teams:read'), 'It is a role'],
  ['a retired action', permission('apikeys:create'), 'retired in 12.3. Use service accounts'],
  [
    'a missing scope',
    permission('folders:read'),
    '"folders:read" needs a scope. Write "folders:uid:<uid>" or "folders:*"',
  ],
  ['a superfluous scope', permission('users:create', '*'), '"users:create" takes no scope'],
  [
    'a scope that 11.1 does not take yet',
    permission('folders:create', 'folders:*'),
    'takes no scope',
    { version: '11.1' },
  ],
  [
    'a scope of the wrong kind',
    permission('users:read', 'users:*'),
    'Write "global.users:id:<id>" or "global.users:*"',
  ],
  ['a misspelt kind', permission('folders:read', 'folder:*'), 'Did you mean "folders:*"?'],
  ['an id where a uid is due', permission('folders:read', 'folders:id:3'), 'does not take the scope "folders:id:3"'],
  ['a partial wildcard', permission('folders:read', 'folders:uid:team-*'), 'can never match'],
  ['a wildcard in the middle', permission('settings:read', 'settings:*:enabled'), 'can never match'],
  ['an empty uid', permission('folders:read', 'folders:uid:'), 'can never match'],
  ['a title for a uid', permission('folders:read', 'folders:uid:My Folder'), 'Use the uid, not the title'],
  ['a name for an id', permission('teams:read', 'teams:id:sre'), 'It takes a numeric id'],
  ['a misspelt fixed value', permission('roles:write', 'permissions:type:delegat'), 'Did you mean "delegate"?'],
  ['a retired scope', permission('annotations:read', 'annotations:*'), 'Grafana 13 retired "annotations:*"'],
  [
    'a data source in a global role',
    role({ global: true, permissions: [{ action: 'datasources:query', scope: 'datasources:uid:a' }] }),
    'a global role cannot name one data source',
  ],
  [
    'a data source in a basic role',
    (g) =>
      new BasicRole(g, 'V', { role: 'Viewer', add: [{ action: 'datasources:query', scope: 'datasources:uid:a' }] }),
    'a global role cannot name one data source',
  ],
  ['a reserved name', role({ name: 'fixed:mine' }), 'Write "custom:mine"'],
  ['a reserved uid', role({ uid: 'basic_mine' }), 'Uids that start with "basic_"'],
  ['a long name', role({ name: 'n'.repeat(191) }), '"name" has 191 characters. Shorten it to 190'],
  ['a long uid', role({ uid: 'u'.repeat(41) }), 'is not a valid uid'],
  ['an empty name', role({ name: ' ' }), '"name" must be text'],
  [
    'a name twice',
    (g) => [role({})(g, null!), new CustomRole(g, 'Other', { name: 'custom:role' })],
    'prod/grafana/Other: The role "custom:role" is already declared at prod/grafana/Role',
  ],
  [
    'a uid twice',
    (g) => [role({ uid: 'u' })(g, null!), new CustomRole(Organization.fromId(g, 2), 'Other', { name: 'b', uid: 'u' })],
    'The role uid "u" is already declared',
  ],
  [
    'a team twice',
    (g) => [new Team(g, 'A', { name: 'a' }), new Team(g, 'B', { name: 'a' })],
    'The team a is already declared',
  ],
  [
    'a folder twice',
    (g) => [folder(g), new Folder(g, 'B', { uid: 'f', title: 'B' })],
    'The folder uid "f" is already declared',
  ],
  [
    'a basic role twice',
    (g) => ['A', 'B'].map((id) => new BasicRole(g, id, { role: 'Viewer' })),
    'An edit of Viewer is already declared',
  ],
  ['a basic role assigned by name', fixed('basic:editor'), 'is a basic role, which Grafana cannot assign'],
  [
    'a basic role assigned as a construct',
    (g) => (new BasicRole(g, 'V', { role: 'Viewer' }) as any).assignTo(Team.fromName(g, 'a')),
    'from: ["basic:viewer"]',
  ],
  [
    'a role assigned to a basic role',
    (g) => FixedRole.fromName(g, 'fixed:teams:read').assignTo('Viewer' as any),
    'new BasicRole(',
  ],
  [
    'a holder that is no principal',
    (g) => FixedRole.fromName(g, 'fixed:teams:read').assignTo('sre' as any),
    '"sre" is not a principal',
  ],
  [
    'a team of another instance',
    (g, stack) =>
      FixedRole.fromName(g, 'fixed:teams:read').assignTo(
        Team.fromName(new GrafanaInstance(stack, 'other', { url: 'https://b.example.com', version: '13.0' }), 'a'),
      ),
    'prod/other/Team:a belongs to another GrafanaInstance',
  ],
  [
    'a team of another organization',
    (g) => folder(g).grant('View', Team.fromName(Organization.fromId(g, 2), 'a')),
    'belongs to another organization',
  ],
  ['a second organization on Cloud', (g) => Organization.fromId(g, 2), 'one organization', { version: 'cloud' }],
  [
    'a role lookup in another organization',
    (g) => CustomRole.fromName(Organization.fromId(g, 2), 'a'),
    'Give its "uid"',
  ],
  [
    'a removal of nothing',
    role({ from: ['fixed:reports:reader'], remove: [{ action: 'reports:delete', scope: 'reports:*' }] }),
    'which is not in the roles of "from"',
  ],
  [
    'a hole in a wildcard',
    role({ from: ['fixed:folders:reader'], remove: [{ action: 'folders:read', scope: 'folders:uid:a' }] }),
    'write the scope "folders:*"',
  ],
  [
    'a removal of nothing from Viewer',
    (g) => new BasicRole(g, 'V', { role: 'Viewer', remove: [{ action: 'datasources:explore' }] }),
    'which is not in Viewer',
  ],
  [
    'a pair removed and added',
    role({
      from: ['fixed:reports:writer'],
      remove: [{ action: 'reports:create' }],
      permissions: [{ action: 'reports:create' }],
    }),
    'in both "remove" and "permissions"',
  ],
  [
    'a copy of unknown permissions',
    role({ from: ['plugins:some-app:reader'] }),
    'are not known, so they cannot be copied',
  ],
  [
    'a custom role on the open-source edition',
    permission('orgs:read'),
    'Custom roles need Grafana Enterprise or Cloud',
    { edition: 'oss' },
  ],
  [
    'an assignment on the open-source edition',
    fixed('fixed:teams:read'),
    'Assigning roles needs Grafana Enterprise',
    { edition: 'oss' },
  ],
  ['an assignment before 9.2', fixed('fixed:teams:writer'), 'from Grafana 9.2', { version: '9.1' }],
  ['None before 10.1', (g) => new ServiceAccount(g, 'A', { name: 'a' }), 'has no basic role None', { version: '10.0' }],
  [
    'silences by folder before 11.1',
    alerting({ access: 'silence' }),
    'cannot confine silences to a folder',
    { version: '11.0' },
  ],
  [
    'provisioning by folder before 11.0',
    alerting({ access: 'provision' }),
    'cannot confine provisioning',
    { version: '10.4' },
  ],
  ['an unknown access', alerting({ access: 'write' }), '"access" must be "read", "silence", "edit" or "provision"'],
  ['a uid for a folder', alerting({ access: 'read', folder: 'f' }), 'Folder.fromUid(grafana, uid)'],
  [
    'two levels for one holder',
    (g) => folder(g).grant('View', 'Viewer').grant('Edit', 'Viewer'),
    'is granted Edit and View',
  ],
  [
    'a level of the wrong kind',
    (g) => DataSource.fromUid(g, 'a').grant('View' as any, 'Viewer'),
    '"View" is not a level of a data source',
  ],
  ['a grant on General', (g) => Folder.fromUid(g, 'general').grant('View', 'Viewer'), 'takes no grants on it'],
  ['a numeric folder uid', (g) => folder(g, { uid: '123' }), 'for a numeric id'],
  ['"*" as a data source', (g) => DataSource.fromUid(g, '*'), "is not a data source's uid"],
  ['a misspelt property', (g) => folder(g, { privat: true }), 'Did you mean "private"?'],
  ['a flag as text', (g) => folder(g, { private: 'false' }), '"private" must be true or false'],
  [
    'a reference with two minds',
    (g) => [true, false].map((flag) => DataSource.fromUid(g, 'a', { private: flag })),
    'different values of "private"',
  ],
  [
    'a loop of folders',
    (g) => Folder.fromUid(g, 'a', { parent: Folder.fromUid(g, 'b', { parent: Folder.fromUid(g, 'a') }) }),
    'is its own ancestor',
  ],
  [
    'a member who is an admin too',
    (g) => new Team(g, 'A', { name: 'a', members: ['a@example.com'], admins: [User.fromEmail(g, 'a@example.com')] }),
    'in both "members" and "admins"',
  ],
  [
    'members unknown until apply',
    (g, stack) => new Team(g, 'A', { name: 'a', members: new TerraformVariable(stack, 'v', {}).listValue }),
    'a list unknown until apply',
  ],
  [
    'a reference by an old name',
    (g) => [new Team(g, 'A', { name: 'b', renamedFrom: 'a' }), Team.fromName(g, 'a')],
    'is renamed. Refer to team b',
  ],
  [
    'an unknown risk rule',
    (g) => folder(g).acknowledge({ rule: 'delete-folder', holder: 'Viewer', reason: 'r' }),
    'Did you mean "delete-folders"?',
  ],
  [
    'an acknowledgement without a reason',
    (g) => folder(g).acknowledge({ rule: 'delete-folders', holder: 'Viewer', reason: '' }),
    '"reason" must be text',
  ],
  ['one name for two ids', (g) => [Team.fromId(g, 1, 'a'), Team.fromId(g, 2, 'a')], 'Give fromId() another name'],
  [
    'an id under the name of an owned team',
    (g) => [new Team(g, 'A', { name: 'a' }), Team.fromId(g, 2, 'a')],
    'is called team a too',
  ],
  ['two names for one id', (g) => [Team.fromId(g, 1, 'a'), Team.fromId(g, 1, 'b')], 'the same id under another name'],
  [
    'a reference to the former name of a role',
    (g, stack) => [role({ renamedFrom: 'custom:old' })(g, stack), CustomRole.fromName(g, 'custom:old')],
    'Refer to it by that name',
  ],
  [
    'a folder that is both open and private',
    (g) => [folder(g, { private: undefined }), Folder.fromUid(g, 'f', { private: true })],
    'State "private" once',
  ],
  [
    'adopting and renaming an account at once',
    (g) => new ServiceAccount(g, 'A', { name: 'a', renamedFrom: 'b', adopt: true }),
    'cannot be adopted and renamed at once',
  ],
  ['a list as one holder', (g) => folder(g).grant('View', [Team.fromName(g, 'a')] as any), 'Spread it'],
  ['null for members', (g) => new Team(g, 'A', { name: 'a', members: null as any }), '"members" must be'],
  ['a setting that 13 lacks', () => {}, 'has no editors_can_admin', { editorsCanAdmin: true }],
  ['a bad version', () => {}, 'prod/grafana: "13" is not a Grafana version', { version: '13' }],
  ['a missing catalog', () => {}, 'none.json: there is no such file', { catalog: 'none.json' }],
])('%s is refused', (_, declare, message, props) => {
  expect(() => synth(declare, props)).toThrow(message);
});

describe('credentials', () => {
  const refusal = (make: (stack: TerraformStack) => object) => {
    const stack = new TerraformStack(Testing.app(), 'prod');
    new GrafanaInstance(stack, 'grafana', { version: '13.0', ...make(stack) });
    try {
      return Testing.synth(stack);
    } catch (error) {
      return `refused ${(error as Error).stack}`;
    }
  };
  test.each<[string, (stack: TerraformStack) => object]>([
    ['a token as text', () => ({ auth: 'glsa_hush' })],
    ['a password in the URL', () => ({ url: 'https://admin:hush@grafana.example.com' })],
    ['a variable with a default', (stack) => ({ auth: new TerraformVariable(stack, 'v', { default: 'hush' }) })],
    [
      'a token of such a variable',
      (stack) => ({ auth: new TerraformVariable(stack, 'v', { default: 'hush' }).stringValue }),
    ],
    [
      'a password beside a variable',
      (stack) => ({ auth: `${new TerraformVariable(stack, 'v', {}).stringValue}:hush` }),
    ],
  ])('%s is refused, and not repeated', (_, make) => {
    expect(refusal(make)).toMatch(/^refused/);
    expect(refusal(make)).not.toContain('hush');
  });

  test('a variable is passed to the provider', () => {
    const json = JSON.parse(refusal((stack) => ({ auth: new TerraformVariable(stack, 'token', { sensitive: true }) })));
    expect(json.provider.grafana).toEqual([{ alias: 'grafana', auth: '${var.token}' }]);
  });
});

describe('across the stacks of an app', () => {
  function twoStacks(first: Declare, second: Declare, url = 'https://GRAFANA.example.com/') {
    const { app, stack, grafana } = newInstance();
    const other = new TerraformStack(app, 'second');
    first(grafana, stack);
    second(new GrafanaInstance(other, 'grafana', { url, version: '13.0' }), other);
    return { app, stack, other };
  }
  const assign =
    (team: string, exclusive?: boolean): Declare =>
    (g) =>
      FixedRole.fromName(g, 'fixed:teams:read', { exclusive }).assignTo(Team.fromName(g, team));

  test.each<[string, Declare, Declare, string]>([
    [
      'a whole list and an item',
      assign('a', true),
      assign('b'),
      'prod/grafana/FixedRole:fixed:teams:read owns all of it',
    ],
    ['one grant twice', assign('a'), assign('a'), 'Dropping either would revoke it'],
    [
      'a holder of a role that another stack owns',
      role({}),
      (g) => CustomRole.fromName(g, 'custom:role').assignTo(Team.fromName(g, 'a')),
      'prod/grafana/Role owns all of it',
    ],
    [
      'a grant on a private folder of another stack',
      (g) => folder(g),
      (g) => Folder.fromUid(g, 'f').grant('View', 'Viewer'),
      'prod/grafana/f owns all of it',
    ],
    [
      'stacks that wait for each other',
      (g) => [new Team(g, 'A', { name: 'a' }), Team.fromName(g, 'b')],
      (g) => [new Team(g, 'B', { name: 'b' }), Team.fromName(g, 'a')],
      'must in turn wait',
    ],
  ])('%s is refused, but not on two servers', (_, first, second, message) => {
    expect(() => twoStacks(first, second).app.synth()).toThrow(message);
    expect(() => twoStacks(first, second, 'https://other.example.com').app.synth()).not.toThrow();
  });

  test('a stack waits for the one that makes what it refers to', () => {
    const { app, stack, other } = twoStacks(assign('a'), (g) => [
      new Team(g, 'A', { name: 'a' }),
      assign('b')(g, null!),
    ]);
    app.synth();
    expect([stack.dependencies, other.dependencies]).toEqual([[other], []]);
  });

  test('stacks of one server never run at once, since one may be dropping its last holder of a role', () => {
    const waits = (url?: string) => {
      const { app, stack, other } = twoStacks(() => {}, assign('a'), url);
      app.synth();
      return stack.dependencies.length + other.dependencies.length;
    };
    expect([waits(), waits('https://other.example.com')]).toEqual([1, 0]);
  });

  test('every problem is reported at once, and no stack is written', () => {
    const { app } = twoStacks(permission('orgs:read'), (g) => [
      fixed('fixed:nope')(g, null!),
      role({ name: 'b', permissions: [{ action: 'nope' }, { action: 'teams:read' }] })(g, null!),
    ]);
    expect(() => app.synth()).toThrow(/^Grafana access has 3 problems:\n(\S+:\d+: second\/grafana\/.*\n?){3}$/);
    expect(readdirSync(join(app.outdir, 'stacks'))).toEqual([]);
    expect(existsSync(join(app.outdir, 'manifest.json'))).toBe(false);
  });
});

describe('warnings', () => {
  test.each<[string, Declare, string, object?]>([
    ['a parent before 11', (g) => folder(g, { uid: 'c', parent: folder(g) }), 'nestedFolders', { version: '10.4' }],
    ["a plugin's unknown action", permission('acme-app.things:read'), 'is not a Grafana 13.0 action'],
    [
      'an action whose release is a range',
      permission('alert.notifications.templates:read'),
      'came between 11.1 and 11.5, so Grafana 11.3 may lack it',
      { version: '11.3' },
    ],
    [
      'rules without their folder',
      permission('alert.rules:read', 'folders:uid:a'),
      'lacks "folders:read" on "folders:uid:a"',
    ],
    ['editing without a data source', alerting({ access: 'edit' }), 'lacks "datasources:query"'],
    ['reading without one on 11.0', alerting({ access: 'read' }), 'lacks "datasources:query"', { version: '11.0' }],
    [
      'an alerting role on an open folder',
      (g) => new AlertingFolderRole(g, 'R', { folder: folder(g, { private: undefined }), access: 'read' }),
      'folder "f" is open to every Editor and Viewer',
    ],
    [
      'one under an open ancestor',
      (g) =>
        new AlertingFolderRole(g, 'R', {
          folder: folder(g, { uid: 'child', parent: folder(g, { private: false }) }),
          access: 'read',
        }),
      'prod/grafana/R: This role restricts nobody in "child", because folder "f" is open',
    ],
    ['a risky grant', fixed('fixed:users:writer'), 'Risk reset-passwords (critical) for team a'],
    [
      'a stale acknowledgement',
      (g) => folder(g).acknowledge({ rule: 'delete-folders', holder: 'Viewer', reason: 'r' }),
      'there is no such finding',
    ],
  ])('%s', (_, declare, message, props) => expect(warningsOf(declare, props)).toContain(message));

  test('a sound role has none, and a companion on an ancestor counts', () => {
    const declare: Declare = (grafana) => {
      const parent = folder(grafana);
      const child = folder(grafana, { uid: 'child', private: undefined, parent });
      role({
        permissions: [
          { action: 'alert.rules:read', scope: child.scope },
          { action: 'folders:read', scope: parent.scope },
        ],
      })(grafana, null!);
    };
    expect(warningsOf(declare)).toBe('');
  });

  test('a declared name is accepted, and held to its scopes', () => {
    const declare =
      (scope: string): Declare =>
      (grafana) => {
        const declared = grafana.declareRole('fixed:things:reader', { permissions: [{ action: 'orgs:read' }] });
        FixedRole.fromName(grafana, declared).assignTo(Team.fromName(grafana, 'a'));
        new CustomRole(grafana, 'Role', {
          name: 'a',
          permissions: [{ action: grafana.declareAction('things:read', { scopes: ['things:uid:'] }), scope }],
        });
      };
    expect(warningsOf(declare('things:*'))).toBe('');
    expect(() => synth(declare('folders:*'))).toThrow('does not take the scope');
  });

  test('an acknowledgement covers one holder only', () => {
    const warnings = warningsOf((grafana) => {
      const [a, b] = [Team.fromName(grafana, 'a'), Team.fromName(grafana, 'b')];
      FixedRole.fromName(grafana, 'fixed:plugins:maintainer')
        .assignTo(a, b)
        .acknowledge({ rule: 'install-plugins', holder: a, reason: 'They run it.' });
    });
    expect(warnings).toContain('Risk install-plugins (high) for team b,');
    expect(warnings).not.toContain('team a');
  });
});
