import { BasicRole, DataSource, FixedRole, Folder, ServiceAccount, Team } from 'cdktf-grafana-rbac';
import { describe, expect, test } from 'vitest';
import { synth, type Declare } from '../helpers';

// What a server or the provider refuses. The last release accepted all of it, so each is a warning.

const warningsOf = (...args: Parameters<typeof synth>) => synth(...args).warnings.join('\n');
const folder =
  (props: object): Declare =>
  (grafana) =>
    new Folder(grafana, 'Folder', { uid: 'f', title: 'F', ...props });
const team: Declare = (grafana) => Team.fromName(grafana, 'sre');
const accounts =
  (...all: object[]): Declare =>
  (grafana) =>
    all.map((props, index) => new ServiceAccount(grafana, `Account${index}`, { name: '', role: 'None', ...props }));

test.each([
  ['10.0', '10.1', team, 'Write providerVersion: "4.33.0"'],
  ['10.1', '10.2', folder({}), 'refuses to delete it'],
  ['9.2', '9.3', folder({ private: true }), 'the folder stays open'],
  ['9.2', '9.3', (grafana) => DataSource.fromUid(grafana, 'd', { private: true }), 'the data source stays open'],
] as [any, any, Declare, string][])('Grafana %s lacks what %s has', (old, next, declare, message) => {
  expect(warningsOf(declare, { version: old })).toContain(message);
  expect(warningsOf(declare, { version: next })).not.toContain(message);
});

test('a team without a uid harms neither provider 4.33 nor a reference by id', () => {
  expect(warningsOf(team, { version: '10.0', legacyProvider: true })).toBe('');
  expect(warningsOf((grafana) => Team.fromId(grafana, 5), { version: '10.0' })).toBe('');
});

test('a folder title has at most 189 characters', () => {
  expect(warningsOf(folder({ title: '支'.repeat(189) }))).toBe('');
  expect(warningsOf(folder({ title: '支'.repeat(190) }))).toContain('at most 189 characters');
});

describe("a service account's login", () => {
  test('is the same for names that differ in case, spaces and dashes', () => {
    expect(warningsOf(accounts({ name: 'CI Bot' }, { name: 'ci-bot' }))).toContain('the same login, "sa-1-ci-bot"');
    expect(warningsOf(accounts({ name: 'CI Bot' }, { name: 'ci_bot' }))).toBe('');
  });

  test('is not made again for accounts that exist', () => {
    expect(warningsOf(accounts({ name: 'CI Bot', adopt: true }, { name: 'ci-bot', adopt: true }))).toBe('');
    expect(warningsOf(accounts({ name: 'CI Bot', renamedFrom: 'old' }, { name: 'ci-bot' }))).toBe('');
  });

  test('has at most 190 characters', () => {
    expect(warningsOf(accounts({ name: 'a'.repeat(185) }))).toBe('');
    expect(warningsOf(accounts({ name: 'a'.repeat(186) }))).toContain('Shorten "name" by 1');
  });
});

test.each([
  ['https://acme-abc123.weu.grafana.azure.com', 'Azure Managed Grafana'],
  ['https://g-0123456789.grafana-workspace.eu-west-1.amazonaws.com/', 'Amazon Managed Grafana'],
])('%s has no role API', (url, name) => {
  const assignment: Declare = (grafana) =>
    FixedRole.fromName(grafana, 'fixed:reports:reader').assignTo(Team.fromName(grafana, 'sre'));
  const edit: Declare = (grafana) => new BasicRole(grafana, 'Viewer', { role: 'Viewer' });
  for (const declare of [assignment, edit]) expect(warningsOf(declare, { url })).toContain(name);
  expect(warningsOf(folder({ private: true }), { url })).toBe('');
  expect(warningsOf(assignment, { url: `https://example.com/${new URL(url).hostname}` })).toBe('');
});

test('Terraform 1.10.0 is excluded where an import has for_each', () => {
  const versions = (declare: Declare) => synth(declare).json.terraform.required_version;
  expect(versions(folder({ private: true }))).toBe('>= 1.7, != 1.10.0');
  expect(versions(folder({}))).toBe('>= 1.7');
});

test('adopting a top-level folder warns that taking adopt out would open it', () => {
  expect(warningsOf(folder({ adopt: true }))).toContain('Taking "adopt" out later would open this folder');
  for (const stated of [true, false]) expect(warningsOf(folder({ adopt: true, private: stated }))).toBe('');
});
