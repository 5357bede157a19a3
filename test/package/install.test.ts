import { readFileSync, rmSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { Workspace, type Project } from './projects';

const workspace = new Workspace();
let tarball: string;

function projectWith(name: string, packages: string): Project {
  const project = workspace.project(name);
  project.write('package.json', '{ "private": true }');
  project.run(`npm install typescript@5.9 @types/node@20 ${packages}`);
  return project;
}

const TSC = 'npx --no -- tsc --strict --target es2022';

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

function expectWorking(project: Project, core: string) {
  for (const extension of ['mts', 'cts']) project.write(`app.${extension}`, app(core));
  project.run(`${TSC} --module node16 app.mts app.cts`);
  for (const file of ['app.mjs', 'app.cjs']) {
    rmSync(join(project.directory, 'cdktf.out'), { recursive: true, force: true });
    expect(project.run(`node ${file}`)).toBe('true true\n');
    const [{ principals }] = JSON.parse(project.run('npx --no -- grafana-rbac show --format json')).instances;
    expect(principals).toMatchObject([{ principal: 'team:payments', holds: ['role fixed:datasources:explorer'] }]);
  }
  const json = JSON.parse(project.read('cdktf.out/stacks/prod/cdk.tf.json'));
  expect([json.provider.grafana[0].auth, json.output.team.value]).toEqual([
    '${var.token}',
    '${grafana_team.grafana_payments.team_id}',
  ]);
  project.run('npx --no -- grafana-rbac report --out report.html');
  expect(project.read('report.html')).toContain('payments');
  expect(['vitest', 'prettier'].filter((name) => project.has(`node_modules/${name}`))).toEqual([]);
}

beforeAll(() => void (tarball = workspace.pack()));
afterAll(() => workspace.remove());

describe('from npm pack', () => {
  let installed: Project;
  beforeAll(() => void (installed = projectWith('packed', `${tarball} cdktf@0.21 constructs@10`)));

  test('it works through import and require, with types, and without vitest', () => {
    expectWorking(installed, 'cdktf');
    installed.write('classic.ts', app('cdktf'));
    installed.run(`${TSC} --module commonjs --noEmit classic.ts`);
  });

  test('without Prettier, import writes code that compiles and runs', () => {
    expect(installed.has('node_modules/prettier')).toBe(false);
    installed.write('access.yaml', readFileSync('test/sources/provisioning/fixtures/access.yaml', 'utf8'));
    installed.run('npx --no -- grafana-rbac import access.yaml --out imported.ts');
    installed.run(`${TSC} --module node16 imported.ts && CDKTF_OUTDIR=imported.out node imported.js`);
    expect(installed.read('imported.out/stacks/grafana/cdk.tf.json')).toContain('"grafana_role"');
  });

  test('the library loads nothing of the command line, and the commands no cdktf', () => {
    installed.write(
      'loaded.cjs',
      `process.on('exit', () => console.log('\\n' + [...new Set(Object.keys(require.cache).flatMap((path) => /node_modules.([\\w-]+)/.exec(path)?.[1] ?? []))].sort().join(' ')));`,
    );
    const loaded = (...args: string[]) =>
      installed
        .run(`node --require ./loaded.cjs ${args.join(' ')}`)
        .trim()
        .split('\n')
        .at(-1);
    const command = 'node_modules/cdktf-grafana-rbac/dist/cli/main.js';
    expect(loaded('-e', `'require("cdktf-grafana-rbac")'`)).toBe(
      'cdktf cdktf-grafana-rbac constructs fastest-levenshtein',
    );
    expect(loaded(command, '--help')).toBe('cdktf-grafana-rbac commander');
    expect(loaded(command, 'review', 'cdktf.out', 'cdktf.out')).toBe(
      'cdktf-grafana-rbac commander fastest-levenshtein',
    );
  });

  test('the matchers are typed, and work, under vitest', () => {
    installed.run('npm install vitest@4');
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
    installed.run(`${TSC} --module nodenext --noEmit --skipLibCheck access.test.mts`);
    expect(JSON.parse(installed.run('npx --no -- vitest run --reporter=json')).numPassedTests).toBe(1);
  });
});

test('it works from a git URL, at the last commit', () => {
  expectWorking(projectWith('git', `git+${pathToFileURL(resolve('.')).href} cdktf@0.21 constructs@10`), 'cdktf');
});

test('it works in an app that imports CDK Terrain', () => {
  expectWorking(projectWith('terrain', `${tarball} cdktn@0.24 cdktf@npm:cdktn@0.24 constructs@10.7`), 'cdktn');
});

test('it works on Node 24', () => {
  const project = projectWith('node-24', `${tarball} cdktf@0.21 constructs@10`);
  project.useNode24();
  expect(project.run('npx --no -- node --version')).toMatch(/^v24\./);
  expectWorking(project, 'cdktf');
});
