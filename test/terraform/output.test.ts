import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import {
  Aspects,
  TerraformOutput,
  TerraformProvider,
  TerraformResource,
  TerraformStack,
  TerraformVariable,
  Testing,
} from 'cdktf';
import {
  AlertingFolderRole,
  CustomRole,
  DataSource,
  FixedRole,
  Folder,
  GrafanaInstance,
  Organization,
  ServiceAccount,
  Team,
} from 'cdktf-grafana-rbac';
import { Construct } from 'constructs';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { fromTemplate, toTemplate } from '../../src/model/template';
import { unknownValue } from '../../src/support/unknown';
import { derivedRoleUid, terraformName } from '../../src/terraform/names';
import { newInstance, synth } from '../helpers';

const bodies = (json: any, type: string, mode = 'resource'): any[] => Object.values(json[mode]?.[type] ?? {});
const awkward = fc.string({ unit: fc.constantFrom(...'aAb_- :é支$%{}"\\1'), maxLength: 6 });

test('the order and grouping of the code never show in the output', { tags: 'slow' }, () => {
  const steps: ((scope: Construct) => unknown)[] = [
    (scope) => new Team(scope, 'Team', { name: 'owned' }),
    (scope) =>
      FixedRole.fromName(scope, 'fixed:teams:read').assignTo(Team.fromName(scope, 'b'), Team.fromName(scope, 'owned')),
    (scope) =>
      FixedRole.fromName(scope, 'fixed:teams:read').assignTo(
        ServiceAccount.fromName(scope, 'a'),
        Team.fromName(scope, 'b'),
      ),
    (scope) =>
      new CustomRole(scope, 'Role', {
        name: 'r',
        permissions: [{ action: 'teams:read', scope: Team.fromName(scope, 'owned').scope }],
      }),
    (scope) => new Folder(scope, 'Folder', { uid: 'f', title: 'F', private: true }),
    (scope) => Folder.fromUid(scope, 'f').grant('View', Team.fromName(scope, 'b')),
    (scope) =>
      DataSource.fromName(scope, 'Mimir')
        .grant('Query', Team.fromName(scope, 'c'))
        .acknowledge({ rule: 'query-data-source', holder: Team.fromName(scope, 'c'), reason: 'r' }),
    (scope) => Team.fromName(Organization.fromId(scope, 2), 'b'),
    (scope) => new GrafanaInstance(scope, 'a', { url: 'https://a.example.com', version: 'cloud' }),
    (scope) => new GrafanaInstance(scope, 'z', { url: 'https://z.example.com', version: '12.4' }),
  ];
  const expected = synth((grafana) => steps.forEach((step) => step(grafana))).text;
  fc.assert(
    fc.property(fc.shuffledSubarray(steps, { minLength: steps.length }), (order) => {
      expect(
        synth((grafana) => order.forEach((step, index) => step(new Construct(grafana, `Group${index}`)))).text,
      ).toBe(expected);
    }),
    { seed: 1, numRuns: 30 },
  );
});

test('different identities get different, valid names and uids', () => {
  const identities = fc.uniqueArray(fc.array(awkward, { minLength: 1, maxLength: 3 }), {
    selector: (parts) => JSON.stringify(parts),
    minLength: 50,
    maxLength: 200,
  });
  fc.assert(
    fc.property(identities, (all) => {
      const names = all.map(terraformName);
      expect(new Set(names).size).toBe(all.length);
      for (const name of names) expect(name).toMatch(/^[A-Za-z_][\w-]*$/);
      for (const parts of all) expect(derivedRoleUid(1, parts.join('').repeat(9))).toMatch(/^[\w-]{1,40}$/);
    }),
    { seed: 2 },
  );
});

test.each([
  ['${a}', '$${a}'],
  ['%{ if }', '%%{ if }'],
  ['$${a}', '$$${a}'],
  ['$ $$ % {}', '$ $$ % {}'],
  [`$${unknownValue('var.a')}`, '${"$"}${var.a}'],
])('%j is written as %j', (text, template) => expect(toTemplate(text)).toBe(template));

test('what is written is read back', () => {
  const part = fc.oneof(awkward, fc.constantFrom('var.a', 'f("}", { a = "${b}" })').map(unknownValue));
  fc.assert(
    fc.property(fc.array(part), (parts) => void expect(fromTemplate(toTemplate(parts.join('')))).toBe(parts.join(''))),
    { seed: 3, numRuns: 2000 },
  );
});

test('an owned role has one whole list, a shared role has items, and a grant made twice is there once', () => {
  const { json } = synth((grafana) => {
    const teams = ['a', 'b', 'a'].map((name) => Team.fromName(grafana, name));
    new CustomRole(grafana, 'Role', { name: 'r', permissions: [{ action: 'orgs:read' }] }).assignTo(...teams);
    FixedRole.fromName(grafana, 'fixed:teams:read')
      .assignTo(...teams)
      .assignTo(...teams);
    FixedRole.fromName(Organization.fromId(grafana, 2), 'fixed:teams:read').assignTo(
      Team.fromName(Organization.fromId(grafana, 2), 'a'),
    );
    Folder.fromUid(grafana, 'f').grant('View', ...teams);
  });
  expect(bodies(json, 'grafana_role_assignment').map(({ teams }) => teams.length)).toEqual([2]);
  expect(bodies(json, 'grafana_role_assignment_item').map(({ org_id }) => org_id)).toEqual([undefined, undefined, '2']);
  expect(bodies(json, 'grafana_folder_permission_item')).toHaveLength(2);
  expect(bodies(json, 'grafana_role', 'data')).toEqual([{ name: 'fixed:teams:read', provider: 'grafana.grafana' }]);
  expect(bodies(json, 'grafana_teams', 'data').map(({ org_id }) => org_id)).toEqual([undefined, '2']);
  expect(json.terraform.required_providers.grafana).toEqual({ source: 'grafana/grafana', version: '>= 4.42.0, < 5' });
});

test("a team's lists are left alone unless given", () => {
  const { json } = synth((grafana) => [
    new Team(grafana, 'A', { name: 'a' }),
    new Team(grafana, 'B', { name: 'b', members: [], externalGroups: [] }),
  ]);
  expect(bodies(json, 'grafana_team').map(({ members, admins }) => [members, admins])).toEqual([
    [undefined, undefined],
    [[], undefined],
  ]);
  expect(bodies(json, 'grafana_team_external_group').map(({ groups }) => groups)).toEqual([[]]);
});

test('the legacy provider counts versions up, and looks each team up', () => {
  const { json } = synth(
    (grafana) => new CustomRole(grafana, 'Role', { name: 'r' }).assignTo(Team.fromName(grafana, 'a')),
    { version: '10.4', legacyProvider: true },
  );
  expect(json.terraform.required_providers.grafana.version).toBe('4.33.0');
  expect(bodies(json, 'grafana_role')[0].auto_increment_version).toBe(true);
  expect(Object.keys(json.data)).toEqual(['grafana_team']);
});

test("users' own provider and resources can be passed in", () => {
  class Generated extends TerraformProvider {}
  const stack = new TerraformStack(Testing.app(), 'prod');
  const provider = new Generated(stack, 'provider', {
    terraformResourceType: 'grafana',
    terraformProviderSource: 'grafana/grafana',
  });
  const own = (type: string) =>
    new TerraformResource(stack, `own_${type}`, { terraformResourceType: `grafana_${type}` });
  const grafana = new GrafanaInstance(stack, 'grafana', { version: '13.0', provider });
  const folder = Folder.fromUid(grafana, own('folder').getStringAttribute('uid'));
  const team = Team.fromId(grafana, own('team').getNumberAttribute('team_id'), 'theirs');
  new AlertingFolderRole(grafana, 'Role', { folder, access: 'read', name: 'r' }).assignTo(
    team,
    Team.fromId(grafana, '1:7'),
  );

  const json = JSON.parse(Testing.synth(stack, true));
  expect(json.provider.grafana).toEqual([{}]);
  expect(bodies(json, 'grafana_role')[0]).toMatchObject({
    provider: 'grafana',
    permissions: [{ scope: 'folders:uid:${grafana_folder.own_folder.uid}' }, {}],
  });
  expect(bodies(json, 'grafana_role_assignment')[0].teams).toEqual([
    '7',
    '${regex("[0-9]+$", grafana_team.own_team.team_id)}',
  ]);
  expect(json.data).toBeUndefined();
});

test('tokens cross stacks, in both directions', () => {
  const { app, stack, grafana } = newInstance();
  const other = new TerraformStack(app, 'other');
  new CustomRole(grafana, 'Role', { name: 'r', description: new TerraformVariable(other, 'text', {}).stringValue });
  new TerraformOutput(new TerraformStack(app, 'reader'), 'id', { value: new Team(grafana, 'Team', { name: 'a' }).id });
  app.synth();
  const read = (name: string) => JSON.parse(readFileSync(join(app.outdir, 'stacks', name, 'cdk.tf.json'), 'utf8'));
  expect(bodies(read('prod'), 'grafana_role')[0].description).toMatch(/^\$\{data\.terraform_remote_state\./);
  expect(Object.values(read('prod').output)).toMatchObject([{ value: '${grafana_team.grafana_a.team_id}' }]);
  expect(stack.dependencies).toEqual([other]);
});

test('what an aspect declares is checked and written', () => {
  const { app, stack, grafana } = newInstance();
  Aspects.of(stack).add({
    visit: (node) => void (node instanceof Folder && node.grant('Admin', Team.fromName(grafana, 'sre'))),
  });
  new Folder(grafana, 'Folder', { uid: 'f', title: 'F', private: true });
  app.synth();
  expect(readFileSync(join(app.outdir, 'stacks/prod/cdk.tf.json'), 'utf8')).toContain('"permission": "Admin"');
  expect(readFileSync(join(app.outdir, 'manifest.json'), 'utf8')).toContain('change-resource-permissions');
});

test('overrides reach the raw resource and the provider', () => {
  const { json } = synth((grafana) => {
    new Folder(grafana, 'Folder', { uid: 'f', title: 'F' }).resource.addOverride('lifecycle.prevent_destroy', true);
    grafana.provider.addOverride('retries', 10);
  });
  expect(bodies(json, 'grafana_folder')[0]).toMatchObject({
    prevent_destroy_if_not_empty: true,
    lifecycle: { prevent_destroy: true },
  });
  expect(json.provider.grafana[0].retries).toBe(10);
});

test('HCL output is refused rather than written without its safety blocks', () => {
  expect(() => Testing.synthHcl(newInstance().stack)).toThrow('Synthesize without --hcl');
});
