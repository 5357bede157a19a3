import { TerraformStack, TerraformVariable } from 'cdktf';
import {
  Access,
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
import { parsePermission, permissionKey } from '../../src/catalog/permission';
import { newInstance } from '../helpers';

/** A team with exactly these permissions. `f` and `g` are private folders, and `child` is inside `f`. */
function holding(keys: string[], version = '13.0') {
  const { grafana } = newInstance({ version });
  const team = new Team(grafana, 'Team', { name: 'a' });
  const [f] = ['f', 'g'].map((uid) => new Folder(grafana, uid, { uid, title: uid.toUpperCase(), private: true }));
  new Folder(grafana, 'child', { uid: 'child', title: 'Child', parent: f, private: true });
  new CustomRole(grafana, 'Role', { name: 'custom:a', permissions: keys.map(parsePermission) as any }).assignTo(team);
  return { grafana, team, access: Access.of(grafana) };
}
const on = (uid: string, ...actions: string[]) => actions.map((action) => `${action} folders:uid:${uid}`);
const READ = ['alert.rules:read', 'folders:read'];
const query = (uid: string) => `datasources:query datasources:uid:${uid}`;

describe('scopes', () => {
  test.each([
    ['folders:read folders:uid:f', 'folders:read', 'folders:uid:child', true],
    ['folders:read folders:uid:child', 'folders:read', 'folders:uid:f', false],
    ['folders:read folders:uid:f', 'folders:read', 'folders:uid:g', false],
    ['folders:read folders:uid:f', 'dashboards:read', 'folders:uid:f', false],
    ['folders:write folders:*', 'folders:read', 'folders:uid:f', false],
    ['folders:read folders:uid:f', 'folders:read', undefined, true],
    ['folders:read folders:uid:f', 'folders:read', 'folders:*', false],
    ['folders:read folders:*', 'folders:read', 'folders:uid:nowhere', true],
    ['folders:read folders:uid:general', 'folders:read', 'folders:uid:f', false],
    ['folders:read folders:uid:general', 'folders:read', 'folders:id:0', true],
    ['dashboards:read folders:*', 'dashboards:read', 'dashboards:uid:any', true],
    ['orgs:read', 'folders:read', 'folders:uid:sharedwithme', true],
  ])('holding %s, %s on %s is %s', (held, action: any, scope, allowed) => {
    const { access, team } = holding([held]);
    expect(access.check(team, action, scope).allowed).toBe(allowed);
  });

  test('an allow has its path, and a denial what is missing', () => {
    const { access, team } = holding(on('f', 'folders:read'));
    expect(access.check(team, 'folders:read', 'folders:uid:child').path).toEqual([
      {
        action: 'folders:read',
        scope: 'folders:uid:f',
        through: ['team a', 'role custom:a'],
        inheritedBy: 'folder Child',
      },
    ]);
    expect(access.check(team, 'folders:write', 'folders:uid:child')).toMatchObject({
      proven: true,
      unseen: [],
      missing: [{ action: 'folders:write', scope: 'folders:uid:child' }],
    });
  });

  test('a misspelt question is refused, not denied', () => {
    const { access, team } = holding([]);
    expect(() => access.check(team, 'alert.rule:read' as any)).toThrow('Did you mean "alert.rules:read"?');
    expect(() => access.check(team, undefined as any)).toThrow('Name the action');
    expect(() => access.check(team, 'folders:read', 'f')).toThrow('Write "folders:uid:…"');
    expect(() => access.check('team:b', 'orgs:read')).toThrow('Did you mean "team:a"?');
    expect(() => access.checkAlertRule(team, { operation: 'create', folder: 'f' })).toThrow('Give "dataSources"');
  });
});

describe('alert rules', () => {
  const missing = (version: string, held: string[], check: any) => {
    const { access, team } = holding(held, version);
    return access
      .checkAlertRule(team, {
        folder: 'f',
        dataSources: ['own', '__expr__', '-100'],
        groupDataSources: ['other'],
        ...check,
      })
      .missing.map(permissionKey);
  };
  const ALL = ['f', 'g'].flatMap((uid) =>
    on(uid, ...READ, 'alert.rules:create', 'alert.rules:write', 'alert.rules:delete'),
  );
  const [NONE, OWN, GROUP] = [[], [query('own')], [query('other'), query('own')]];

  test.each([
    [{ operation: 'read' }, GROUP, NONE, NONE],
    [{ operation: 'create' }, GROUP, OWN, OWN],
    [{ operation: 'update', changesQuery: true }, GROUP, OWN, OWN],
    [{ operation: 'update', changesQuery: false }, GROUP, OWN, NONE],
    [{ operation: 'delete' }, GROUP, OWN, NONE],
    [{ operation: 'move', toFolder: 'g' }, GROUP, OWN, NONE],
    [{ operation: 'move', toFolder: 'g', changesQuery: true }, GROUP, OWN, OWN],
  ])('query rights for %j on 11.0, 11.1 and 12.0', (check, ...expected) => {
    expect(['11.0', '11.1', '12.0'].map((version) => missing(version, ALL, check))).toEqual(expected);
  });

  test('reading takes both actions, which may come from different folders', () => {
    expect(missing('13.0', on('f', 'alert.rules:read'), { operation: 'read' })).toEqual(on('f', 'folders:read'));
    expect(
      missing('13.0', [...on('f', 'alert.rules:read'), ...on('child', 'folders:read')], {
        operation: 'read',
        folder: 'child',
      }),
    ).toEqual([]);
  });

  test('a move takes delete at the source, and read and create at the target', () => {
    expect(missing('13.0', [], { operation: 'move', toFolder: 'g' })).toEqual([
      ...on('g', 'alert.rules:create'),
      ...on('f', 'alert.rules:delete'),
      ...on('g', ...READ),
    ]);
  });

  test('naming a contact point takes any way of reading it', () => {
    const check = { operation: 'create', dataSources: [], contactPoint: 'pager' };
    expect(missing('13.0', ALL, check)).toEqual(['alert.notifications.receivers:read receivers:uid:cGFnZXI']);
    for (const way of [
      'alert.notifications:read',
      'alert.notifications.receivers.secrets:read receivers:*',
      'alert.provisioning:read',
    ]) {
      expect(missing('13.0', [...ALL, way], check)).toEqual([]);
    }
  });

  test('the provisioning API takes the provenance action, or one that skips all other checks', () => {
    const check = { operation: 'create', via: 'provisioning' };
    expect(missing('13.0', [...ALL, query('own')], check)).toEqual(['alert.provisioning.provenance:write']);
    expect(missing('13.0', ['alert.rules.provisioning:write'], check)).toEqual([]);
    expect(missing('10.4', [...ALL, ...GROUP], check)).toEqual(['alert.provisioning:write']);
    expect(missing('13.0', ['alert.provisioning:write'], { operation: 'create' })).toHaveLength(4);
  });

  test.each(['9.2', '11.0', '11.1', '12.0', '13.0'])(
    'on %s an edit role is enough, and each of its permissions is needed',
    (version) => {
      const { grafana } = newInstance({ version });
      const [team, folder, dataSources] = [
        Team.fromName(grafana, 'a'),
        Folder.fromUid(grafana, 'f'),
        [DataSource.fromName(grafana, 'Mimir')],
      ];
      new AlertingFolderRole(grafana, 'Role', { folder, access: 'edit', dataSources }).assignTo(team);
      const decisions = (['read', 'create', 'update', 'delete'] as const).map((operation) =>
        Access.of(grafana).checkAlertRule(team, { operation, folder, dataSources }),
      );
      expect(decisions.map(({ allowed }) => allowed)).toEqual([true, true, true, true]);
      expect(new Set(decisions.flatMap(({ path }) => path.map(permissionKey))).size).toBe(6);
    },
  );
});

test.each([
  ['13.0', on('g', 'alert.silences:read'), { operation: 'read' }, true],
  ['13.0', on('g', 'alert.silences:read'), { operation: 'read', folder: 'f' }, false],
  ['13.0', on('f', 'alert.silences:read', 'alert.silences:create'), { operation: 'create', folder: 'child' }, true],
  ['13.0', on('f', 'alert.silences:create'), { operation: 'create', folder: 'f' }, false],
  ['13.0', ['alert.silences:read folders:*', 'alert.silences:create folders:*'], { operation: 'create' }, false],
  ['13.0', [...on('g', 'alert.silences:read'), 'alert.instances:create'], { operation: 'create' }, true],
  ['13.0', ['alert.instances:read', 'alert.instances:create'], { operation: 'expire', folder: 'f' }, false],
  ['13.0', ['alert.instances:read', ...on('f', 'alert.silences:write')], { operation: 'update', folder: 'f' }, true],
  ['10.4', ['alert.instances:create'], { operation: 'create', folder: 'f' }, true],
])('on %s, holding %j, the silence %j is %s', (version, held, check: any, allowed) => {
  const { access, team } = holding(held, version);
  expect(access.checkSilence(team, check).allowed).toBe(allowed);
});

describe('principals', () => {
  test('neither an edit nor a grant to Viewer reaches Editor', () => {
    const { grafana } = newInstance();
    new BasicRole(grafana, 'Viewer', {
      role: 'Viewer',
      add: [{ action: 'reports:create' }],
      remove: [{ action: 'orgs:read' }],
    });
    const folder = new Folder(grafana, 'Folder', { uid: 'f', title: 'F', private: true }).grant('View', 'Viewer');
    const who = (action: any, scope?: string) =>
      Access.of(grafana)
        .whoCan(action, scope)
        .principals.map(({ principal }) => principal);
    expect(who('reports:create')).toEqual(['basic:Admin', 'basic:Viewer']);
    expect(who('orgs:read')).toEqual(['basic:Admin', 'basic:Editor', 'basic:Grafana Admin']);
    expect(who('folders:read', folder.scope)).toEqual(['basic:Admin', 'basic:Viewer']);
  });

  test('members, groups and accounts have what their teams and basic roles have', () => {
    const { grafana } = newInstance();
    const team = new Team(grafana, 'Team', {
      name: 'a',
      members: ['m@example.com'],
      admins: ['boss@example.com'],
      externalGroups: ['idp'],
    });
    FixedRole.fromName(grafana, 'fixed:datasources:explorer').assignTo(team);
    new ServiceAccount(grafana, 'On', { name: 'on', role: 'Editor' });
    new ServiceAccount(grafana, 'Off', { name: 'off', role: 'Editor', disabled: true });
    const who = (action: any, scope?: string) =>
      Access.of(grafana)
        .whoCan(action, scope)
        .principals.map(({ principal }) => principal);
    expect(who('datasources:explore')).toEqual([
      'basic:Admin',
      'basic:Editor',
      'group:idp',
      'service-account:on',
      'team:a',
      'user:boss@example.com',
      'user:m@example.com',
    ]);
    expect(who('teams.permissions:write', team.scope)).toEqual(['basic:Admin', 'user:boss@example.com']);
  });

  test('a new top-level folder is open, and one inside a private folder is not', () => {
    const { access, grafana } = holding([]);
    new Folder(grafana, 'Open', { uid: 'open', title: 'Open' });
    new Folder(grafana, 'Inner', { uid: 'inner', title: 'Inner', parent: Folder.fromUid(grafana, 'f') });
    const edits = (folder: string) => access.checkAlertRule('basic:Editor', { operation: 'delete', folder }).allowed;
    expect([edits('open'), edits('inner')]).toEqual([true, false]);
  });

  test('a global role gives nothing outside the organizations where it is assigned', () => {
    const { grafana } = newInstance();
    const second = Organization.fromId(grafana, 2);
    const [here, there] = [Team.fromName(grafana, 'a'), Team.fromName(second, 'a')];
    new CustomRole(grafana, 'Role', { name: 'r', global: true, permissions: [{ action: 'orgs:read' }] }).assignTo(
      there,
    );
    expect([
      Access.of(grafana).check(here, 'orgs:read').allowed,
      Access.of(second).check(there, 'orgs:read').allowed,
    ]).toEqual([false, true]);
    expect(() => Access.of(grafana).check(there, 'orgs:read')).toThrow('is not in prod/grafana');
  });

  test('another stack on the same server counts', () => {
    const { app, grafana } = newInstance();
    const team = new Team(grafana, 'Team', { name: 'a' });
    const other = new GrafanaInstance(new TerraformStack(app, 'other'), 'grafana', {
      url: 'https://grafana.example.com',
      version: '13.0',
    });
    FixedRole.fromName(other, 'fixed:datasources:explorer').assignTo(Team.fromName(other, 'a'));
    expect(Access.of(grafana).check(team, 'datasources:explore').allowed).toBe(true);
  });
});

describe('what the code cannot see', () => {
  test("a referenced team's members, a user's basic role, and a referenced folder's grants", () => {
    const { grafana } = newInstance();
    const folder = Folder.fromUid(grafana, 'f').grant('Edit', Team.fromName(grafana, 'sre'));
    const decision = Access.of(grafana).check(User.fromEmail(grafana, 'a@example.com'), 'folders:write', folder.scope);
    expect(decision).toMatchObject({ allowed: false, proven: false, undecided: false });
    for (const fact of [
      'members of team sre',
      'Admin would allow',
      'grants on folder f outside the code',
      'folders above folder f',
    ]) {
      expect(decision.unseen.join('\n')).toContain(fact);
    }
  });

  test('a role of unknown permissions, and a scope unknown until apply, leave it undecided', () => {
    const { grafana, stack } = newInstance();
    const [a, b] = ['a', 'b'].map((name) => new Team(grafana, name, { name }));
    CustomRole.fromName(grafana, 'theirs').assignTo(a!);
    const scope = `folders:uid:${new TerraformVariable(stack, 'uid', {}).stringValue}`;
    new CustomRole(grafana, 'Role', { name: 'r', permissions: [{ action: 'folders:read', scope }] }).assignTo(b!);
    for (const team of [a!, b!])
      expect(Access.of(grafana).check(team, 'folders:read', 'folders:uid:f')).toMatchObject({
        allowed: false,
        undecided: true,
      });
    expect(Access.of(grafana).check(b!, 'folders:read', scope).path[0]!.scope).toBe('folders:uid:‹var.uid›');
  });

  test("a data source's defaults are assumed until it is private", () => {
    const { grafana } = newInstance();
    const ask = (uid: string, options?: object) =>
      Access.of(grafana).check('basic:Viewer', 'datasources:query', DataSource.fromUid(grafana, uid, options).scope);
    expect(ask('open')).toMatchObject({ allowed: true, proven: false });
    expect(ask('closed', { private: true })).toMatchObject({ allowed: false, proven: true });
  });
});
