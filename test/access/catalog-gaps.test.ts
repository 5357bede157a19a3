import { readFileSync } from 'node:fs';
import { Access, BasicRole, CustomRole, ServiceAccount, Team, User } from 'cdktf-grafana-rbac';
import { accessMatchers } from 'cdktf-grafana-rbac/testing';
import { describe, expect, test } from 'vitest';
import { formatCatalogFile } from '../../src/catalog/catalog-file';
import { cli, newInstance, scratchFile, synthesized, type Declare } from '../helpers';

expect.extend(accessMatchers);

const TREES = 'notifications.alerting.grafana.app/routingtrees';
const DEFAULT_TREE = `${TREES}:uid:user-defined`;
const PAGER = 'receivers:uid:cGFnZXI';
const IRM_WRITE = 'grafana-irm-app.alert-groups:write';

function on(version: string, declare: Declare = () => {}, catalog?: string) {
  const { grafana, stack } = newInstance({ version, catalog });
  declare(grafana, stack);
  const access = Access.of(grafana);
  const answer = (principal: any, action: any, scope?: string): string => {
    const { allowed, proven, undecided } = access.check(principal, action, scope);
    return undecided ? 'undecided' : `${proven ? '' : 'probably '}${allowed ? 'allowed' : 'denied'}`;
  };
  return { grafana, access, answer };
}

function pulled(grafanaVersion: string): string {
  const roles = [
    { name: 'basic:editor', uid: 'basic_editor', permissions: [{ action: IRM_WRITE, scope: '' }] },
    { name: 'basic:admin', uid: 'basic_admin', permissions: [] },
  ];
  const actions = [IRM_WRITE, 'plugins:install'].map((action) => ({ action, scopes: [] }));
  return scratchFile(formatCatalogFile({ grafanaVersion, actions, roles }), 'catalog.json');
}

test.each([
  // The default grants on policy trees and contact points
  ['13.3', 'basic:Editor', `${TREES}:update`, DEFAULT_TREE, 'probably allowed'],
  ['13.0', 'basic:Editor', `${TREES}:update`, undefined, 'probably allowed'],
  ['13.3', 'basic:Viewer', `${TREES}:get`, `${TREES}:uid:payments`, 'probably allowed'],
  ['13.3', 'basic:Viewer', `${TREES}:update`, DEFAULT_TREE, 'probably denied'],
  ['13.3', 'basic:Editor', `${TREES}:set_permissions`, DEFAULT_TREE, 'probably denied'],
  ['13.3', 'basic:Editor', `${TREES}:update`, `${TREES}:*`, 'denied'],
  ['13.3', 'basic:Admin', `${TREES}:update`, DEFAULT_TREE, 'allowed'],
  ['11.0', 'basic:Viewer', 'alert.notifications.receivers:read', PAGER, 'allowed'],
  // Plugins' defaults and Cloud's Admin
  ['cloud', 'basic:Editor', IRM_WRITE, undefined, 'undecided'],
  ['12.4', 'basic:Viewer', 'acme-app.things:read', undefined, 'undecided'],
  ['cloud', 'basic:None', IRM_WRITE, undefined, 'denied'],
  ['cloud', 'basic:Admin', 'roles:write', 'permissions:type:delegate', 'undecided'],
  ['cloud', 'basic:Admin', 'users:create', undefined, 'probably denied'],
  ['cloud', 'basic:Editor', 'users:create', undefined, 'denied'],
  ['13.3', 'basic:Admin', 'users:create', undefined, 'denied'],
  ['13.3', 'basic:Admin', 'settings:read', undefined, 'probably denied'],
  // Versions
  ['15.0', 'basic:Editor', 'datasources:explore', undefined, 'probably allowed'],
  ['15.0', 'basic:Viewer', 'datasources:explore', undefined, 'probably denied'],
  ['11.5', 'basic:Editor', 'datasources:explore', undefined, 'allowed'],
  ['11.3', 'basic:Editor', 'datasources:explore', undefined, 'probably allowed'],
  ['12.3', 'basic:Editor', 'playlists:write', undefined, 'denied'],
  ['13.0', 'basic:Editor', 'alert.notifications:write', undefined, 'probably denied'],
  ['13.3', 'basic:Editor', 'alert.notifications:write', undefined, 'denied'],
  ['12.2', 'basic:Editor', 'secret.securevalues:create', undefined, 'probably allowed'],
  ['11.6', 'basic:Admin', 'alert.notifications.receivers.protected:write', 'receivers:*', 'probably denied'],
  ['11.6.2', 'basic:Admin', 'alert.notifications.receivers.protected:write', 'receivers:*', 'denied'],
])('on %s, %s with %s on %s is %s', (version, principal, action, scope, expected) => {
  expect(on(version).answer(principal, action, scope)).toBe(expected);
});

describe('default grants', () => {
  test("a contact point's own grant outlasts the basic role's permission", () => {
    const action = 'alert.notifications.receivers:read';
    const remove = [{ action, scope: 'receivers:*' }] as const;
    const { answer } = on('13.3', (g) => new BasicRole(g, 'V', { role: 'Viewer', remove }));
    expect(answer('basic:Viewer', action, PAGER)).toBe('probably allowed');
    expect(answer('basic:Viewer', action)).toBe('probably denied');
    expect(answer('basic:Viewer', action, 'receivers:*')).toBe('denied');
  });

  test('they reach those who have the basic role, in every kind of question', () => {
    const { grafana, access, answer } = on('13.3', (g) => {
      new ServiceAccount(g, 'ci', { name: 'ci', role: 'Editor' });
      new Team(g, 'sre', { name: 'sre' });
    });
    const update = `${TREES}:update`;
    expect(answer('service-account:ci', update, DEFAULT_TREE)).toBe('probably allowed');
    expect(answer('team:sre', update, DEFAULT_TREE)).toBe('probably denied');
    expect(access.whoCan(update, DEFAULT_TREE).principals.map(({ principal }) => principal)).toEqual([
      'basic:Admin',
      'basic:Editor',
      'service-account:ci',
    ]);
    expect(grafana).not.toAllowOnly(['basic:Admin'], update, DEFAULT_TREE);
    expect(grafana).toAllowOnly(['basic:Admin', 'basic:Editor'], update, DEFAULT_TREE);
  });
});

describe("plugins' defaults", () => {
  test('come with the advice to pull, and leave "who can" undecided', () => {
    const { access } = on('cloud');
    expect(access.check('basic:Editor', IRM_WRITE).unseen.join()).toContain('grafana-rbac pull');
    expect(access.whoCan(IRM_WRITE).undecided).toBe(true);
  });

  test('reach whoever has or may have a basic role, and no team', () => {
    const { answer } = on('cloud', (g) => {
      new ServiceAccount(g, 'ci', { name: 'ci', role: 'Viewer' });
      new Team(g, 'sre', { name: 'sre', members: [User.fromEmail(g, 'a@example.com')] });
    });
    const principals = ['service-account:ci', 'user:a@example.com', 'team:sre'];
    expect(principals.map((who) => answer(who, IRM_WRITE))).toEqual(['undecided', 'probably denied', 'denied']);
  });

  test('are settled for the role that removes the action', () => {
    const { answer } = on('cloud', (g) => new BasicRole(g, 'E', { role: 'Editor', remove: [{ action: IRM_WRITE }] }));
    expect([answer('basic:Editor', IRM_WRITE), answer('basic:Admin', IRM_WRITE)]).toEqual(['denied', 'undecided']);
  });
});

test.each(['cloud', '15.0'])('a pulled catalog proves the answers on %s', (version) => {
  const { answer } = on(version, undefined, pulled('15.0.0'));
  expect([answer('basic:Editor', IRM_WRITE), answer('basic:Admin', 'plugins:install')]).toEqual(['allowed', 'denied']);
});

test.each([
  ['cloud', true],
  ['13.3', false],
])('the report on %s says that Admin may hold more: %s', async (version, isSaid) => {
  const out = scratchFile('', 'report.html');
  const declare: Declare = (g) => new Team(g, 'sre', { name: 'sre' });
  expect((await cli('report', synthesized(declare, { version }), '--out', out)).code).toBe(0);
  expect(readFileSync(out, 'utf8').includes('gives Admin more than is published')).toBe(isSaid);
});

test('a custom role proves what a doubtful default also gives, except on a newer version', () => {
  const declare: Declare = (g) =>
    new CustomRole(g, 'R', { name: 'custom:r', permissions: [{ action: 'datasources:explore' }] }).assignTo(
      new ServiceAccount(g, 'ci', { name: 'ci', role: 'Editor' }),
    );
  expect(on('11.3', declare).answer('service-account:ci', 'datasources:explore')).toBe('allowed');
  expect(on('15.0', declare).answer('service-account:ci', 'datasources:explore')).toBe('probably allowed');
});
