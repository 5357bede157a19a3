import { readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { cli, scratchDirectory, scratchFile, synthesized } from '../helpers';
import { plan, resource, unchanged } from '../sources/terraform/plans';

// Plain Terraform, with no constructs. test/e2e/plain-terraform.test.ts asks files that Terraform wrote.

const OBJECTS: Record<string, any> = {
  'grafana_team.ops': { id: '1:7', team_id: 7, name: 'ops', org_id: '1', members: [] },
  'grafana_team.dev': { id: '1:8', team_id: 8, name: 'dev', org_id: '1', members: [] },
  'grafana_folder.cards': { id: '1:cards', uid: 'cards', title: 'Cards', org_id: '1', parent_folder_uid: '' },
  'grafana_folder.lobby': { id: '1:lobby', uid: 'lobby', title: 'Lobby', org_id: '1', parent_folder_uid: '' },
};
const list = (team_id: string) => ({
  id: '1:cards',
  org_id: '1',
  folder_uid: 'cards',
  permissions: [{ team_id, user_id: '0', role: '', permission: 'Edit' }],
});
const LIST = 'grafana_folder_permission.cards';
const stored = Object.entries({ ...OBJECTS, [LIST]: list('7') }).map(([address, values]) => {
  const [type, name] = address.split('.');
  return { address, mode: 'managed', type, name, values };
});
const PROVIDER = 'provider["registry.terraform.io/grafana/grafana"]';
const pulled = (more: any[] = []) => ({
  version: 4,
  lineage: 'x',
  resources: [
    ...stored.map(({ values, ...rest }) => ({ ...rest, provider: PROVIDER, instances: [{ attributes: values }] })),
    ...more,
  ],
});
const file = (json: unknown) => scratchFile(JSON.stringify(json));
const planOf = (...changes: any[]) =>
  plan([...Object.entries(OBJECTS).map(([address, values]) => unchanged(address, values)), ...changes]);
const answer = async (path: string, ...args: string[]) =>
  JSON.parse((await cli(...args, '--dir', path, '--format', 'json')).stdout).instances;
const editors = async (path: string, folder = 'Cards') =>
  (await answer(path, 'who-can', 'edit-dashboards', folder))[0].principals.map(({ principal }: any) => principal);

describe.each([
  ['a pulled state', pulled()],
  [
    'a shown state',
    { format_version: '1.0', values: { root_module: { child_modules: [{ address: 'module.m', resources: stored }] } } },
  ],
  ['a plan with no change', planOf(unchanged(LIST, list('7')))],
])('%s', (_, json) => {
  test('answers who-can, with the default grants of a folder that has no list', async () => {
    expect(await editors(file(json))).toEqual(['basic:Admin', 'team:ops']);
    expect(await editors(file(json), 'Lobby')).toEqual(['basic:Admin', 'basic:Editor']);
    const [editor] = await answer(file(json), 'can', 'basic:Editor', 'edit-dashboards', 'Lobby');
    expect(editor).toMatchObject({ allowed: true, proven: false });
  });

  test('says what it cannot show', async () => {
    const [{ allowed, proven, unseen }] = await answer(
      file(json),
      'can',
      'team:dev',
      'edit-dashboards',
      'cards',
      '--grafana',
      '12.4',
    );
    expect({ allowed, proven }).toEqual({ allowed: false, proven: false });
    expect(unseen.join()).toContain('12.4 Enterprise is assumed');
  });

  test('does not prove what rests on a basic role', async () => {
    const [decision] = await answer(file(json), 'can', 'basic:Editor', 'datasources:explore');
    expect(decision).toMatchObject({
      allowed: true,
      proven: false,
      unseen: [expect.stringContaining('is taken to be that of')],
    });
  });

  test('gives the summary and the report', async () => {
    expect((await cli('show', file(json))).stdout).toMatch(/Cards +team ops +view and edit dashboards/);
    const out = join(scratchDirectory(), 'access.csv');
    await cli('report', file(json), '--out', out);
    expect(readFileSync(out, 'utf8')).toContain('team:ops,folder Cards,folders:uid:cards,edit-dashboards,held');
  });
});

test('a plan is answered for as it is once applied', async () => {
  expect(await editors(file(planOf(resource(LIST, ['update'], list('7'), list('8')))))).toEqual([
    'basic:Admin',
    'team:dev',
  ]);
  expect(await editors(file(planOf(resource(LIST, ['delete'], list('7'), null))))).not.toContain('team:ops');
});

test("another provider's resources may have any form", async () => {
  const legacy = { mode: 'managed', type: 'aws_instance', name: 'old', instances: [{ attributes_flat: {} }] };
  expect(await editors(file(pulled([legacy])))).toEqual(['basic:Admin', 'team:ops']);
});

test('a list that is not known until apply leaves the answer undecided', async () => {
  const open = resource(
    LIST,
    ['update'],
    list('7'),
    { ...list('7'), permissions: undefined },
    { after_unknown: { permissions: true } },
  );
  const [decision] = await answer(file(planOf(open)), 'can', 'team:dev', 'edit-dashboards', 'cards');
  expect(decision).toMatchObject({ allowed: false, undecided: true });
});

test("two providers' teams with one id stay apart, and a sensitive name is not printed", async () => {
  const attributes = { id: '1:7', team_id: 7, name: 'hunter2' };
  const sensitive_attributes = [[{ type: 'get_attr', value: 'name' }]];
  const other = {
    mode: 'managed',
    type: 'grafana_team',
    name: 'other',
    provider: `${PROVIDER}.eu`,
    instances: [{ attributes, sensitive_attributes }],
  };
  const path = file(pulled([other]));
  expect(await editors(path)).toEqual(['basic:Admin', 'team:ops']);
  const { stdout } = await cli('show', path, '--verbose');
  expect(stdout).toContain('provider grafana.eu');
  expect(stdout).not.toContain('hunter2');
});

test.each([
  ['a directory of HCL', () => ['show', dirname(scratchFile('', 'main.tf'))], 'terraform show -json tfplan'],
  [
    'importing a state',
    () => ['import', scratchFile('{}', 'terraform.tfstate')],
    'Leave it out to import from the server',
  ],
  ['an empty state', () => ['show', file({ format_version: '1.0' })], 'has no resource of the Grafana provider'],
  ['a later state format', () => ['show', file({ ...pulled(), version: 5 })], 'not a Terraform state of version 4'],
  ['a damaged state', () => ['show', file(pulled([{ type: 'grafana_team' }]))], 'damaged at resources.5.mode'],
  [
    '--grafana with code',
    () => ['show', synthesized(() => {}), '--grafana', '12.4'],
    '--grafana is for a plan or a state',
  ],
  ['--stack with a state', () => ['show', file(pulled()), '--stack', 'prod'], '--stack is for an output directory'],
])('%s is refused with the way forward', async (_, args, message) => {
  expect(await cli(...args())).toMatchObject({ code: 2, stdout: '', stderr: expect.stringContaining(message) });
});
