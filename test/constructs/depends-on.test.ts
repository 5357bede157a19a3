import { Aspects, TerraformDataSource, TerraformHclModule, TerraformResource, TerraformStack, Testing } from 'cdktf';
import {
  AlertingFolderRole,
  BasicRole,
  CustomRole,
  DataSource,
  Folder,
  NotificationRole,
  ServiceAccount,
  Team,
  TeamAlerting,
  type FolderProps,
} from 'cdktf-grafana-rbac';
import { expect, test } from 'vitest';
import { jsonOf, newInstance, reviewOf, synth, synthesized, type Declare } from '../helpers';

const gateIn = (stack: TerraformStack) =>
  new TerraformResource(stack, 'gate', { terraformResourceType: 'terraform_data' });

/** One of each construct that can wait. */
const estate =
  (waits: boolean): Declare =>
  (grafana, stack) => {
    const gate = gateIn(stack);
    const dependsOn = waits ? [gate] : undefined;
    const team = new Team(grafana, 'Team', { name: 'sre', dependsOn });
    const pipeline = new ServiceAccount(grafana, 'Account', { name: 'ci', dependsOn });
    const folder = new Folder(grafana, 'Cards', { uid: 'cards', title: 'Cards', private: true, dependsOn });
    folder.grant('View', Team.fromName(grafana, 'support'));
    new CustomRole(grafana, 'Custom', { name: 'custom:a', from: ['fixed:reports:reader'], dependsOn }).assignTo(team);
    new AlertingFolderRole(grafana, 'Rules', { folder, access: 'read', dependsOn }).assignTo(team);
    new NotificationRole(grafana, 'Paging', { name: 'custom:b', access: 'read', contactPoints: ['pager'], dependsOn });
    new BasicRole(grafana, 'Viewer', { role: 'Viewer', add: [{ action: 'reports:create' }], carryUp: true, dependsOn });
    new BasicRole(grafana, 'Editor', { role: 'Editor', confineAlerting: 'all' });
    const uses = { dataSources: [DataSource.fromUid(grafana, 'mimir')], contactPoints: ['pager'] };
    new TeamAlerting(grafana, 'Alerting', { team, folder, ...uses, pipeline, onCall: [team], dependsOn });
  };

test('every owned object waits, also a basic role that an edit is carried up to, and no lookup does', () => {
  const { resource, data } = synth(estate(true)).json;
  const blocks = ['team', 'service_account', 'folder', 'role'].flatMap((type) =>
    Object.values<any>(resource[`grafana_${type}`]),
  );
  expect(blocks.map((block) => block.depends_on)).toEqual(Array(13).fill(['terraform_data.gate']));
  expect(JSON.stringify(data)).not.toContain('depends_on');
});

test('it changes nothing else in the output, in a review or in an answer', async () => {
  const without = (text: string) =>
    JSON.parse(text, (key, value) => (key === 'depends_on' && value[0] === 'terraform_data.gate' ? undefined : value));
  expect(without(synth(estate(true)).text)).toEqual(synth(estate(false)).json);
  const [before, after] = [synthesized(estate(false)), synthesized(estate(true))];
  expect(await reviewOf(before, after)).toMatchObject({ changed: false, unclear: [] });
  expect(await reviewOf('--from-nothing', after)).toEqual(await reviewOf('--from-nothing', before));
  expect(await jsonOf('show', after)).toEqual(await jsonOf('show', before));
});

test('it takes data sources, modules and the resource of another construct', () => {
  const { json } = synth((grafana, stack) => {
    const team = new Team(grafana, 'Team', { name: 'sre' });
    const dependsOn = [
      team.resource,
      team.resource,
      new TerraformHclModule(stack, 'plugins', { source: 'example/plugins/grafana' }),
      new TerraformDataSource(stack, 'ready', { terraformResourceType: 'terraform_remote_state' }),
    ];
    new Folder(grafana, 'Cards', { uid: 'cards', title: 'Cards', dependsOn });
  });
  expect(json.resource.grafana_folder.grafana_cards.depends_on).toEqual([
    'data.terraform_remote_state.ready',
    'grafana_team.grafana_sre',
    'module.plugins',
  ]);
});

test.each<[string, Declare, RegExp]>([
  ['no list', (_, stack) => gateIn(stack), /"dependsOn" must be a list/],
  ['an address', () => ['terraform_data.gate'], /Pass the object itself/],
  ['nothing', () => [undefined], /Pass the object itself/],
  ['a provider', (grafana) => [grafana.provider], /takes Terraform resources, data sources and modules/],
  ['an attribute', (_, stack) => [{ fqn: gateIn(stack).getStringAttribute('id') }], /not its name or an attribute/],
  [
    'a construct',
    (grafana) => [new Team(grafana, 'Team', { name: 'sre' })],
    /For prod\/grafana\/Team, pass its "resource"/,
  ],
  ['another stack', (_, stack) => [gateIn(new TerraformStack(stack.node.root, 'other'))], /stack\.addDependency/],
])('%s is refused, with the place and the fix', (_, given, message) => {
  const declare: Declare = (grafana, stack) => {
    const dependsOn = given(grafana, stack) as FolderProps['dependsOn'];
    new Folder(grafana, 'Cards', { uid: 'cards', title: 'Cards', dependsOn });
  };
  expect(() => synthesized(declare)).toThrow(new RegExp(`prod/grafana/Cards: .*${message.source}`));
});

test('a reference cannot wait, and says what can', () => {
  expect(() =>
    synth((grafana, stack) => Folder.fromUid(grafana, 'cards', { dependsOn: [gateIn(stack)] } as object)),
  ).toThrow(/that the stack makes can wait.*pass a token/);
});

test('an aspect visits our constructs and no TerraformResource, and reaches a block through its resource', () => {
  const { stack, grafana } = newInstance();
  new Folder(grafana, 'Cards', { uid: 'cards', title: 'Cards' });
  const resources: unknown[] = [];
  Aspects.of(stack).add({
    visit(node) {
      if (TerraformResource.isTerraformResource(node)) resources.push(node);
      if (node instanceof Folder) node.resource.addOverride('lifecycle.prevent_destroy', true);
    },
  });
  const { resource } = JSON.parse(Testing.synth(stack));
  expect(resources).toEqual([]);
  expect(resource.grafana_folder.grafana_cards.lifecycle).toEqual({ prevent_destroy: true });
});
