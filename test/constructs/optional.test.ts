import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { TerraformOutput, TerraformResource, TerraformStack, TerraformVariable, Testing } from 'cdktf';
import {
  AlertingFolderRole,
  BasicRole,
  CustomRole,
  DataSource,
  FixedRole,
  Folder,
  Organization,
  ServiceAccount,
  Team,
  User,
} from 'cdktf-grafana-rbac';
import { describe, expect, test } from 'vitest';
import { cli, newInstance, reviewOf, synth, synthesized, type Declare } from '../helpers';

const estate =
  (optional: boolean, holding = true): Declare =>
  (grafana) => {
    const sre = Team.fromName(grafana, 'sre "${x}",\n', { optional, renamedFrom: 'ops' });
    const ann = User.fromEmail(grafana, 'ann@example.com', { optional });
    const ci = ServiceAccount.fromName(grafana, 'ci', { optional });
    const pay = new Team(grafana, 'Pay', { name: 'pay', members: holding ? [ann] : [] });
    const all = [pay, Team.fromId(grafana, 7), ...(holding ? [sre, ann, ci] : [])];
    FixedRole.fromName(grafana, 'fixed:reports:reader').adoptHolders(...all);
    const folder = Folder.fromUid(grafana, 'closed', { optional, private: true, parent: null }).grant('Edit', ...all);
    Folder.fromUid(grafana, 'shared', { optional }).grant('View', ...all);
    const ledger = DataSource.fromName(grafana, 'Ledger', { optional, private: true }).grant('Query', ...all);
    new AlertingFolderRole(grafana, 'Alerts', { folder, access: 'edit', dataSources: [ledger] }).assignTo(...all);
    new CustomRole(grafana, 'Role', {
      name: 'custom:role',
      permissions: [
        { action: 'teams:read', scope: sre.scope },
        { action: 'serviceaccounts:read', scope: ci.scope },
      ],
    }).assignTo(pay);
  };

describe.each([false, true])('with legacyProvider %s, the commands read an optional reference', (legacyProvider) => {
  const output = (...args: Parameters<typeof estate>) => synthesized(estate(...args), { legacyProvider });

  test('as the same access', async () => {
    const [required, optional] = [output(false), output(true)];
    expect((await cli('show', optional, '--verbose')).stdout).toBe((await cli('show', required, '--verbose')).stdout);
    for (const sides of [
      [required, optional],
      [optional, required],
    ])
      expect(await reviewOf(...sides)).toMatchObject({ changed: false, unclear: [], notes: [] });
  });

  test('with all that it gains', async () => {
    const { gains, unclear } = await reviewOf(output(true, false), output(true));
    expect(unclear).toEqual([]);
    expect(Object.keys(gains)).toHaveLength(3);
    for (const gained of Object.values(gains))
      expect(gained).toEqual(
        expect.arrayContaining(['reports:read reports:*', 'alert.rules:write folders:uid:closed']),
      );
  });
});

test.each([
  ['another condition', (text: string) => text.replaceAll('? 1 : 0', '&& false ? 1 : 0')],
  [
    'a default that skips somebody',
    (text: string) => text.replace('"default": []', '"default": ["grafana/user:ann@example.com"]'),
  ],
])('an output with %s is not taken for ours', async (_, edit) => {
  const earlier = synthesized(estate(true));
  const path = join(earlier, 'stacks/prod/cdk.tf.json');
  writeFileSync(path, edit(readFileSync(path, 'utf8').replace(/\[\s+\]/g, '[]')));
  const { code } = await cli('review', earlier, synthesized(estate(true)), '--fail-on', 'widening');
  expect(code).toBe(1);
});

test('a missing user is named with its instance and organization', () => {
  const { json } = synth((grafana) => {
    for (const scope of [grafana, Organization.fromId(grafana, 2)]) User.fromEmail(scope, 'a@b.c', { optional: true });
  });
  expect(Object.values<any>(json.data.grafana_organization_user).map(({ count }) => count)).toEqual([
    '${!contains(var.grafana_rbac_missing, "grafana/user:a@b.c") ? 1 : 0}',
    '${!contains(var.grafana_rbac_missing, "grafana/org2/user:a@b.c") ? 1 : 0}',
  ]);
});

test('a reference to what the instance owns is never skipped', () => {
  const { text } = synth((grafana) => {
    new ServiceAccount(grafana, 'Ci', { name: 'ci' });
    new Folder(grafana, 'Folder', { uid: 'f', title: 'F' });
    const ci = ServiceAccount.fromName(grafana, 'ci', { optional: true });
    Folder.fromUid(grafana, 'f', { optional: true }).grant('View', ci);
  });
  expect(text).not.toMatch(/"count"|\[0\]/);
});

test.each<[string, Declare]>([
  [
    'It is the parent of prod/grafana/Child',
    (grafana) =>
      new Folder(grafana, 'Child', { uid: 'c', title: 'C', parent: Folder.fromUid(grafana, 'p', { optional: true }) }),
  ],
  [
    'prod/grafana/Viewer needs its id',
    (grafana) => {
      const { scope } = Team.fromName(grafana, 'sre', { optional: true });
      new BasicRole(grafana, 'Viewer', { role: 'Viewer', add: [{ action: 'teams:read', scope }] });
    },
  ],
  [
    'An optional reference cannot be a token',
    (grafana, stack) =>
      Team.fromName(grafana, new TerraformVariable(stack, 'name', {}).stringValue, { optional: true }),
  ],
  ['"optional" must be true or false', (grafana) => User.fromEmail(grafana, 'a@b.c', { optional: 'yes' as any })],
  ['Did you mean "optional"?', (grafana) => ServiceAccount.fromName(grafana, 'sre', { optinal: true } as any)],
  [
    'The team sre is renamed',
    (grafana) => [new Team(grafana, 'Sre', { name: 'sre' }), Team.fromName(grafana, 'ops', { renamedFrom: 'sre' })],
  ],
])('synthesis refuses: %s', (message, declare) => {
  expect(() => synth(declare)).toThrow(message);
});

describe('securedUid', () => {
  const withRules =
    (uidOf: (folder: Folder) => string): Declare =>
    (grafana, stack) => {
      const folder = new Folder(grafana, 'Folder', { uid: 'f', title: 'F', private: true });
      const rules = new TerraformResource(stack, 'rules', {
        terraformResourceType: 'grafana_rule_group',
        provider: grafana.provider,
      });
      rules.addOverride('folder_uid', uidOf(folder));
    };

  test('is read as the uid', async () => {
    const [plain, secured] = [
      synthesized(withRules(({ uid }) => uid)),
      synthesized(withRules((each) => each.securedUid)),
    ];
    expect(await reviewOf(plain, secured)).toMatchObject({ changed: false, unclear: [] });
    expect(await cli('show', secured, '--verbose')).toEqual(await cli('show', plain, '--verbose'));
  });

  test('reaches another stack through an output', () => {
    const { app, stack, grafana } = newInstance();
    const folder = new Folder(grafana, 'Folder', { uid: 'f', title: 'F', private: true });
    const other = new TerraformStack(app, 'dashboards');
    new TerraformOutput(other, 'uid', { value: folder.securedUid });
    app.synth();
    const { output, locals } = JSON.parse(Testing.synth(stack));
    expect(Object.values<any>(output).map(({ value }) => value)).toEqual(['${local.grafana_f__secured_uid}']);
    expect(locals.grafana_f__secured_uid).toContain('grafana_folder_permission.grafana_f');
    expect(other.dependsOn(stack)).toBe(true);
  });
});

test.each([false, true])('with optional %s, a looked-up id reaches another stack through an output', (optional) => {
  const { app, grafana } = newInstance();
  const other = new TerraformStack(app, 'dashboards');
  new TerraformOutput(other, 'uid', { value: DataSource.fromName(grafana, 'Ledger', { optional }).uid });
  new TerraformOutput(other, 'id', { value: Team.fromName(grafana, 'sre', { optional }).id });
  app.synth();
  const { output } = JSON.parse(readFileSync(join(app.outdir, 'stacks/dashboards/cdk.tf.json'), 'utf8'));
  for (const { value } of [output.uid, output.id]) expect(value).toMatch(/^\$\{data\.terraform_remote_state\./);
});

test('two team ids that cdktf would pass through one output are refused', () => {
  const { app, stack, grafana } = newInstance();
  const ids = ['支払い', '検索'].map((name) => Team.fromName(grafana, name).id);
  new TerraformOutput(stack, 'ids', { value: ids });
  expect(Testing.synth(stack)).toContain('検索');
  new TerraformOutput(new TerraformStack(app, 'dashboards'), 'ids', { value: ids });
  expect(() => app.synth()).toThrow('would reach another stack through one output');
});
