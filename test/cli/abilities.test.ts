import { Access, AlertingFolderRole, CustomRole, Folder, Team } from 'cdktf-grafana-rbac';
import { expect, test } from 'vitest';
import { cli, newInstance, synthesized, type Declare } from '../helpers';

const declare: Declare = (grafana) => {
  const folder = new Folder(grafana, 'Cards', { uid: 'cards', title: 'Card payments', private: true });
  for (const uid of ['a', 'b']) new Folder(grafana, uid, { uid, title: 'Twin', private: true });
  new AlertingFolderRole(grafana, 'Rules', { folder, access: 'edit' }).assignTo(Team.fromName(grafana, 'pay'));
  const permissions = [{ action: 'folders:read', scope: folder.scope }] as const;
  new CustomRole(grafana, 'Open', { name: 'custom:open', permissions }).assignTo(Team.fromName(grafana, 'finance'));
};
const ask = (...args: string[]) => cli(...args, '--dir', synthesized(declare));

test.each(['cards', 'Card payments', 'folders:uid:cards'])('a folder may be written as %s', async (folder) => {
  const { code, stdout } = await ask('can', 'team:pay', 'edit-rules', folder);
  expect(code).toBe(0);
  expect(stdout).toContain('Allowed: team pay has the right to edit alert rules in folder Card payments.');
  expect(stdout).toContain('also takes datasources:query');
});

test('Editors hold the action, and lack the ability, in a folder that they cannot open', async () => {
  const action = await ask('can', 'basic:Editor', 'alert.rules:write', 'folders:uid:cards');
  expect(action).toMatchObject({ code: 0, stdout: expect.stringContaining('Ask about the ability edit-rules') });
  const ability = await ask('can', 'basic:Editor', 'edit-rules', 'cards', '--format', 'json');
  expect(ability.code).toBe(1);
  expect(JSON.parse(ability.stdout).instances[0]).toMatchObject({
    ability: 'edit-rules',
    folder: 'cards',
    allowed: false,
    missing: [{ action: 'folders:read', scope: 'folders:uid:cards' }],
  });
});

test('who-can lists who has the ability, and who gets it with a basic role', async () => {
  const answer = async (ability: string) =>
    JSON.parse((await ask('who-can', ability, 'cards', '--format', 'json')).stdout).instances[0];
  const names = ({ principals }: any) => principals.map(({ principal }: any) => principal);
  expect(names(await answer('silence'))).toEqual(['basic:Admin', 'basic:Editor']);
  const edit = await answer('edit-rules');
  expect(names(edit)).toEqual(['basic:Admin', 'team:pay']);
  expect(edit.undecided).toBe(true);
  expect(edit.unseen[0]).toBe('Anybody in team finance can, if their basic role is Editor.');
});

test.each([
  [['edit-rule', 'cards'], 'Did you mean "edit-rules"?'],
  [['deploy', 'cards'], 'Write "view-dashboards"'],
  [['silence'], 'Write its uid or title after silence'],
  [['silence', 'crads'], 'Did you mean "cards"?'],
  [['silence', 'Twin'], 'Ask by uid: "a" or "b"'],
  [['silence', 'folders:*'], 'is many folders'],
  [['read-rules', 'general'], 'cannot live in the General folder'],
])('%j is refused', async (args, message) => {
  expect(await ask('who-can', ...args)).toMatchObject({
    code: 2,
    stdout: '',
    stderr: expect.stringContaining(message),
  });
});

test('the library answers the same', () => {
  const { grafana, stack } = newInstance();
  declare(grafana, stack);
  const access = Access.of(grafana);
  expect(access.can('team:pay', 'edit-rules', 'Card payments')).toMatchObject({ allowed: true, proven: true });
  expect(access.can('basic:Viewer', 'silence', 'cards').allowed).toBe(false);
  expect(access.can('team:finance', 'read-rules', 'cards').unseen[0]).toMatch(/basic role is Viewer or Editor/);
  expect(access.can('team:pay', 'edit-rules', 'crads')).toMatchObject({ allowed: false, undecided: true });
  expect(access.whoCan('edit-rules', 'cards').principals).toHaveLength(2);
  expect(() => access.can('team:pay', 'alert.rules:write' as any, 'cards')).toThrow(/is not an ability/);
  expect(() => access.can('team:pay', 'silence', undefined as any)).toThrow(/Give a Folder/);
});

test("a member's paths through a team are cut at 20, and the team's are not", () => {
  const { grafana } = newInstance();
  const team = new Team(grafana, 'All', { name: 'all', members: ['ann@example.com'] });
  for (let index = 0; index < 30; index++)
    new Folder(grafana, `F${index}`, { uid: `f${index}`, title: `F${index}`, private: true }).grant('View', team);
  const { principals } = Access.of(grafana).whoCan('dashboards:read');
  const counts = Object.fromEntries(principals.map(({ principal, path }) => [principal, path.length]));
  expect(counts).toMatchObject({ 'team:all': 30, 'user:ann@example.com': 20 });
});
