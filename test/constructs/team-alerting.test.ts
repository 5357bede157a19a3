import { TerraformStack, Testing } from 'cdktf';
import {
  Access,
  BasicRole,
  ContactPoint,
  DataSource,
  Folder,
  GrafanaInstance,
  PolicyTree,
  ServiceAccount,
  Team,
  TeamAlerting,
} from 'cdktf-grafana-rbac';
import { expect, test } from 'vitest';
import { linesOf, newInstance, reviewOf, synth, synthesized } from '../helpers';

const REMOVED = { defaultGrants: 'removed' } as const;

function confine(grafana: any) {
  for (const role of ['Viewer', 'Editor'] as const) new BasicRole(grafana, role, { role, confineAlerting: 'all' });
}

function own(grafana: any, props: any = {}, uid = 'cards') {
  return new TeamAlerting(grafana, `Alerting ${uid}`, {
    team: Team.fromName(grafana, uid),
    folder: Folder.fromUid(grafana, uid, { private: true, parent: null }),
    dataSources: [DataSource.fromUid(grafana, 'mimir')],
    ...props,
  });
}

const whole = (grafana: any) => ({
  contactPoints: [ContactPoint.fromName(grafana, 'pager', REMOVED)],
  policyTree: PolicyTree.fromName(grafana, 'cards', REMOVED),
  pipeline: new ServiceAccount(grafana, 'CI', { name: 'ci' }),
  onCall: [Team.fromName(grafana, 'sre')],
});
const roleNames = ({ json }: any) =>
  Object.values(json.resource.grafana_role)
    .map(({ name }: any) => name)
    .filter((name) => name.startsWith('custom:'))
    .sort();

test('it makes the roles that have something in them, and edits no basic role', () => {
  expect(roleNames(synth((g) => own(g, whole(g))))).toEqual(
    ['notifications', 'on-call', 'pipeline', 'team'].map((role) => `custom:team-alerting:cards:${role}`),
  );
  const least = synth((g) => {
    expect(own(g, { onCall: [], contactPoints: [] })).toMatchObject({
      pipelineRole: undefined,
      onCallRole: undefined,
      notificationRole: undefined,
    });
  });
  expect(roleNames(least)).toEqual(['custom:team-alerting:cards:team']);
  expect(Object.keys(least.json.resource.grafana_role)).toHaveLength(1);
});

test.each([
  ['edit', true],
  ['silence', false],
])('with access %s, each gets what it needs and no more', (access, edits) => {
  const { grafana } = newInstance({ version: '13.1' });
  own(grafana, { ...whole(grafana), access });
  const ask = Access.of(grafana);
  const save = { operation: 'create', folder: 'cards', dataSources: ['mimir'], contactPoint: 'pager' } as const;
  const rights = (principal: any) => [
    ask.checkAlertRule(principal, save).allowed,
    ask.checkAlertRule(principal, { ...save, via: 'provisioning' }).allowed,
    ask.can(principal, 'silence', 'cards').allowed,
    ask.can(principal, 'edit', 'contact-point:pager').allowed,
    ask.can(principal, 'edit', 'policy-tree:cards').allowed,
  ];
  expect(rights('team:cards')).toEqual([edits, false, true, true, true]);
  expect(rights('service-account:ci')).toEqual([true, true, false, false, false]);
  expect(rights('team:sre')).toEqual([false, false, true, false, false]);
});

// Until grafana/grafana 105258, the form's folder picker asked for Edit.
test.each([
  ['11.6', 'edit', [true, true, true]],
  ['12.0', 'edit', [true, true, true]],
  ['12.1', 'edit', [false, false, true]],
  ['11.6', 'silence', [false, false, false]],
])('on %s with access %s, the team has what the rule form asks for', (version, access, expected) => {
  const { grafana } = newInstance({ version });
  own(grafana, { access });
  const asked = [
    'folders:write folders:uid:cards',
    'dashboards:create folders:uid:cards',
    'datasources:read datasources:uid:mimir',
  ];
  expect(
    asked.map((key) => Access.of(grafana).check('team:cards', ...(key.split(' ') as [any, string])).allowed),
  ).toEqual(expected);
});

test('it warns once for the instance while the basic roles are not confined, in any stack', () => {
  const two = (g: any) => [own(g, whole(g)), own(g, {}, 'search')];
  expect(synth(two, { version: '13.1' }).warnings).toEqual([
    expect.stringMatching(
      /Viewer still reaches the rules, alerts and history .* confineAlerting: 'all' on a BasicRole for Viewer and Editor/,
    ),
  ]);
  const elsewhere = (g: any, stack: any) => {
    two(g);
    const props = { url: 'https://grafana.example.com', version: '13.1' };
    confine(new GrafanaInstance(new TerraformStack(stack.node.root, 'base'), 'grafana', props));
  };
  expect(synth(elsewhere, { version: '13.1' }).warnings).toEqual([]);
});

test('that warning can be accepted', () => {
  const accepted = (g: any) => {
    own(g);
    for (const role of ['Viewer', 'Editor'] as const)
      new BasicRole(g, role, { role, confineAlerting: true }).acknowledge({
        rule: 'private-folder-open-to-alerting',
        reason: 'History is no secret.',
      });
  };
  expect(synth(accepted).warnings).toEqual([]);
});

test('a folder that is not private warns', () => {
  for (const folder of [
    (g: any) => new Folder(g, 'Open', { uid: 'open', title: 'Open' }),
    (g: any) => Folder.fromUid(g, 'open'),
  ])
    expect(synth((g) => [own(g, { folder: folder(g) }), confine(g)]).warnings).toEqual([
      expect.stringMatching(/"open".*Write private: true/),
    ]);
});

test('on 13.0 a tree warns of its flag, which strict lets pass, since no code can settle it', () => {
  const declare = (g: any) => [
    own(g, { policyTree: PolicyTree.fromName(g, 'cards', REMOVED), access: 'silence' }),
    confine(g),
  ];
  expect(synth(declare, { version: '13.0', strict: true }).warnings).toEqual([
    expect.stringContaining('alertingMultiplePolicies'),
  ]);
  expect(synth(declare, { version: '13.1' }).warnings).toEqual([]);
});

test.each<[string, (g: any) => any, RegExp]>([
  [
    'a tree before 13',
    (g) => ({ policyTree: PolicyTree.fromName(g, 'cards') }),
    /has 1 problem:\n.*Admins route there.*Leave "policyTree" out/,
  ],
  ['a misspelt property', () => ({ oncall: [] }), /Did you mean "onCall"/],
  ['another access', () => ({ access: 'provision' }), /"access" must be "edit" or "silence"/],
  ['no data sources', () => ({ dataSources: undefined }), /Give "dataSources"/],
  ['one team on call', (g) => ({ onCall: Team.fromName(g, 'sre') }), /"onCall" must be a list/],
  ['a name for the team', () => ({ team: 'payments' }), /"payments" is not a principal/],
  ['a uid for the folder', () => ({ folder: 'cards' }), /"folder" takes a Folder/],
  [
    'one contact point',
    (g) => ({ contactPoints: ContactPoint.fromName(g, 'pager') }),
    /"contactPoints" must be a list/,
  ],
  ['an empty name for a contact point', () => ({ contactPoints: [''] }), /must be text, and not empty/],
])('%s is refused, at the line of the call', (_, props, message) => {
  const declare = () => {
    const { grafana, stack } = newInstance({ version: '12.4' });
    own(grafana, props(grafana));
    Testing.synth(stack);
  };
  expect(declare).toThrow(message);
  expect(declare).toThrow(/team-alerting\.test\.ts:\d+: /);
});

test("a review shows a new 'removed' as a loss to come, and lets it cancel no gain", async () => {
  const refer = (defaultGrants?: any, add: any[] = []) =>
    synthesized((g) => [
      ContactPoint.fromName(g, 'pager', { defaultGrants }),
      new BasicRole(g, 'Viewer', { role: 'Viewer', add }),
    ]);
  const review = await reviewOf(refer(), refer('removed'));
  expect(linesOf(review, 'narrows')).toEqual([
    'every Editor and every Viewer will lose the default grants on contact point pager, once remove-default-grants has run',
  ]);
  expect((await reviewOf(refer('removed'), refer('removed'))).changed).toBe(false);
  const gain = [{ action: 'alert.notifications.receivers:write', scope: 'receivers:uid:cGFnZXI' }];
  expect((await reviewOf(refer(), refer('removed', gain))).widening).toBe(true);
  expect((await reviewOf(refer('removed'), refer('kept'))).notes[0].text).toContain('no longer to be removed');
});
