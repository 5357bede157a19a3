import { App, TerraformStack, Testing } from 'cdktf';
import * as ours from 'cdktf-grafana-rbac';
import { accessMatchers, accessSnapshot } from 'cdktf-grafana-rbac/testing';
import { Construct } from 'constructs';
import { beforeAll, describe, expect, test, vi } from 'vitest';
import { newInstance, scratchDirectory } from '../helpers';

expect.extend(accessMatchers);

let theirs: typeof ours;

beforeAll(async () => {
  vi.resetModules();
  theirs = await import('cdktf-grafana-rbac');
  expect(theirs.Team).not.toBe(ours.Team);
});

const ONE = 'https://one.example.com';
const TWO = 'https://two.example.com';
const newApp = () => new App({ outdir: scratchDirectory(), stackTraces: false });
const warningsOf = (app: App) =>
  app.node.findAll().flatMap(({ node }) => node.metadata.filter(({ type }) => type === '@cdktf/warn'));
const teamsIn = (stack: TerraformStack) => Object.keys(JSON.parse(Testing.synth(stack)).resource.grafana_team);

function declare(copy: typeof ours, stack: TerraformStack, name: string, url: string) {
  const grafana = new copy.GrafanaInstance(stack, name, { url, version: '13.0' });
  return { stack, grafana, team: new copy.Team(grafana, 'Team', { name }) };
}

function inTwoStacks(theirUrl: string) {
  const app = newApp();
  const a = declare(ours, new TerraformStack(app, 'a'), 'a', ONE);
  return { app, a, b: declare(theirs, new TerraformStack(app, 'b'), 'b', theirUrl) };
}

test('instances of two copies in one stack are refused, with the fix', () => {
  const app = newApp();
  const stack = new TerraformStack(app, 'prod');
  const [a, b] = [declare(ours, stack, 'a', ONE), declare(theirs, stack, 'b', TWO)];
  expect(() => app.synth()).toThrow(/^\S+:\d+: prod\/a: There are two copies .* made prod\/b.*npm dedupe/m);
  expect(() => Testing.synth(stack)).toThrow('two copies');
  expect(() => ours.Access.of(a.grafana).whoCan('users:create')).toThrow('two copies');
  expect(() => theirs.Access.of(b.grafana).whoCan('users:create')).toThrow('two copies');
});

test('an instance of release 0.1.0, which has no mark, is found by its shape', () => {
  const { app, stack } = newInstance();
  Object.assign(new Construct(stack, 'old'), { declareAction: () => {}, state: { homes: new Map(), props: {} } });
  expect(() => app.synth()).toThrow(/two copies .* made prod\/old/);
});

test('each copy deploys its own stack to its own Grafana', () => {
  const { app, a, b } = inTwoStacks(TWO);
  app.synth();
  expect([teamsIn(a.stack), teamsIn(b.stack)]).toEqual([['a_a'], ['b_b']]);
  expect(warningsOf(app)).toEqual([]);
  expect(a.team).toBeDenied('users:create');
});

test('two stacks of one Grafana deploy with a warning, and Access gives no partial answer', () => {
  const { app, a, b } = inTwoStacks(`${ONE}/`);
  expect([teamsIn(a.stack), teamsIn(b.stack)]).toEqual([['a_a'], ['b_b']]);
  const warning = expect.objectContaining({ data: expect.stringMatching(/two copies .* not checked together/) });
  expect(warningsOf(app)).toEqual([warning, warning]);
  expect(() => ours.Access.of(a.grafana).whoCan('users:create')).toThrow(/two copies .* made b\/b/);
});

test('a construct inside an instance of the other copy is refused', () => {
  const { grafana } = newInstance();
  expect(() => new theirs.Team(grafana, 'Team', { name: 'a' })).toThrow('two copies');
  expect(() => theirs.Folder.fromUid(new Construct(grafana, 'Area'), 'f')).toThrow('two copies');
  expect(() => theirs.Organization.fromId(grafana, 2)).toThrow('two copies');
});

describe('an object of the other copy', () => {
  function objects() {
    const { app, a, b } = inTwoStacks(TWO);
    const other = {
      grafana: b.grafana,
      team: b.team,
      user: theirs.User.fromEmail(b.grafana, 'u@example.com'),
      folder: theirs.Folder.fromUid(b.grafana, 'f'),
      dataSource: theirs.DataSource.fromUid(b.grafana, 'd'),
    };
    return { app, ...a, folder: ours.Folder.fromUid(a.grafana, 'f'), access: ours.Access.of(a.grafana), other };
  }
  type Use = (all: ReturnType<typeof objects>) => unknown;

  test.each<[string, Use]>([
    ['holder', ({ grafana, other }) => ours.FixedRole.fromName(grafana, 'fixed:teams:creator').assignTo(other.team)],
    ['grantee', ({ folder, other }) => folder.grant('View', other.team)],
    ['member', ({ grafana, other }) => new ours.Team(grafana, 'T', { name: 't', members: [other.user] })],
    ['parent', ({ grafana, other }) => new ours.Folder(grafana, 'F', { uid: 'g', title: 'G', parent: other.folder })],
    ['holder of a finding', ({ folder, other }) => folder.acknowledge({ rule: 'r', holder: other.team, reason: 'x' })],
    [
      'data source',
      ({ grafana, folder, other }) =>
        new ours.AlertingFolderRole(grafana, 'R', { folder, access: 'edit', dataSources: [other.dataSource] }),
    ],
  ])('is refused as a %s', (_, use) => {
    const all = objects();
    use(all);
    expect(() => all.app.synth()).toThrow('two copies');
  });

  test.each<[string, Use]>([
    ['Access.of', ({ other }) => ours.Access.of(other.grafana)],
    ['check', ({ access, other }) => access.check(other.team, 'users:create')],
    [
      'checkSilence',
      ({ access, team, other }) => access.checkSilence(team, { operation: 'read', folder: other.folder }),
    ],
    ['toBeDenied', ({ other }) => expect(other.team).toBeDenied('users:create')],
    ['toAllowOnly, as the instance', ({ other }) => expect(other.grafana).toAllowOnly([], 'users:create')],
    ['toAllowOnly, in the list', ({ grafana, other }) => expect(grafana).toAllowOnly([other.team], 'users:create')],
    ['accessSnapshot', ({ other }) => accessSnapshot(other.grafana)],
  ])('is refused by %s', (_, use) => {
    expect(() => use(objects())).toThrow('two copies');
  });
});

test("an instance that has the emitter's id is still written", () => {
  const { stack } = declare(ours, new TerraformStack(newApp(), 'prod'), 'GrafanaRbac', ONE);
  expect(teamsIn(stack)).toHaveLength(1);
});
