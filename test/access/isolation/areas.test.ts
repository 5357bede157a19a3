/** @module-tag slow */
import { TerraformStack } from 'cdktf';
import {
  Access,
  AlertingFolderRole,
  BasicRole,
  ContactPoint,
  Dashboard,
  DataSource,
  Folder,
  GrafanaInstance,
  PolicyTree,
  Team,
  TeamAlerting,
} from 'cdktf-grafana-rbac';
import { accessMatchers } from 'cdktf-grafana-rbac/testing';
import { describe, expect, test } from 'vitest';
import { cli, newInstance, scratchFile, synthesized } from '../../helpers';
import { recipe } from './estate';

expect.extend(accessMatchers);

const N = 'alert.notifications';
const TREES = 'notifications.alerting.grafana.app/routingtrees';
const [PAGER, THEIRS] = ['receivers:uid:cGFnZXI', 'receivers:uid:dGhlaXJz'];

describe.each(['11.6', '12.4', '13.0', '13.3', 'cloud'])('on %s', (version) => {
  test('confineAlerting: true closes rules and alerts, and the proof names the rest', () => {
    const { check, leaks } = recipe({ version, confine: true });
    expect(leaks({})).toEqual(['basic:Editor history', 'basic:Viewer history']);
    const { isolated, unseen } = check({ areas: ['rules', 'alerts'] });
    expect(isolated).toBe(true);
    expect(unseen.filter((each) => each.includes('was not asked about'))).toEqual([
      expect.stringMatching(/"history".*basic role Editor and basic role Viewer.*annotations:read/),
      expect.stringMatching(/"notifications".*to basic role Editor, .*templates:write/),
    ]);
  });

  test.each([[['history']], [['rules', 'alerts']], [['notifications']], [undefined], ['all']])(
    'the fix for %j works, and opens nothing that was closed',
    (areas) => {
      for (const before of [false, true, ['history']]) {
        const { check, leaks } = recipe({ version, confine: before });
        const confine: any = { Viewer: before, Editor: before };
        for (const { fix } of check({ areas }).leaks) {
          const [, value, role] = /^Write confineAlerting: (.*) on a BasicRole for (\w+)\.$/.exec(fix)!;
          confine[role!] = JSON.parse(value!.replaceAll("'", '"'));
        }
        const fixed = recipe({ version, confine });
        expect(fixed.check({ areas }).isolated).toBe(true);
        expect(leaks()).toEqual(expect.arrayContaining(fixed.leaks()));
      }
    },
  );
});

test.each([
  ['folders:write folders:uid:cards', ['rules']],
  ['orgs:delete', ['rules']],
  ['annotations:read annotations:type:organization', ['history']],
  ['dashboards.public:write dashboards:uid:any', ['history']],
  [`${N}.inhibition-rules:write inhibition-rules:uid:any`, ['notifications']],
  [`${N}.receivers:write ${PAGER}`, ['notifications']],
  [`${N}.receivers:write ${THEIRS}`, []],
  [`${TREES}:update ${TREES}:uid:pay`, ['notifications']],
  [`${TREES}:update ${TREES}:uid:theirs`, []],
  ['alert.provisioning:write', ['rules', 'notifications']],
  ['datasources:delete datasources:uid:mimir', ['data-sources']],
  ['datasources:delete datasources:uid:theirs', []],
  ['datasources:query datasources:uid:mimir', []],
  ['annotations:read folders:uid:theirs', []],
])('%s opens %j', (key, areas) => {
  const { give, check, leaks } = recipe();
  give(key);
  expect(leaks()).toEqual(areas.map((area) => `team:other ${area}`));
  expect(check().undecided).toBe(false);
});

test('a condition that is not known leaves the proof undecided, with the fix', () => {
  const { give, check } = recipe();
  give(`${N}.time-intervals:write`);
  expect(check()).toMatchObject({ isolated: false, undecided: true, leaks: [] });
  expect(check().unseen[0]).toMatch(
    /^Team other can mute .* if a rule or policy names a time interval\. Take role custom:r1/,
  );
  expect(check({}).isolated).toBe(true);
});

test('a dashboard in the folder shows the history of a rule that links it', () => {
  const { grafana, folder, other, check } = recipe();
  Dashboard.fromUid(grafana, 'elsewhere', { folder: null }).grant('View', other);
  expect(check().isolated).toBe(true);
  Dashboard.fromUid(grafana, 'slo', { folder }).grant('View', other);
  expect(check().unseen[0]).toMatch(
    /history of a rule, .* if it links a panel .* Take View on dashboard slo from team other/,
  );
  expect(check().undecided).toBe(true);
});

describe('the server', () => {
  const removedFromViewer = ({ action, ...props }: any) =>
    Access.of(recipe(props).grafana).check('basic:Viewer', action).allowed === false;

  test('without history in annotations, they are no leak, and stay', () => {
    expect(recipe({ confine: true, historyInAnnotations: false }).check({}).isolated).toBe(true);
    expect(
      [true, false].map((historyInAnnotations) =>
        removedFromViewer({ historyInAnnotations, action: 'annotations:read' }),
      ),
    ).toEqual([true, false]);
  });

  test('with an external Alertmanager, its actions open alerts and notifications', () => {
    const { give, leaks } = recipe({ externalAlertmanager: true });
    give('alert.instances.external:read datasources:*', 'datasources:create');
    expect(leaks()).toEqual(['team:other alerts', 'team:other notifications']);
    const action = 'alert.instances.external:read';
    expect([true, false].map((externalAlertmanager) => removedFromViewer({ externalAlertmanager, action }))).toEqual([
      true,
      false,
    ]);
  });

  test('a history data source is open by its default grants, until it is private', () => {
    const { grafana, check, leaks } = recipe({ historyDataSources: ['loki'] });
    expect(leaks()).toEqual(['basic:Editor history', 'basic:Viewer history']);
    expect(check().leaks[0]!.fix).toBe('Write private: true on data source loki.');
    DataSource.fromUid(grafana, 'loki', { private: true });
    expect(check().isolated).toBe(true);
  });

  test("a role's historyDataSource counts as one", () => {
    const { grafana, other, leaks } = recipe();
    const folder = new Folder(grafana, 'Theirs', { uid: 'theirs', title: 'Theirs', private: true });
    const historyDataSource = DataSource.fromUid(grafana, 'loki', { private: true });
    new AlertingFolderRole(grafana, 'Read', { folder, access: 'read', historyDataSource }).assignTo(other);
    expect(leaks()).toEqual(['team:other history']);
  });

  test('two stacks must describe it alike', () => {
    const { stack, check } = recipe();
    const props = { url: 'https://grafana.example.com', version: '13.1', externalAlertmanager: true };
    new GrafanaInstance(new TerraformStack(stack.node.root, 'second'), 'grafana', props);
    expect(check).toThrow(/Make them agree/);
  });

  test('the commands read it from the output', async () => {
    const declare = (grafana: any) => {
      new Folder(grafana, 'Cards', { uid: 'cards', title: 'Cards', private: true });
      new BasicRole(grafana, 'Viewer', { role: 'Viewer', confineAlerting: true });
    };
    const shown = async (props: any) =>
      /Every Viewer reaches the (.*?) of/.exec(
        (await cli('report', synthesized(declare, props), '--out', scratchFile('', 'a.csv'), '--format', 'json'))
          .stdout,
      )?.[1];
    expect(await shown({})).toBe('history');
    expect(await shown({ historyInAnnotations: false })).toBeUndefined();
    expect(await shown({ historyInAnnotations: false, externalAlertmanager: true })).toBe('alerts');
  });
});

describe('what counts', () => {
  test("another team's contact point and tree do not, unless they are given", () => {
    const { grafana, other, leaks } = recipe();
    const theirs = ContactPoint.fromName(grafana, 'theirs', { defaultGrants: 'removed' });
    const policyTree = PolicyTree.fromName(grafana, 'theirs', { defaultGrants: 'removed' });
    const folder = new Folder(grafana, 'Theirs', { uid: 'theirs', title: 'Theirs', private: true });
    new TeamAlerting(grafana, 'Second', {
      team: other,
      folder,
      dataSources: [],
      contactPoints: [theirs],
      policyTree,
      access: 'silence',
    });
    expect(leaks()).toEqual([]);
    for (const given of [{ contactPoints: [theirs] }, { contactPoints: ['theirs'] }, { policyTrees: [policyTree] }])
      expect(leaks({ areas: 'all', ...given })).toEqual(['team:other notifications']);
    expect(Access.of(grafana).checkIsolation(folder, [other], { areas: 'all' }).isolated).toBe(true);
  });

  test('where none is named, all do', () => {
    const { grafana } = newInstance({ version: '13.1' });
    const folder = new Folder(grafana, 'Cards', { uid: 'cards', title: 'Cards', private: true });
    for (const role of ['Viewer', 'Editor'] as const) new BasicRole(grafana, role, { role, confineAlerting: 'all' });
    const check = () => Access.of(grafana).checkIsolation(folder, [], { areas: 'all' });
    expect(check().leaks.map(({ fix }) => fix)).toEqual([expect.stringMatching(/^Write PolicyTree.default\(/)]);
    PolicyTree.default(grafana, { defaultGrants: 'removed' });
    expect(check()).toMatchObject({ leaks: [], undecided: true });
    expect(check().unseen[0]).toContain('The code names no contact point');
    ContactPoint.fromName(grafana, 'pager');
    expect(check().leaks[0]!.fix).toMatch(/defaultGrants: 'removed' } where you refer to contact point pager, and run/);
    ContactPoint.fromName(grafana, 'pager', { defaultGrants: 'removed' });
    expect(check().isolated).toBe(true);
    expect(check().unseen.join()).toMatch(
      /contact point pager and policy tree user-defined are removed, and that is believed/,
    );
    DataSource.fromUid(grafana, 'any').grant('Edit', Team.fromName(grafana, 'other'));
    expect(check().leaks).toMatchObject([{ principal: 'team:other', area: 'data-sources' }]);
  });

  test('one fix names both the basic role and the default grant behind it', () => {
    const { grafana, check } = recipe({ confine: true });
    const open = ContactPoint.fromName(grafana, 'open');
    const [leak] = check({ areas: ['notifications'], contactPoints: [open] }).leaks;
    expect(leak!.fix).toMatch(/Write confineAlerting: .* where you refer to contact point open/);
  });
});

describe('an action without a row', () => {
  test('leaves the proof undecided, until it is declared with its areas', () => {
    const { grafana, give, check, leaks } = recipe();
    give(grafana.declareAction('acme-app.pages:read'));
    expect(check()).toMatchObject({ isolated: false, undecided: true, leaks: [] });
    expect(check().unseen[0]).toContain('declareAction("acme-app.pages:read", { areas: [] })');
    grafana.declareAction('acme-app.pages:read', { areas: [] });
    expect(check().isolated).toBe(true);
    give(grafana.declareAction('acme-app.pages:write', { areas: ['alerts'] }));
    expect(leaks()).toEqual(['team:other alerts']);
  });

  test('of a pulled catalog keeps its scopes when it is declared', () => {
    const { grafana } = newInstance({ catalog: 'test/compatibility/fixtures/catalog-1.json' });
    grafana.declareAction('acme-app.things:read', { areas: [] });
    expect(Access.of(grafana)._engine.catalog.action('acme-app.things:read')!.scopes).toEqual(['things:']);
  });

  test('a basic role that a pulled catalog lacks is not taken to be empty', () => {
    // The file has Viewer, and no Editor.
    const { grafana } = newInstance({ catalog: 'test/compatibility/fixtures/catalog-1.json' });
    const folder = new Folder(grafana, 'Cards', { uid: 'cards', title: 'Cards', private: true });
    const access = Access.of(grafana);
    const unseen = expect.arrayContaining([expect.stringContaining('lacks the basic role Editor')]);
    expect(access.check('Editor', 'orgs:read')).toMatchObject({ undecided: true, proven: false, unseen });
    expect(access.checkIsolation(folder, [])).toMatchObject({ isolated: false, undecided: true, unseen });
    expect(access.check('Viewer', 'orgs:read').allowed).toBe(true);
  });

  test('a declaration takes no row away', () => {
    const { grafana, give, leaks } = recipe();
    give(grafana.declareAction('alert.instances:read', { areas: [] }));
    expect(leaks()).toEqual(['team:other alerts']);
  });
});

test.each<[any, RegExp]>([
  [{ areas: [] }, /"areas" is an empty list/],
  [{ areas: ['histroy'] }, /Did you mean "history"/],
  [{ areas: 'history' }, /not a list of areas/],
  [{ area: 'all' }, /no field "area". Did you mean "areas"/],
  ['all', /options of the proof are an object/],
  [{ contactPoints: 'pager' }, /takes a list of contact points/],
  [{ contactPoints: ['pagre'] }, /Did you mean "pager"/],
])('%j is refused', (options, message) => {
  const { folder, team } = recipe();
  expect(() => expect(folder).toBeIsolatedTo([team], options)).toThrow(message);
  expect(() => expect(folder).not.toBeIsolatedTo([team], options)).toThrow(message);
});

test('before Grafana 11, closing the history leaves the annotations of dashboards', () => {
  const { grafana } = newInstance({ version: '10.4' });
  new BasicRole(grafana, 'Viewer', { role: 'Viewer', confineAlerting: ['history'] });
  const reads = (type: string) =>
    Access.of(grafana).check('basic:Viewer', 'annotations:read', `annotations:type:${type}`).allowed;
  expect([reads('organization'), reads('dashboard')]).toEqual([false, true]);
});
