import { mkdirSync, readdirSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { App } from 'cdktf';
import { Access, GrafanaInstance } from 'cdktf-grafana-rbac';
import { accessSnapshot } from 'cdktf-grafana-rbac/testing';
import { afterEach, describe, expect, test, vi } from 'vitest';
import { parse } from 'yaml';
import { NEWEST_RELEASE } from '../../src/catalog/version';
import { run } from '../examples';
import { cli, scratchDirectory } from '../helpers';

// The package test runs npm for this, and installs the result.
vi.mock('../../src/cli/project/pack', () => ({ packOwnPackage: () => Buffer.from('a tarball') }));
afterEach(() => void vi.restoreAllMocks().unstubAllEnvs());

const TARBALL = 'vendor/cdktf-grafana-rbac-0.2.0.tgz';

async function init(directory: string, version = '13.0', ...flags: string[]) {
  const { code, stdout, stderr } = await cli('init', directory, '--grafana', version, '--format', 'json', ...flags);
  const read = (file: string) => readFileSync(join(directory, file), 'utf8');
  return { code, stderr, read, ...(stdout && JSON.parse(stdout)) };
}

function directoryWith(files: Record<string, string>): string {
  const directory = scratchDirectory();
  for (const [name, text] of Object.entries(files)) writeFileSync(join(directory, name), text);
  return directory;
}

const minors = (major: number, first: number, last: number) =>
  Array.from({ length: last - first + 1 }, (_, index) => `${major}.${first + index}`);

test.each([
  ...[minors(9, 3, 5), minors(10, 0, 4), minors(11, 0, 6), minors(12, 0, 4), minors(13, 0, 2)].flat(),
  ...[NEWEST_RELEASE, 'cloud', 'v12.4.0', '11.6.1+security-01', '99.0'],
])('on %s the app synthesizes, and its tests would pass', async (version) => {
  const { read } = await init(scratchDirectory(), version);
  const synth = vi.spyOn(App.prototype, 'synth');
  const { stacks } = JSON.parse(readFileSync(join(run(read('main.ts')), 'manifest.json'), 'utf8'));
  const grafana = (synth.mock.contexts[0] as App).node.findAll().find((each) => each instanceof GrafanaInstance)!;

  expect(read('access.snapshot.txt')).toBe(accessSnapshot(grafana));
  for (const principal of ['basic:Viewer', 'basic:Editor'] as const)
    for (const action of ['users.roles:add', 'teams.roles:add'] as const)
      expect(Access.of(grafana).check(principal, action)).toMatchObject({ allowed: false, undecided: false });
  const hasAlerting = !/^(9\.|10\.|11\.[0-4]$)/.test(version);
  expect(Access.of(grafana).checkIsolation('cards', ['team:payments'], { areas: 'all' }).isolated).toBe(hasAlerting);
  // Before 10.2 the provider cannot delete a folder, and 99.0 is newer than the catalog.
  expect(stacks.grafana.annotations).toHaveLength(/^(9\.|10\.[01]$|99)/.test(version) ? 1 : 0);
});

test.each([
  ['9.2', 'cannot deploy to Grafana 9.2. Upgrade to 9.3'],
  ['8.5', 'too old'],
  ['latest', 'not a Grafana version'],
  ["13.0'; evil('", 'not a Grafana version'],
])('--grafana %s is refused', async (version, message) => {
  const directory = scratchDirectory();
  expect(await init(join(directory, 'new'), version)).toMatchObject({
    code: 2,
    stderr: expect.stringContaining(message),
  });
  expect(readdirSync(directory)).toEqual([]);
});

test('with --edition oss, the app needs no licence', async () => {
  const directory = scratchDirectory();
  await cli('init', directory, '--grafana', '13.0', '--edition', 'oss');
  const app = readFileSync(join(directory, 'main.ts'), 'utf8');
  expect(app).toContain("edition: 'oss'");
  expect(JSON.parse(readFileSync(join(run(app), 'manifest.json'), 'utf8')).stacks.grafana.annotations).toEqual([]);
});

test('--grafana is required', async () => {
  expect(await cli('init', scratchDirectory())).toMatchObject({
    code: 2,
    stderr: expect.stringContaining('--grafana'),
  });
});

test('it makes the directory, and prints the files and the commands', async () => {
  const directory = join(scratchDirectory(), "it's new");
  const { code, stdout } = await cli('init', directory, '--grafana', 'cloud');
  const files = readdirSync(directory, { recursive: true, encoding: 'utf8' }).filter((name) =>
    /\w\.|ignore/.test(name),
  );
  expect([code, files.length]).toEqual([0, 9]);
  for (const file of files) expect(stdout).toContain(`  ${file}\n`);
  expect(stdout).toContain(`/it'\\''s new'\n  npm install\n  npx tsx main.ts\n`);
});

test("the workflow is the manual's, and deploys the app's stack", async () => {
  const { read } = await init(scratchDirectory());
  const workflow = read('.github/workflows/grafana-access.yml');
  expect(workflow).toBe(readFileSync('docs/examples/github-actions.yml', 'utf8'));
  expect(readdirSync(join(run(read('main.ts')), 'stacks'))).toEqual([parse(workflow).env.STACK]);
  // Without --no, npx would fetch a command that is not installed.
  expect(workflow).not.toMatch(/npx (?!--no -- )/);
});

test.each([
  ['terraform', 'terraform', 'hashicorp/setup-terraform@v4', { terraform_version: '1.11.4', terraform_wrapper: false }],
  ['opentofu', 'tofu', 'opentofu/setup-opentofu@v2', { tofu_version: '1.11.5', tofu_wrapper: false }],
])('with --tool %s, the tool and the provider are pinned', async (tool, binary, uses, inputs) => {
  const { read } = await init(scratchDirectory(), '13.0', '--tool', tool);
  const { env, steps } = parse(read('.github/workflows/grafana-access.yml')).jobs.deploy;
  expect([env.TOOL, steps.filter((step: any) => /setup-(?!node)/.test(step.uses))]).toEqual([
    binary,
    [{ uses, with: inputs }],
  ]);
  expect(read('main.ts')).toContain("providerVersion: '4.45.1'");
});

describe('in a subdirectory of a repository', () => {
  const repository = () => directoryWith({ '.git': 'gitdir: elsewhere' });
  const workflowsIn = (root: string) => readdirSync(join(root, '.github/workflows'));

  test("the workflow goes to the repository's root, and runs there only for that directory", async () => {
    const root = repository();
    const { files, read } = await init(join(root, 'ops/[eu] $&'));
    const [file] = workflowsIn(root);
    expect(files).toContain(`../../.github/workflows/${file}`);
    const { on, defaults } = parse(read(`../../.github/workflows/${file}`));
    const paths = ['ops/\\[eu\\] $&/**', `.github/workflows/${file}`];
    expect([on.pull_request, on.push]).toEqual([{ paths }, { paths, branches: ['main'] }]);
    expect(defaults.run['working-directory']).toBe('ops/[eu] $&');
  });

  test('each project gets a workflow of its own, through a link too', async () => {
    const root = repository();
    const link = join(scratchDirectory(), 'link');
    symlinkSync(root, link);
    for (const directory of ['a/b', 'a-b', 'a_b', 'A/b']) expect((await init(join(link, directory))).code).toBe(0);
    expect(workflowsIn(root)).toHaveLength(4);
  });

  test('a workflow of that name stays, and nothing is written', async () => {
    const root = repository();
    mkdirSync(join(root, '.github/workflows'), { recursive: true });
    writeFileSync(join(root, '.github/workflows/grafana-access-ops.yml'), 'mine');
    expect(await init(join(root, 'ops'))).toMatchObject({ code: 2, stderr: expect.stringContaining('exists already') });
    expect(readdirSync(root).sort()).toEqual(['.git', '.github']);
  });

  test('a name that GitHub would evaluate is refused', async () => {
    expect((await init(join(repository(), '${{ github.token }}'))).stderr).toContain('cannot name this directory');
  });
});

describe('it overwrites nothing', () => {
  test('it names each file that is there, a dead link too, and writes none', async () => {
    const directory = directoryWith({ 'main.ts': 'mine', '.gitignore': 'mine' });
    symlinkSync('nowhere', join(directory, 'cdktf.json'));
    const { code, stderr, read } = await init(directory);
    expect([code, read('main.ts')]).toEqual([2, 'mine']);
    expect(stderr).toMatch(/\.gitignore, .*cdktf\.json and .*main\.ts exist already/);
    expect(readdirSync(directory)).toHaveLength(3);
  });

  test('what it wrote goes again when a later file cannot be written', async () => {
    const directory = directoryWith({ vendor: 'a file' });
    mkdirSync(join(directory, '.github'));
    expect(await init(directory)).toMatchObject({ code: 2, stderr: expect.stringContaining('a file is where') });
    expect(readdirSync(directory, { recursive: true }).sort()).toEqual(['.github', 'vendor']);
  });
});

describe('beside a package.json', () => {
  test.each([
    [undefined, true],
    ['file:../downloads/a.tgz', true],
    ['/home/a.tgz', true],
    ['~/a.tgz', true],
    ['git+file:///checkout', true],
    ['file:a.tgz', false],
    ['git+https://git.example.com/a.git', false],
    ['~0.1.0', false],
  ])('that has this package as %s, a copy is made: %s', async (specifier, isCopied) => {
    const manifest = JSON.stringify({ devDependencies: { 'cdktf-grafana-rbac': specifier } });
    const { files, next, read } = await init(directoryWith({ 'package.json': manifest }));
    expect(read('package.json')).toBe(manifest);
    expect([files.includes(TARBALL), next[1].includes(TARBALL)]).toEqual([isCopied, isCopied]);
  });

  test('only what it lacks is to be added', async () => {
    const dependencies = { cdktf: 'npm:cdktn@0.24', 'cdktf-grafana-rbac': '0.1.0', constructs: '10', tsx: '4' };
    const manifest = { dependencies, devDependencies: { typescript: '5' }, scripts: { test: 'jest' } };
    const { next } = await init(directoryWith({ 'package.json': `\uFEFF${JSON.stringify(manifest)}` }));
    expect(next.slice(1, 4)).toEqual([
      'npm install',
      expect.stringMatching(/^npm install --save-dev @types\/node@\d+ vitest@\d+$/),
      'npx tsx main.ts',
    ]);
  });

  test.each(['{', '[]', ''])('that is %j, nothing is written', async (text) => {
    const directory = directoryWith({ 'package.json': text });
    expect(await init(directory)).toMatchObject({ code: 2, stderr: expect.stringContaining('package.json: ') });
    expect(readdirSync(directory)).toEqual(['package.json']);
  });
});
