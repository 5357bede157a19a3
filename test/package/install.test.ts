import { execFileSync } from 'node:child_process';
import { existsSync, mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';

// Installs the package into empty projects outside the checkout, from the npm registry's own dependencies.

const scratch = mkdtempSync(join(tmpdir(), 'grafana-rbac-package-'));
const env = Object.fromEntries(
  Object.entries(process.env).filter(
    ([name]) => !/^(npm_(package|lifecycle|config_local_prefix)|NODE_PATH|VITEST)/i.test(name),
  ),
);
let tarball: string;

function sh(cwd: string, command: string, ...args: string[]): string {
  try {
    return execFileSync(command, args, { cwd, env, encoding: 'utf8', stdio: 'pipe' });
  } catch (error: any) {
    throw new Error(`${command} ${args.join(' ')} failed:\n${error.stdout}${error.stderr}`, { cause: error });
  }
}

function project(name: string, ...packages: string[]) {
  const directory = join(scratch, name);
  mkdirSync(directory);
  writeFileSync(join(directory, 'package.json'), '{ "private": true }');
  sh(directory, 'npm', 'install', '--prefer-offline', 'typescript@5.9', '@types/node@20', ...packages);
  const write = (file: string, text: string) => writeFileSync(join(directory, file), text);
  const tsc = (...args: string[]) =>
    sh(directory, 'npx', '--no', '--', 'tsc', '--strict', '--target', 'es2022', ...args);
  return { directory, write, tsc, run: (command: string, ...args: string[]) => sh(directory, command, ...args) };
}

const app = (core: string) => `
  import { App, TerraformStack, TerraformVariable, TerraformOutput } from '${core}';
  import { Access, CustomRole, FixedRole, GrafanaInstance, Team } from 'cdktf-grafana-rbac';
  import { accessSnapshot } from 'cdktf-grafana-rbac/testing';

  const app = new App();
  const stack = new TerraformStack(app, 'prod');
  const auth = new TerraformVariable(stack, 'token', { sensitive: true });
  const grafana = new GrafanaInstance(stack, 'grafana', { url: 'https://grafana.example.com', version: '13.0', auth });
  const team = new Team(grafana, 'Team', { name: 'payments' });
  FixedRole.fromName(grafana, 'fixed:datasources:explorer').assignTo(team);
  new TerraformOutput(stack, 'team', { value: team.id });
  app.synth();
  console.log(Access.of(grafana).check(team, 'datasources:explore').allowed, accessSnapshot(grafana).includes('team payments'));

  export function misspelt() {
    // @ts-expect-error no such role
    FixedRole.fromName(grafana, 'fixed:datasources:explore');
    // @ts-expect-error no such action
    new CustomRole(grafana, 'Role', { name: 'a', permissions: [{ action: 'alert.rule:read' }] });
  }`;

function expectWorking({ directory, write, tsc, run }: ReturnType<typeof project>, core: string) {
  for (const extension of ['mts', 'cts']) write(`app.${extension}`, app(core));
  tsc('--module', 'node16', 'app.mts', 'app.cts');
  for (const file of ['app.mjs', 'app.cjs']) {
    rmSync(join(directory, 'cdktf.out'), { recursive: true, force: true });
    expect(run('node', file)).toBe('true true\n');
    expect(run('npx', '--no', 'grafana-rbac', 'show')).toContain('team payments\n  role fixed:datasources:explorer');
  }
  const json = JSON.parse(readFileSync(join(directory, 'cdktf.out/stacks/prod/cdk.tf.json'), 'utf8'));
  expect([json.provider.grafana[0].auth, json.output.team.value]).toEqual([
    '${var.token}',
    '${grafana_team.grafana_payments.team_id}',
  ]);
  run('npx', '--no', '--', 'grafana-rbac', 'report', '--out', 'report.html');
  expect(readFileSync(join(directory, 'report.html'), 'utf8')).toContain('team payments');
  expect(existsSync(join(directory, 'node_modules/vitest'))).toBe(false);
}

beforeAll(() => {
  tarball = join(scratch, sh('.', 'npm', 'pack', '--silent', '--pack-destination', scratch).trim().split('\n').at(-1)!);
});
afterAll(() => rmSync(scratch, { recursive: true, force: true }));

describe('from npm pack', () => {
  let installed: ReturnType<typeof project>;
  beforeAll(() => void (installed = project('packed', tarball, 'cdktf@0.21', 'constructs@10')));

  test('it works through import and require, with types, and without vitest', () => {
    expectWorking(installed, 'cdktf');
    installed.write('classic.ts', app('cdktf'));
    installed.tsc('--module', 'commonjs', '--noEmit', 'classic.ts');
  });

  test('the library loads nothing of the command line, and the commands no cdktf', () => {
    installed.write(
      'loaded.cjs',
      `process.on('exit', () => console.log('\\n' + [...new Set(Object.keys(require.cache).flatMap((path) => /node_modules.([\\w-]+)/.exec(path)?.[1] ?? []))].sort().join(' ')));`,
    );
    const loaded = (...args: string[]) =>
      installed
        .run('node', '--require', './loaded.cjs', ...args)
        .trim()
        .split('\n')
        .at(-1);
    const command = 'node_modules/cdktf-grafana-rbac/dist/cli/main.js';
    expect(loaded('-e', 'require("cdktf-grafana-rbac")')).toBe(
      'cdktf cdktf-grafana-rbac constructs fastest-levenshtein',
    );
    expect(loaded(command, '--help')).toBe('cdktf-grafana-rbac commander');
    expect(loaded(command, 'review', 'cdktf.out', 'cdktf.out')).toBe(
      'cdktf-grafana-rbac commander fastest-levenshtein zod',
    );
  });

  test('the matchers are typed, and work, under vitest', () => {
    installed.run('npm', 'install', '--prefer-offline', 'vitest@4');
    installed.write(
      'access.test.mts',
      `import { TerraformStack, Testing } from 'cdktf';
       import { GrafanaInstance, Team } from 'cdktf-grafana-rbac';
       import { accessMatchers } from 'cdktf-grafana-rbac/testing';
       import { expect, test } from 'vitest';
       expect.extend(accessMatchers);
       test('a new team has nothing', () => {
         const team = new Team(new GrafanaInstance(new TerraformStack(Testing.app(), 'a'), 'grafana', { version: '13.0' }), 'Team', { name: 'a' });
         expect(team).toBeDenied('orgs:read');
         // @ts-expect-error no such action
         expect(() => expect(team).toBeDenied('org:read')).toThrow('Did you mean');
       });`,
    );
    installed.tsc('--module', 'nodenext', '--noEmit', '--skipLibCheck', 'access.test.mts');
    expect(JSON.parse(installed.run('npx', '--no', '--', 'vitest', 'run', '--reporter=json')).numPassedTests).toBe(1);
  });
});

test('it works from a git URL, at the last commit', () => {
  expectWorking(project('git', `git+${pathToFileURL(resolve('.')).href}`, 'cdktf@0.21', 'constructs@10'), 'cdktf');
});

test('it works in an app that imports CDK Terrain', () => {
  expectWorking(project('terrain', tarball, 'cdktn@0.24', 'cdktf@npm:cdktn@0.24', 'constructs@10.7'), 'cdktn');
});
