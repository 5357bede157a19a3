import { createRequire } from 'node:module';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { TerraformVariable } from 'cdktf';
import {
  Folder,
  signInRoleSettings,
  Team,
  type CanOutput,
  type ReportOutput,
  type ShowOutput,
} from 'cdktf-grafana-rbac';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { cli, jsonOf, linesOf, reviewOf, scratchDirectory, synthesized } from '../helpers';
import { raw } from './review/raw';

// The expected roles follow Grafana's OAuth connectors and its mapper of organizations.

const { search } = createRequire(__filename)('@jmespath-community/jmespath');
const clause = (group: string, role: string) => `contains(groups[*], '${group}') && '${role}'`;
const path = (...parts: string[]) => ({ role_attribute_path: parts.join(' || ') });

function output(settings: object | object[], provider_name = 'generic_oauth') {
  return synthesized((grafana) => {
    const staff = new Folder(grafana, 'Staff', { uid: 'staff', title: 'Staff', private: true });
    staff.grant('Edit', 'Editor').grant('View', new Team(grafana, 'Ops', { name: 'ops', externalGroups: ['ops'] }));
    for (const [index, each] of [settings].flat().entries())
      raw(grafana, `grafana_sso_settings.login${index || ''}`, {
        provider_name,
        oauth2_settings: { client_id: 'id', client_secret: 'hush', org_attribute_path: 'groups', ...each },
      });
  });
}

/** The basic role of each principal that has one, by organization. */
async function rolesUnder(settings: object, provider?: string) {
  const { instances } = await jsonOf<ShowOutput>('show', output(settings, provider));
  return Object.fromEntries(
    instances.flatMap(({ instance, principals }: any) =>
      principals.flatMap(({ principal, basicRole, grafanaAdmin }: any) => {
        const key = `${/organization (.*)/.exec(instance)?.[1] ?? 1} ${principal.replace(/^group:|^sign-in:.*/, '') || '*'}`;
        return basicRole ? [[key, grafanaAdmin ? 'GrafanaAdmin' : basicRole]] : [];
      }),
    ),
  );
}

const between = (before: object, after: object, ...flags: string[]) =>
  reviewOf(output(before), output(after), ...flags);

describe('signInRoleSettings', () => {
  const options = { groupsClaim: 'groups', roles: { Editor: ['eng', "o'hara"], Admin: ['admin'] } } as const;
  const roleFor = (token: object, more: object = {}) => {
    const { role_attribute_path } = signInRoleSettings({ ...options, otherwise: 'Viewer', ...more });
    try {
      return search(token, role_attribute_path) || 'no role';
    } catch {
      return 'no role';
    }
  };

  test.each([
    [{ groups: ['eng', 'admin'] }, 'Admin'],
    [{ groups: ['not-admin', 'admins', 'eng'] }, 'Editor'],
    [{ groups: ["o'hara"] }, 'Editor'],
    [{ groups: ['ohara', 'Admin'] }, 'Viewer'],
    [{ groups: [] }, 'Viewer'],
    [{ groups: 'not-admin' }, 'no role'],
    [{ groups: 'admin' }, 'no role'],
    [{}, 'no role'],
  ])('gives %j %s', (token, role) => expect(roleFor(token)).toBe(role));

  test('refuses the others by giving no role, and reads nested and URL claims', () => {
    expect(roleFor({ groups: ['x'] }, { otherwise: 'refuse' })).toBe('no role');
    expect(roleFor({ realm: { 'my-roles': ['eng'] } }, { groupsClaim: 'realm.my-roles' })).toBe('Editor');
    expect(roleFor({ 'https://a.example/g': ['eng'] }, { groupsClaim: 'https://a.example/g' })).toBe('Editor');
    const strict = (otherwise: any) => signInRoleSettings({ ...options, otherwise }).role_attribute_strict;
    expect(['refuse', 'None', 'Viewer'].map(strict)).toEqual([true, true, false]);
  });

  test('any name matches itself and nothing else, and holds nothing that Terraform or grafana.ini acts on', () => {
    const name = fc.oneof(fc.string({ unit: 'binary' }), fc.string({ unit: fc.constantFrom(...'\'"`\\${}#;|& a') }));
    fc.assert(
      fc.property(
        name.filter((each) => each.trim() !== '' && !each.includes('TfToken')),
        (group) => {
          const roles = { Admin: [group] };
          expect([[group], [`${group}x`]].map((groups) => roleFor({ groups }, { roles }))).toEqual(['Admin', 'Viewer']);
          expect(signInRoleSettings({ ...options, roles, otherwise: 'Viewer' }).role_attribute_path).not.toMatch(
            /[$#;{%\n]/,
          );
        },
      ),
    );
  });

  test.each([
    [{ roles: { GrafanaAdmin: ['a'] } }, 'take over the whole server'],
    [{ otherwise: 'GrafanaAdmin' }, 'take over the whole server'],
    [{ otherwise: undefined }, '"otherwise" must be'],
    [{ roles: { editor: ['a'] } }, '"editor" is not a basic role'],
    [{ roles: { Editor: 'a' } }, 'must be a list'],
    [{ roles: { Editor: [''] } }, 'not empty'],
    [{ roles: {} }, 'names no group'],
    [{ groupsClaim: 'a..b' }, 'empty part'],
    [{ groupClaim: 'a' }, 'Did you mean "groupsClaim"'],
  ])('refuses %j', (more, message) =>
    expect(() => signInRoleSettings({ ...options, otherwise: 'Viewer', ...more } as any)).toThrow(message),
  );

  test('refuses a token, and what it writes is understood', async () => {
    synthesized((_, stack) => {
      const roles = { Admin: [new TerraformVariable(stack, 'group', {}).stringValue] };
      expect(() => signInRoleSettings({ ...options, roles, otherwise: 'Viewer' })).toThrow('holds a token');
    });
    expect(await rolesUnder(signInRoleSettings({ ...options, otherwise: 'refuse' }))).toEqual({
      '1 admin': 'Admin',
      '1 eng': 'Editor',
      "1 o'hara": 'Editor',
    });
  });
});

// prettier-ignore
test.each<[object, object]>([
  [{}, { '1 *': 'Viewer' }],
  [{ role_attribute_strict: true }, {}],
  [path("'editor'"), { '1 *': 'Editor' }],
  [path("'GrafanaAdmin'"), { '1 *': 'Admin' }],
  [{ ...path("'GrafanaAdmin'"), allow_assign_grafana_admin: true }, { '1 *': 'GrafanaAdmin' }],
  [{ ...path("'Admin'"), skip_org_role_sync: true }, {}],
  [{ ...path("'Admin'"), enabled: false }, {}],
  [path(clause('a', 'Viewer'), clause('a', 'Admin'), "'None'"), { '1 *': 'None', '1 a': 'Viewer' }],
  [path("contains(roles[*], 'a') && 'Editor'", "'None'"), { '1 *': 'Viewer', '1 a': 'Editor' }],
  [path("(contains(groups, 'a') || email == 'x@example.com') && 'Admin'"), { '1 *': 'Viewer', '1 a': 'Admin', '1 user:x@example.com': 'Admin' }],
  [{ org_mapping: 'a:2:Editor, b:2 c:2:admin' }, { '1 *': 'Viewer', '2 a': 'Editor', '2 b': 'Viewer', '2 c': 'Viewer' }],
  [{ org_mapping: 'a:2:Admin a:2:None' }, { '1 *': 'Viewer', '2 a': 'None' }],
  [{ org_mapping: '["my\\\\:team x:Acme Inc:Editor", "*:Main Org.:None"]' }, { '1 *': 'None', '1 my:team x': 'None', 'Acme Inc my:team x': 'Editor' }],
  [{ org_mapping: 'a:*:Editor b:2:Viewer', role_attribute_strict: true }, { '1 a': 'Editor', '2 a': 'Editor', '2 b': 'Viewer' }],
  [{ org_mapping: 'a:2:Editor b:2', role_attribute_strict: true }, {}],
  [{ org_mapping: 'a:2:Viewer', ...path("'Editor'") }, { '1 *': 'Editor', '2 a': 'Editor' }],
])('%j gives %j', async (settings, roles) => expect(await rolesUnder(settings)).toEqual(roles));

test.each([
  'role',
  "contains(email, '@example.com') && 'Admin'",
  "contains(groups[*], 'a') && contains(groups[*], 'b') && 'Admin'",
  "contains(groups[*], 'a') && 'Admin' || contains(roles[*], 'a') && 'Editor'",
  "contains(groups[*], 'a') && 'Boss'",
  "contains(groups[*], 'a'",
  '('.repeat(50_000),
])('another shape is not understood: %#', async (role_attribute_path) => {
  const review = await between(path("'Editor'"), { role_attribute_path });
  expect(review).toMatchObject({ severity: 'high', changes: [], unclear: [{ address: 'grafana_sso_settings.login' }] });
  const { stdout } = await cli('who-can', 'view-dashboards', 'staff', '--dir', output({ role_attribute_path }));
  expect(stdout).toContain('The effect of grafana_sso_settings.login on access is not understood');
});

test('Entra ignores the path, so it gives no answer', async () =>
  expect(await rolesUnder(path("'Editor'"), 'azuread')).toEqual({}));

describe('a review', () => {
  const usual = path(clause('eng', 'Editor'), "'Viewer'");

  test('passes a new name, a new secret and another spelling', async () => {
    const respelt = path('contains(groups[*], `"eng"`) && \'editor\'', "'Viewer'");
    expect(await between(usual, { ...respelt, name: 'Login', client_secret: 'hush2' })).toMatchObject({
      changed: false,
    });
  });

  test('calls everybody a server admin critical, and prints no secret', async () => {
    const outputs = [{ skip_org_role_sync: true }, { ...path("'GrafanaAdmin'"), allow_assign_grafana_admin: true }].map(
      (each) => output(each),
    );
    const { code, stdout } = await cli('review', ...outputs, '--fail-on', 'critical', '--verbose');
    expect([code, stdout]).toEqual([
      1,
      expect.stringContaining('everybody who signs in with generic_oauth becomes Grafana Admin'),
    ]);
    expect(stdout).not.toContain('hush');
    expect((await cli('review', ...outputs, '--fail-on', 'high', '--accept', 'grafana_sso_settings.login')).code).toBe(
      0,
    );
  });

  test('starts a group that is newly named from what everybody had', async () => {
    const review = await between(usual, path(clause('sales', 'Editor'), "'Viewer'"));
    expect(review.unclear).toEqual([]);
    expect(linesOf(review, 'widens').join()).toContain('group sales goes from Viewer to Editor');
    expect(linesOf(review, 'narrows').join()).toContain('group eng goes from Editor to Viewer');
    expect(review.gains['group:sales']).toContain('dashboards:write folders:uid:staff');
  });

  test('names the organization, and says that the path can raise its role', async () => {
    const admins = { ...path(clause('root', 'GrafanaAdmin')), role_attribute_strict: true };
    const review = await between(admins, { ...admins, org_mapping: 'north-view:2:Viewer' });
    expect(review.changes).toContainEqual(
      expect.objectContaining({
        instance: expect.stringContaining('organization 2'),
        text: expect.stringContaining('group north-view gets basic role Viewer'),
      }),
    );
    expect(JSON.stringify(review.notes)).toContain('whoever gets a higher role from role_attribute_path');
  });

  test.each([
    [
      path(clause('temps', 'Viewer'), clause('eng', 'Editor')),
      path(clause('eng', 'Editor'), clause('temps', 'Viewer')),
      'in both',
    ],
    [usual, path("contains(info.groups[*], 'eng') && 'Editor'", "'Viewer'"), 'another claim'],
    [{ enabled: false, skip_org_role_sync: true }, { enabled: true, skip_org_role_sync: true }, 'lets people sign in'],
    [{ ...usual, allowed_groups: 'eng' }, usual, 'allowed_groups'],
  ])('is not silent on a gain that no single group shows: %#', async (before, after, words) =>
    expect((await between(before, after)).unclear).toMatchObject([{ text: expect.stringContaining(words) }]),
  );

  test('claims no loss where roles are left alone, and says that two blocks undo each other', async () => {
    const left = await between(usual, { ...usual, skip_org_role_sync: true });
    expect(left).toMatchObject({ changes: [], notes: [{ text: expect.stringContaining('Everybody keeps theirs') }] });
    expect(JSON.stringify((await between([usual, usual], [usual, path("'Editor'")])).notes)).toContain(
      'undo each other',
    );
  });
});

test('groups are in can, who-can and the report, and one that is Admin is a finding', async () => {
  const dir = output(path(clause('root', 'Admin'), clause('eng', 'Editor'), "'None'"));
  const can = async (who: string) =>
    (await jsonOf<CanOutput>('can', who, 'edit-dashboards', 'staff', '--dir', dir)).instances[0];
  expect(await can('group:eng')).toMatchObject({ allowed: true, proven: false });
  expect(await can('sign-in:generic_oauth')).toMatchObject({ allowed: false });
  expect((await cli('who-can', 'edit-dashboards', 'staff', '--dir', dir)).stdout).toContain('group eng');
  const out = join(scratchDirectory(), 'access.csv');
  const { instances } = await jsonOf<ReportOutput>('report', dir, '--out', out);
  expect(instances[0].findings).toContainEqual(
    expect.objectContaining({ rule: 'admin-by-sign-in', holder: 'identity-provider group root' }),
  );
  expect(readFileSync(out, 'utf8')).toMatch(/group:eng,folder Staff,folders:uid:staff,edit-dashboards,held/);
});
