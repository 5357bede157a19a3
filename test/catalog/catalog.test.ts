import { describe, expect, test } from 'vitest';
import { Catalog, type Target } from '../../src/catalog/catalog';
import { contactPointScope } from '../../src/catalog/contact-point';
import { levelActions } from '../../src/catalog/levels';
import { permissionKey } from '../../src/catalog/permission';
import { scopeMatches, scopesCovering } from '../../src/catalog/scope';
import { permissionProblem } from '../../src/model/checks/permissions';

const catalog = (version: string, more: Partial<Target> = {}) =>
  Catalog.of({ version, edition: 'enterprise', ...more });
const held = (version: string, role: string, more?: Partial<Target>) =>
  catalog(version, more).role(role)?.permissions?.map(permissionKey);

describe('Grafana 9.0', () => {
  test('has four basic roles and 56 fixed ones', () => {
    const names = catalog('9.0')
      .roles()
      .map(({ name }) => name);
    expect(names.filter((name) => name.startsWith('basic:'))).toEqual([
      'basic:admin',
      'basic:editor',
      'basic:grafana_admin',
      'basic:viewer',
    ]);
    expect(names.filter((name) => name.startsWith('fixed:'))).toHaveLength(56);
  });

  test('Viewer', () => {
    expect(held('9.0', 'basic:viewer')).toEqual([
      'alert.instances.external:read datasources:*',
      'alert.instances:read folders:*',
      'alert.notifications.external:read datasources:*',
      'alert.notifications:read',
      'alert.rules.external:read datasources:*',
      'alert.rules:read folders:*',
      'annotations:create annotations:type:dashboard',
      'annotations:delete annotations:type:dashboard',
      'annotations:read annotations:*',
      'annotations:write annotations:type:dashboard',
      'datasources.id:read datasources:*',
      'orgs.quotas:read',
      'orgs:read',
    ]);
  });

  test.each([
    [
      'fixed:alerting.notifications:editor',
      [
        'alert.notifications.external:read datasources:*',
        'alert.notifications.external:write datasources:*',
        'alert.notifications:read',
        'alert.notifications:write',
      ],
    ],
    [
      'fixed:annotations:writer',
      ['annotations:create annotations:*', 'annotations:delete annotations:*', 'annotations:write annotations:*'],
    ],
    ['fixed:alerting:provisioning', ['alert.provisioning:read', 'alert.provisioning:write']],
    ['fixed:dashboards:creator', ['dashboards:create folders:uid:general', 'folders:read folders:uid:general']],
    ['fixed:folders:reader', ['dashboards:read folders:*', 'folders:read folders:*']],
    ['fixed:folders:creator', ['folders:create']],
    ['fixed:org.users:reader', ['org.users:read users:*']],
  ])("%s is as in Grafana's code, not as on its page", (role, permissions) => {
    expect(held('9.0', role)).toEqual(permissions);
  });

  test('fixed:folders:writer cannot change folder permissions', () => {
    expect(held('9.0', 'fixed:folders:writer')).toContain('dashboards:write folders:*');
    expect(held('9.0', 'fixed:folders:writer')).not.toContain('folders.permissions:write folders:*');
  });
});

describe('Grafana 13', () => {
  test('has 153 fixed roles and 461 actions, and Cloud six roles more', () => {
    const fixed = (version: string) =>
      catalog(version)
        .roles()
        .filter(({ name }) => name.startsWith('fixed:')).length;
    expect([fixed('13.0'), fixed('13.3.1'), fixed('cloud')]).toEqual([153, 153, 159]);
    expect(catalog('13.0').actions()).toHaveLength(461);
  });

  test('expands what a role includes', () => {
    expect(held('13.0', 'fixed:reports:writer')).toEqual([
      'reports.settings:read',
      'reports.settings:write',
      'reports:create',
      'reports:delete reports:*',
      'reports:read reports:*',
      'reports:send reports:*',
      'reports:write reports:*',
    ]);
  });

  test('derives the uids that Grafana documents', () => {
    expect(catalog('13.0').role('fixed:datasources:writer')!.uid).toBe('fixed_q8HXq8kjjA5IlHHgBJlKlUyaNik');
    expect(catalog('12.0').role('fixed:apikeys:reader')!.uid).toBe('fixed_kYZ7UEkwEvGmCCjTrq07cFAVFws');
    expect(catalog('13.0').role('basic:grafana_admin')!.uid).toBe('basic_grafana_admin');
  });

  test('Editor and Admin take the defaults of the role below, and Grafana Admin takes none', () => {
    expect(held('13.0', 'basic:editor')).toEqual(
      expect.arrayContaining([...held('13.0', 'basic:viewer')!, 'folders:create folders:uid:general']),
    );
    expect(held('13.0', 'basic:admin')).toEqual(
      expect.arrayContaining(['datasources:explore', 'folders:create folders:*']),
    );
    expect(held('13.0', 'basic:admin')).not.toContain('folders:create folders:uid:general');
    expect(held('13.0', 'basic:grafana_admin')).not.toContain('alert.rules:read folders:*');
    expect(held('13.0', 'basic:viewer')).not.toContain('folders:read folders:*');
    expect(held('13.0', 'basic:none')).toEqual([]);
  });
});

describe('the versions between', () => {
  test.each([
    ['fixed:alerting:writer', '9.0', '9.1'],
    ['fixed:plugins:writer', '9.1', '9.2'],
    ['basic:none', '10.0', '10.1'],
    ['fixed:teams:read', '10.1', '10.2'],
    ['fixed:alerting.provisioning.provenance:writer', '10.4', '11.0'],
    ['fixed:alerting:editor', '9.1', '9.0'],
    ['fixed:apikeys:writer', '12.3', '12.2'],
    ['fixed:annotations.dashboard:writer', '12.4', '12.3'],
  ])('%s is not in %s, and is in %s', (role, without, withIt) => {
    expect(catalog(without).role(role)).toBeUndefined();
    expect(catalog(withIt).role(role)!.uncertain).toBeUndefined();
  });

  test('a role whose release is only a range is uncertain inside it', () => {
    const admin = (version: string) => catalog(version).role('fixed:alerting:admin');
    expect([admin('11.0'), admin('11.3')?.uncertain?.since, admin('11.5')?.uncertain]).toEqual([
      undefined,
      ['11.1', '11.5'],
      undefined,
    ]);
  });

  test('settings add to basic roles where the version has them', () => {
    expect(held('10.4', 'basic:editor', { editorsCanAdmin: true })).toContain('teams:create');
    expect(held('10.4', 'basic:editor')).not.toContain('teams:create');
    expect(held('13.0', 'basic:editor', { editorsCanAdmin: true })).not.toContain('teams:create');
    expect(held('13.0', 'basic:viewer', { viewersCanEdit: true })).toContain('datasources:explore');
    expect(held('13.0', 'basic:viewer', { edition: 'oss' })).toContain('datasources:query datasources:*');
  });

  test.each(['9.0', '9.4', '10.1', '10.2', '11.0', '11.2', '12.2', '12.4', '13.0'])(
    'every role of %s passes our own checks there',
    (version) => {
      const each = catalog(version);
      const problems = each
        .roles()
        .flatMap(({ permissions = [] }) => permissions.map((permission) => permissionProblem(permission, each, false)));
      expect(problems.filter((problem) => problem?.level === 'error')).toEqual([]);
    },
  );

  test.each(['13', '8.5', 'latest', '', '13.x', 13.1])('%j is refused as a version', (version) => {
    expect(() => catalog(version as string)).toThrow(/not a Grafana version|too old/);
  });
});

test.each([
  ['*', 'folders:uid:a', true],
  ['folders:*', 'folders:uid:a', true],
  ['folders:uid:*', 'folders:uid:a', true],
  ['folders:uid:*', 'folders:*', false],
  ['folders:uid:a', 'folders:uid:ab', false],
  ['folders:uid:a', 'folders:uid:A', false],
  ['folders:uid:a*', 'folders:uid:ab', false],
  ['folders:uid:a*', 'folders:uid:a*', false],
  ['folders:*:a', 'folders:uid:a', false],
  ['folders:uid:?', 'folders:uid:a', false],
  ['folders:uid:?', 'folders:uid:?', true],
  ['files:a/*', 'files:a/b', true],
  ['', 'folders:uid:a', false],
])('holding %j meets %j: %s', (heldScope, requested, expected) => {
  expect(scopeMatches(heldScope, requested)).toBe(expected);
  expect(scopesCovering(requested).includes(heldScope)).toBe(expected);
});

test('permission levels grow with the version', () => {
  expect(levelActions('folder', 'View', catalog('9.0'))).toEqual([
    'dashboards:read',
    'folders:read',
    'alert.rules:read',
  ]);
  expect(levelActions('folder', 'Edit', catalog('13.0'))).toEqual(
    expect.arrayContaining(['folders:delete', 'folders:create', 'alert.silences:create']),
  );
  expect(levelActions('folder', 'Admin', catalog('13.0'))).not.toContain('datasources:query');
  expect(levelActions('data source', 'Query', catalog('13.0'))).toEqual(['datasources:read', 'datasources:query']);
});

test("a contact point's uid is its name in base64url, or its SHA-1 past 40 characters", () => {
  expect(contactPointScope('on-call?>')).toBe('receivers:uid:b24tY2FsbD8-');
  expect(contactPointScope('a'.repeat(30))).toBe(`receivers:uid:${'YWFh'.repeat(10)}`);
  expect(contactPointScope('The quick brown fox jumps over the lazy dog')).toBe(
    'receivers:uid:2fd4e1c67a2d28fced849ee1bb76e7391b93eb12',
  );
});
