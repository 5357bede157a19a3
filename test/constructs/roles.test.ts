import {
  AlertingFolderRole,
  BasicRole,
  CustomRole,
  DataSource,
  FixedRole,
  Folder,
  Organization,
  Team,
  User,
} from 'cdktf-grafana-rbac';
import { Construct } from 'constructs';
import { describe, expect, test } from 'vitest';
import { newInstance, synth, type Declare } from '../helpers';

function permissionsOf(declare: Declare, version = '13.0'): string[] {
  const [role]: any[] = Object.values(synth(declare, { version }).json.resource.grafana_role);
  return role.permissions.map(({ action, scope = '' }: any) => `${action} ${scope}`.trim());
}

describe('AlertingFolderRole', () => {
  const READ = ['alert.rules:read folders:uid:f', 'folders:read folders:uid:f'];
  const WRITE = ['create', 'delete', 'write'].map((verb) => `alert.rules:${verb} folders:uid:f`);
  const SILENCE = ['create', 'read', 'write'].map((verb) => `alert.silences:${verb} folders:uid:f`);
  const QUERY = 'datasources:query datasources:uid:mimir';

  test.each([
    ['9.0', 'read', [...READ, QUERY]],
    ['11.0', 'read', [...READ, QUERY]],
    ['11.1', 'read', READ],
    ['13.0', 'read', READ],
    ['11.1', 'silence', [...READ, ...SILENCE]],
    ['9.0', 'edit', [...READ, ...WRITE, QUERY]],
    ['cloud', 'edit', [...READ, ...WRITE, QUERY]],
    ['13.0', 'provision', [...READ, ...WRITE, QUERY, 'alert.provisioning.provenance:write']],
  ])('on %s, %s', (version, access: any, expected) => {
    const declare: Declare = (grafana) => {
      const dataSources = ['mimir', '__expr__'].map((uid) => DataSource.fromUid(grafana, uid));
      new AlertingFolderRole(grafana, 'Role', { folder: Folder.fromUid(grafana, 'f'), access, dataSources });
    };
    expect(permissionsOf(declare, version)).toEqual(expected.toSorted());
  });

  test('several folders and a contact point', () => {
    const permissions = permissionsOf((grafana) => {
      const folder = ['g', 'f'].map((uid) => Folder.fromUid(grafana, uid));
      new AlertingFolderRole(grafana, 'Role', { folder, access: 'edit', contactPoints: ['pager'] });
    });
    expect(permissions).toEqual(
      expect.arrayContaining([
        ...WRITE,
        'alert.rules:write folders:uid:g',
        'alert.notifications.receivers:read receivers:uid:cGFnZXI',
      ]),
    );
    expect(permissions).toHaveLength(11);
  });
});

describe('CustomRole', () => {
  test('copies, removes and adds', () => {
    const props = {
      from: ['fixed:reports:reader'],
      remove: [{ action: 'reports:send', scope: 'reports:*' }],
      permissions: [{ action: 'orgs:read' }],
    } as const;
    expect(permissionsOf((grafana) => new CustomRole(grafana, 'Role', { name: 'a', ...props }))).toEqual([
      'orgs:read',
      'reports.settings:read',
      'reports:read reports:*',
    ]);
  });

  test('narrowed to a folder, it keeps nothing wider and says what it left out', () => {
    const declare: Declare = (grafana) =>
      new CustomRole(grafana, 'Role', {
        name: 'a',
        from: ['fixed:alerting.rules:reader', 'fixed:dashboards:reader'],
        narrowTo: Folder.fromUid(grafana, 'f'),
      });
    expect(permissionsOf(declare)).toEqual([
      'alert.rules:read folders:uid:f',
      'alert.silences:read folders:uid:f',
      'dashboards:read folders:uid:f',
    ]);
    expect(synth(declare).warnings.join()).toContain('"alert.rules.external:read datasources:*"');
  });

  test('unchecked, it keeps what would be refused', () => {
    const declare: Declare = (grafana) =>
      new CustomRole(grafana, 'Role', {
        name: 'a',
        unchecked: 'As found.',
        permissions: [{ action: 'folders:read', scope: 'folders:id:3' }],
      });
    expect(permissionsOf(declare)).toEqual(['folders:read folders:id:3']);
    expect(synth(declare).warnings.join()).toContain('does not take the scope');
  });

  test('on 9.0 it has no holder list, which that version cannot take', () => {
    const { json } = synth((grafana) => new CustomRole(grafana, 'Role', { name: 'a', from: ['basic:viewer'] }), {
      version: '9.0',
    });
    expect(Object.keys(json.resource)).toEqual(['grafana_role']);
  });
});

test("edits are carried up, and a higher role's own edit has the last word", () => {
  const { locals } = synth((grafana) => {
    new BasicRole(grafana, 'Editor', { role: 'Editor', add: [{ action: 'alert.instances:read' }] });
    new BasicRole(grafana, 'Viewer', {
      role: 'Viewer',
      add: ['fixed:teams:read'],
      remove: [{ action: 'alert.instances:read' }],
      carryUp: true,
    });
  }).json;
  const edits = (role: string) => [locals[`grafana_basic_${role}_add`], locals[`grafana_basic_${role}_remove`]];
  expect(edits('viewer')).toEqual([['teams:read teams:*'], ['alert.instances:read']]);
  expect(edits('editor')).toEqual([['alert.instances:read', 'teams:read teams:*'], []]);
  expect(edits('admin')).toEqual(edits('viewer'));
});

test('asking twice gives the same object, from anywhere in the organization', () => {
  const { grafana } = newInstance();
  const group = new Construct(grafana, 'Group');
  const references = [
    (scope: Construct) => Team.fromName(scope, 'a/b'),
    (scope: Construct) => User.fromEmail(scope, 'a@example.com'),
    (scope: Construct) => Folder.fromUid(scope, '__proto__'),
    (scope: Construct) => DataSource.fromName(scope, 'constructor'),
    (scope: Construct) => FixedRole.fromName(scope, 'fixed:teams:read'),
  ];
  for (const refer of references) {
    expect(refer(group)).toBe(refer(grafana));
    expect(refer(Organization.fromId(grafana, 1))).toBe(refer(grafana));
    expect(refer(Organization.fromId(grafana, 2))).not.toBe(refer(grafana));
  }
  expect(Team.fromName(grafana, 'a--b')).not.toBe(Team.fromName(grafana, 'a/b'));
});

test('a construct outside any instance says where it belongs', () => {
  expect(() => new Team(newInstance().stack, 'Team', { name: 'a' })).toThrow(
    'prod: this scope is not inside a GrafanaInstance',
  );
});
