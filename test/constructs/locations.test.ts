import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { Aspects, Testing, TerraformStack } from 'cdktf';
import {
  AlertingFolderRole,
  CustomRole,
  FixedRole,
  Folder,
  GrafanaInstance,
  Organization,
  Team,
  User,
} from 'cdktf-grafana-rbac';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { newInstance, synth, synthesized, type Declare } from '../helpers';

const FILE = 'test/constructs/locations.test.ts';
const SOURCE = readFileSync(FILE, 'utf8').split('\n');

/** The lines of this file that a text names. */
const linesIn = (text: string) =>
  [...text.matchAll(new RegExp(`^${FILE}:(\\d+): `, 'gm'))].map(([, line]) => SOURCE[Number(line) - 1]!.trim());

function messageOf(declare: Declare): string {
  try {
    synth(declare, { strict: true });
  } catch (error) {
    return (error as Error).message;
  }
  throw new Error('Nothing was wrong.');
}

const bad = (value: unknown) => value as never;
const folder = (grafana: GrafanaInstance) => new Folder(grafana, 'F', { uid: 'f', title: 'F', private: true });
const team = (grafana: GrafanaInstance, name = 'a') => Team.fromName(grafana, name);
const reader = (grafana: GrafanaInstance) => FixedRole.fromName(grafana, 'fixed:reports:reader');

// Each case has one mistake, on the one line that calls bad().
// prettier-ignore
test.each<[string, Declare]>([
  ['a constructor', (g) => new CustomRole(g, 'R', { name: 'custom:r', permissions: [{ action: bad('no:such') }] })],
  ['the deepest class', (g) => new AlertingFolderRole(g, 'R', { folder: folder(g), access: bad('all') })],
  ['a reference', (g) => FixedRole.fromName(g, bad('fixed:no:such'))],
  ['a user that a team refers to', (g) => new Team(g, 'T', { name: 't', members: [bad('ana')] })],
  ['an instance', (_, stack) => new GrafanaInstance(new TerraformStack(stack.node.root, 'b'), 'g', { version: bad('x') })],
  ['an option of a later reference', (g) => {
    Folder.fromUid(g, 'f', { parent: null });
    Folder.fromUid(g, 'f', bad({ privat: true }));
    Folder.fromUid(g, 'f', { private: true });
  }],
  ['an option where there are none', (g) => {
    Organization.fromId(g, 2);
    (Organization.fromId as any)(g, 2, bad({ name: 'b' }));
  }],
  ['a level', (g) => folder(g)
    .grant('View', team(g))
    .grant(bad('Read'), team(g, 'b'))
    .grant('View', 'Viewer')],
  ['a second grant', (g) => folder(g)
    .grant('View', team(g))
    .grant('View', team(g, 'b'))
    .grant('Edit', bad(team(g)))
    .grant('View', 'Viewer')],
  ['a grantee', (g) => folder(g)
    .grant('View', 'Viewer', bad('payments'))
    .grant('View', team(g))],
  ['a basic role that takes no grant', (g) => folder(g)
    .grant('View', bad('None'))
    .grant('View', 'Viewer')],
  ['a list of holders', (g) => reader(g)
    .assignTo(bad([team(g)]))
    .assignTo(team(g))],
  ['a basic role as a holder', (g) => reader(g)
    .adoptHolders(bad('Viewer'))
    .assignTo(team(g))],
  ['a holder of another organization', (g) => reader(g)
    .assignTo(bad(Team.fromName(Organization.fromId(g, 2), 'a')))
    .assignTo(team(g))],
  ...[{ rule: 'no-such' }, { reason: '' }, { holder: undefined }, { reasons: 'x' }, { rule: 'delete-folders' }].map(
    (wrong): [string, Declare] => [`an acknowledgement with ${JSON.stringify(wrong)}`, (g) => {
      const good = { rule: 'see-all-alerts', holder: team(g), reason: 'On call.' };
      const role = FixedRole.fromName(g, 'fixed:alerting.instances:reader').assignTo(team(g));
      role.acknowledge(bad({ ...good, ...wrong }));
      role.acknowledge(good);
    }],
  ),
  ['a scope outside the instance', (_, stack) => Team.fromName(bad(stack), 'a')],
  ['no scope', () => new Team(bad(undefined), 'T', { name: 't' })],
  ['no id', (g) => new Team(g, bad({ name: 't' }), { name: 't' })],
  ['an id that is taken', (g) => folder(g) && new Team(g, bad('F'), { name: 't' })],
  ['an instance outside a stack', (g) => new GrafanaInstance(bad(g.node.root), 'g', { version: '13.0' })],
  ['an instance without props', (_, stack) => new GrafanaInstance(stack, 'g', bad(undefined))],
  ["an organization's id", (g) => Organization.fromId(g, bad(0))],
  ['an acknowledgement without options', (g) => folder(g).acknowledge(bad(undefined))],
])('the line of %s', (_, declare) => {
  const withoutRisks = messageOf(declare).replace(/^.*: Risk .*/gm, '');
  expect(linesIn(withoutRisks)).toEqual([expect.stringContaining('bad(')]);
});

test('mistakes come in the order of their lines', () => {
  const message = messageOf((g) => {
    Folder.fromUid(g, 'z z');
    Folder.fromUid(g, 'a a');
  });
  expect(linesIn(message)).toEqual(["Folder.fromUid(g, 'z z');", "Folder.fromUid(g, 'a a');"]);
});

test("the application's settings for stack traces are neither needed nor changed", () => {
  const { stackTraceLimit } = Error;
  onTestFinished(() => void (Error.stackTraceLimit = stackTraceLimit));
  Error.stackTraceLimit = 0;
  expect(linesIn(messageOf((g) => Folder.fromUid(g, 'a a')))).toHaveLength(1);
  expect(Error.stackTraceLimit).toBe(0);
});

test('no stack trace is formatted while nothing is wrong', () => {
  const { grafana, stack } = newInstance();
  const prepare = vi.spyOn(Error, 'prepareStackTrace');
  onTestFinished(() => prepare.mockRestore());
  reader(grafana).assignTo(team(grafana));
  folder(grafana).grant('View', team(grafana));
  Testing.synth(stack);
  // cdktf formats traces of its own, for its tokens.
  const ours = () => prepare.mock.calls.filter(([holder]) => !(holder instanceof Error));
  expect(ours()).toEqual([]);
  Folder.fromUid(grafana, 'a a');
  expect(() => Testing.synth(stack)).toThrow(FILE);
  expect(ours()).toHaveLength(1);
});

describe('warnings', () => {
  function printedBy(action: () => unknown, { inTest = false } = {}): string {
    const mark = Symbol.for('$$jest-matchers-object');
    let text = '';
    const write = vi.spyOn(process.stderr, 'write').mockImplementation((chunk) => Boolean((text += chunk)));
    const matchers = (globalThis as any)[mark];
    if (!inTest) vi.stubGlobal(mark, undefined);
    try {
      action();
      return text;
    } finally {
      if (!inTest) vi.stubGlobal(mark, matchers);
      write.mockRestore();
    }
  }

  test('app.synth() prints each once with its line, those of an aspect too', () => {
    const { app, grafana } = newInstance();
    new GrafanaInstance(new TerraformStack(app, 'other'), 'grafana', { version: '13.0' });
    User.fromEmail(grafana, 'ana');
    Aspects.of(grafana.node.scope!).add({ visit: () => void User.fromEmail(grafana, 'ben') });
    const printed = printedBy(() => [app.synth(), app.synth()]);
    expect(linesIn(printed)).toEqual([expect.stringContaining("'ana'"), expect.stringContaining("'ben'")]);
    expect(printed).toMatch(/^(\S+ warning: prod\/grafana\/User:\w+: .*\n){2}$/);
  });

  test('a test prints none', () => {
    const declare: Declare = (g) => User.fromEmail(g, 'ana');
    expect(printedBy(() => synth(declare))).toBe('');
    expect(printedBy(() => synthesized(declare), { inTest: true })).toBe('');
  });

  test('a loop of them does not hide another', () => {
    const printed = printedBy(() =>
      synthesized((g) => {
        for (let index = 0; index < 100; index++) User.fromEmail(g, `user${index}`);
        new CustomRole(g, 'Empty', { name: 'custom:empty' });
      }),
    );
    expect(linesIn(printed)).toEqual([expect.stringContaining('for (let'), expect.stringContaining("'Empty'")]);
    expect(printed).toContain('And 99 more warnings.');
  });

  test('no file of the output has the path', () => {
    const directory = synthesized((g) => User.fromEmail(g, 'ana'));
    const files = readdirSync(directory, { recursive: true, withFileTypes: true }).filter((each) => each.isFile());
    const text = files.map(({ parentPath, name }) => readFileSync(join(parentPath, name), 'utf8')).join();
    expect(text).toContain('prod/grafana/User:ana');
    expect(text).not.toMatch(/\.ts\b/);
  });
});
