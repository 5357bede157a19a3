/** @module-tag slow */
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import type * as api from 'cdktf-grafana-rbac';
import { BasicRole, ContactPoint, CustomRole, DataSource, Folder, ServiceAccount, Team } from 'cdktf-grafana-rbac';
import { StandInGrafana } from 'cdktf-grafana-rbac/testing';
import { afterEach, expect, onTestFinished, test, vi } from 'vitest';
import { compileErrors } from '../examples';
import { cli, jsonOf, scratchDirectory, synthesized } from '../helpers';

afterEach(() => void vi.unstubAllEnvs());

/** A server, and code that is not deployed to it yet. */
async function estate(): Promise<string> {
  const server = await StandInGrafana.start({ version: '13.0' });
  onTestFinished(() => server.stop());
  vi.stubEnv('GRAFANA_URL', server.url);
  vi.stubEnv('GRAFANA_AUTH', server.token);
  server.addTeam({ name: 'sre' });
  server.addContactPoint({ name: 'pager' });
  server.addFolder({ uid: 'old', title: 'Old' });
  return synthesized(
    (grafana) => {
      const sre = Team.fromName(grafana, 'sre');
      new Folder(grafana, 'Cards', { uid: 'cards', title: 'Cards', private: true }).grant('Edit', sre);
      DataSource.fromUid(grafana, 'mimir')
        .grant('Query', sre)
        .acknowledge({ rule: 'query-data-source', holder: sre, reason: 'On call.' });
      new CustomRole(grafana, 'Roles', { name: 'custom:roles', from: ['fixed:roles:writer'] }).assignTo(
        new ServiceAccount(grafana, 'Ci', { name: 'ci' }),
      );
      new BasicRole(grafana, 'Viewer', { role: 'Viewer', confineAlerting: 'all' });
      ContactPoint.fromName(grafana, 'pager', { defaultGrants: 'removed' });
    },
    { url: server.url },
  );
}

/** With this package among its dependencies, `init` need not pack it. */
function project(): string {
  const directory = scratchDirectory();
  writeFileSync(join(directory, 'package.json'), '{ "dependencies": { "cdktf-grafana-rbac": "*" } }');
  return directory;
}

interface Case {
  readonly command: string;
  readonly type: string;
  /** Runs the command, checks what it printed, and returns that. */
  run(dir: string): Promise<unknown>;
}

function prints<Output>(
  command: string,
  type: string,
  args: (dir: string) => string[],
  check: (output: Output) => void,
): Case {
  const run = async (dir: string) => {
    const output = await jsonOf<Output>(command, ...args(dir));
    check(output);
    return output;
  };
  return { command, type, run };
}

const inDir = (dir: string) => ['--dir', dir];
const CASES = [
  prints<api.InitOutput>(
    'init',
    'InitOutput',
    () => [project(), '--grafana', '13.0'],
    ({ files }) => expect(files).toContain('main.ts'),
  ),
  prints<api.ShowOutput>('show', 'ShowOutput', inDir, ({ instances }) =>
    expect(instances[0].roles[0].name).toBe('custom:roles'),
  ),
  prints<api.ReportOutput>(
    'report',
    'ReportOutput',
    (dir) => [dir, '--out', join(scratchDirectory(), 'audit.csv')],
    ({ instances }) => expect(instances[0].findings.map(({ rule }) => rule)).toContain('delegate-roles'),
  ),
  prints<api.RolesOutput>(
    'roles',
    'RolesOutput',
    () => [],
    (roles) => expect(roles.map(({ name }) => name)).toContain('basic:viewer'),
  ),
  prints<api.RoleOutput>(
    'roles',
    'RoleOutput',
    () => ['Viewer'],
    ({ uid }) => expect(uid).toBe('basic_viewer'),
  ),
  prints<api.CanOutput>(
    'can',
    'CanOutput',
    (dir) => ['team:sre', 'edit-dashboards', 'cards', ...inDir(dir)],
    ({ instances }) => expect(instances[0].resource).toEqual({ kind: 'folder', uid: 'cards' }),
  ),
  prints<api.WhoCanOutput>(
    'who-can',
    'WhoCanOutput',
    (dir) => ['query', 'data-source:mimir', ...inDir(dir)],
    ({ instances }) => expect(instances[0].principals.map(({ principal }) => principal)).toContain('team:sre'),
  ),
  prints<api.ReviewOutput>(
    'review',
    'ReviewOutput',
    (dir) => ['--from-nothing', dir],
    ({ changes }) => expect(changes[0].findings[0].rule).toBe('delegate-roles'),
  ),
  prints<api.ImportOutput>(
    'import',
    'ImportOutput',
    () => [],
    ({ code }) => expect(code).toContain('new GrafanaInstance'),
  ),
  prints<api.DriftOutput>('drift', 'DriftOutput', inDir, ({ changes }) =>
    expect(changes.map(({ direction }) => direction)).toContain('widens'),
  ),
  prints<api.PreflightOutput>('preflight', 'PreflightOutput', inDir, ({ problems }) =>
    expect(problems.map(({ check }) => check)).toContain('missing'),
  ),
  prints<api.RemoveDefaultGrantsOutput>('remove-default-grants', 'RemoveDefaultGrantsOutput', inDir, ({ resources }) =>
    expect(resources[0].grants[0].state).toBe('left'),
  ),
  prints<api.PullOutput>(
    'pull',
    'PullOutput',
    () => [],
    ({ roles }) => expect(roles.map(({ name }) => name)).toContain('basic:viewer'),
  ),
];

test.each(CASES)('$command prints its $type', async ({ run }) => {
  expect.hasAssertions();
  await run(await estate());
});

test('every command has a type', async () => {
  const commands = [...(await cli('--help')).stdout.matchAll(/^ {2}([a-z-]+) \[options]/gm)].map(([, name]) => name);
  expect(new Set(CASES.map(({ command }) => command))).toEqual(new Set(commands));
});

// The compiler lets a renderer spread in fields that its type lacks. It refuses them in a literal.
test('what each prints has exactly the fields of its type', { tags: 'slow' }, async () => {
  const dir = await estate();
  const programs = [];
  for (const { type, run } of CASES) {
    const source = `export const output: import('cdktf-grafana-rbac').${type} = ${JSON.stringify(await run(dir), undefined, 1)};`;
    programs.push({ name: type, source });
  }
  expect(compileErrors(programs)).toBe('');
});
