import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { TerraformOutput, TerraformStack, TerraformVariable, Token } from 'cdktf';
import {
  AlertingFolderRole,
  CustomRole,
  Folder,
  GrafanaInstance,
  NotificationRole,
  Organization,
  Team,
} from 'cdktf-grafana-rbac';
import { expect, test } from 'vitest';
import { newInstance, reviewOf, synth, synthesized, type Declare } from '../helpers';

const from = ['fixed:reports:reader'] as const;
const cardsIn = (grafana: GrafanaInstance) =>
  new Folder(grafana, 'Cards', { uid: 'cards', title: 'Cards', private: true });

/** The Terraform of a stack with one output. */
function withOutput(valueOf: Declare): { json: any; value: string } {
  const { json } = synth((grafana, stack) => new TerraformOutput(stack, 'it', { value: valueOf(grafana, stack) }));
  return { json, value: json.output.it.value };
}

test.each<[string, (grafana: GrafanaInstance) => { name: string; uid: string }]>([
  ['a custom role', (grafana) => new CustomRole(grafana, 'R', { name: 'custom:a', from })],
  ['one with a uid', (grafana) => new CustomRole(grafana, 'R', { name: 'custom:a', uid: 'given', from })],
  ['a renamed one', (grafana) => new CustomRole(grafana, 'R', { name: 'custom:a', renamedFrom: 'custom:b', from })],
  [
    'one of another organization',
    (grafana) => new CustomRole(Organization.fromId(grafana, 2), 'R', { name: 'custom:a', from }),
  ],
  [
    'a global one',
    (grafana) => new CustomRole(Organization.fromId(grafana, 2), 'R', { name: 'custom:a', global: true, from }),
  ],
  ['an alerting role', (grafana) => new AlertingFolderRole(grafana, 'R', { folder: cardsIn(grafana), access: 'read' })],
  [
    'a named one',
    (grafana) => new AlertingFolderRole(grafana, 'R', { folder: cardsIn(grafana), access: 'read', name: 'custom:a' }),
  ],
  [
    'a notification role',
    (grafana) => new NotificationRole(grafana, 'R', { name: 'custom:a', access: 'read', contactPoints: ['pager'] }),
  ],
])('%s has the name and uid of its block, as plain text', (_, create) => {
  let read = {};
  const { json } = synth((grafana) => {
    const { name, uid } = create(grafana);
    read = { name, uid };
  });
  const [{ name, uid }] = Object.values<any>(json.resource.grafana_role);
  expect(read).toEqual({ name, uid });
});

test('a name and uid that follow from a token are tokens for what the block has', () => {
  const { json } = synth((grafana, stack) => {
    const folder = Folder.fromUid(grafana, new TerraformVariable(stack, 'folder', {}).stringValue);
    const { name, uid } = new AlertingFolderRole(grafana, 'Rules', { folder, access: 'read' });
    expect(Token.isUnresolved(name)).toBe(true);
    new TerraformOutput(stack, 'it', { value: { name, uid } });
  });
  const [{ name, uid }] = Object.values<any>(json.resource.grafana_role);
  expect(json.output.it.value).toEqual({ name, uid });
  expect(name).toBe('custom:alerting:${var.folder}:read');
});

test('another app takes a role by its name and uid, with no lookup and no output', () => {
  const { grafana } = newInstance();
  const role = new AlertingFolderRole(grafana, 'Rules', { folder: cardsIn(grafana), access: 'read' });
  const { app: otherApp, grafana: other } = newInstance();
  const reference = CustomRole.fromName(other, role.name, { uid: role.uid }).assignTo(Team.fromId(other, 5));
  otherApp.synth();
  const { resource, data } = JSON.parse(readFileSync(join(otherApp.outdir, 'stacks/prod/cdk.tf.json'), 'utf8'));
  expect(Object.values(resource.grafana_role_assignment_item)).toMatchObject([{ role_uid: role.uid }]);
  expect(data).toBeUndefined();
  expect(reference.uid).toBe(role.uid);
});

test('the uid of a referenced role is looked up, unless the stack owns the role', () => {
  const localOf = ({ json, value }: ReturnType<typeof withOutput>) => json.locals[/local\.(.*)\}/.exec(value)![1]!];
  const alone = withOutput((grafana) => CustomRole.fromName(grafana, 'reporter').uid);
  expect(localOf(alone)).toBe('${data.grafana_role.grafana_reporter.uid}');
  expect(alone.json.data.grafana_role.grafana_reporter.name).toBe('reporter');

  const owned = withOutput((grafana) => {
    const { uid } = CustomRole.fromName(grafana, 'reporter');
    new CustomRole(grafana, 'Role', { name: 'reporter', uid: 'given', from });
    return uid;
  });
  expect(localOf(owned)).toBe('given');
});

test("a team's uid comes from its block, or from a lookup that is written only for that", () => {
  expect(withOutput((grafana) => new Team(grafana, 'Team', { name: 'sre' }).uid).value).toBe(
    '${grafana_team.grafana_sre.team_uid}',
  );
  const { json, value } = withOutput((grafana) => Team.fromName(grafana, 'sre').uid);
  expect(value).toBe('${data.grafana_team.grafana_sre.team_uid}');
  expect(json.data.grafana_team.grafana_sre.name).toBe('sre');
  expect(synth((grafana) => Team.fromName(grafana, 'sre')).json.data.grafana_team).toBeUndefined();

  const ownedLater = withOutput((grafana) => {
    const { uid } = Team.fromName(grafana, 'sre');
    new Team(grafana, 'Team', { name: 'sre' });
    return uid;
  });
  expect(ownedLater.value).toBe('${grafana_team.grafana_sre.team_uid}');
});

test("a team's uid reaches another stack", () => {
  const outdir = synthesized((grafana, stack) => {
    const other = new TerraformStack(stack.node.root, 'other');
    new TerraformOutput(other, 'it', { value: new Team(grafana, 'Team', { name: 'sre' }).uid });
  });
  const { output } = JSON.parse(readFileSync(join(outdir, 'stacks/prod/cdk.tf.json'), 'utf8'));
  expect(Object.values(output)).toMatchObject([{ value: '${grafana_team.grafana_sre.team_uid}' }]);
});

test('reading a uid is no change in access', async () => {
  const estate = (reads: boolean) =>
    synthesized((grafana) => {
      const [team, role] = [Team.fromName(grafana, 'sre'), CustomRole.fromName(grafana, 'reporter')];
      role.assignTo(team);
      return reads && [team.uid, role.uid];
    });
  expect(await reviewOf(estate(false), estate(true))).toMatchObject({ changed: false, unclear: [] });
});

test('a folder has its title', () => {
  expect(cardsIn(newInstance().grafana).title).toBe('Cards');
});

test.each<[Declare, RegExp]>([
  [(grafana) => Folder.fromUid(grafana, 'cards').title, /Folder:cards: a reference does not know the folder's title/],
  [(grafana) => Team.fromId(grafana, 5).uid, /only by its name. Use Team.fromName/],
  [(grafana) => Team.fromName(grafana, 'sre', { optional: true }).uid, /Team:sre: .*Take "optional" out/],
  [
    (grafana) => new AlertingFolderRole(grafana, 'Rules', { folder: 'cards' as never, access: 'read' }).uid,
    /Rules: "folder" takes a Folder/,
  ],
])('what cannot be known is refused: %#', (declare, message) => {
  expect(() => synth(declare)).toThrow(message);
});
