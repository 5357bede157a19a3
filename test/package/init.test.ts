import { cpSync, readFileSync } from 'node:fs';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { Workspace, type Project } from './projects';
import { followTutorial } from './tutorial';

const workspace = new Workspace();
let tarball: string;

beforeAll(() => void (tarball = workspace.pack()));
afterAll(() => workspace.remove());

/** Runs the commands that init printed, and then what the workflow runs. */
function finish(project: Project, printed: string): void {
  project.run(JSON.parse(printed).next.join(' && '));
  expect(project.run('npx tsc && npm test')).toMatch(/Tests +[23] passed/);
}

test('the tutorial can be followed up to its deploy, on Node 24', () => {
  const [node, project] = [workspace.project('node'), workspace.project('tutorial')];
  node.write('package.json', '{}');
  node.useNode24();
  Object.assign(project.env, node.env);
  expect(project.run('node --version')).toMatch(/^v24\./);
  expect(followTutorial(project, tarball, 'Rehearse the deploy')).toEqual({ sh: 10, diff: 6, text: 2 });
  expect(project.read('access.snapshot.txt')).toContain('team sre');
  project.run('cp node_modules/cdktf-grafana-rbac/docs/examples/rehearse.ts . && npx tsc');
});

describe('where the tarball was installed first', () => {
  let project: Project;

  beforeAll(() => {
    project = workspace.project('installed');
    project.write('package.json', '{ "type": "module" }');
    project.run(`npm install ${tarball}`);
    const before = project.read('package.json');
    const printed = project.run('npx --no -- grafana-rbac init --grafana cloud --format json');
    expect(project.read('package.json')).toBe(before);
    finish(project, printed);
  });

  test('a clone installs without that tarball, passes, and differs in nothing', () => {
    const clone = workspace.project('elsewhere/clone');
    project.run('git init --quiet && git add --all');
    const files = project.run('git ls-files').trim().split('\n');
    expect(files.filter((file) => /node_modules|cdktf\.out/.test(file))).toEqual([]);
    for (const file of files) cpSync(`${project.directory}/${file}`, `${clone.directory}/${file}`);
    clone.run('npm ci && npx tsx main.ts && npx vitest run');
    clone.run(`diff -r cdktf.out ${project.directory}/cdktf.out`);
  });

  test('the copy in a project can start another', () => {
    const { files } = JSON.parse(project.run('npx --no -- grafana-rbac init ../second --grafana 12.1 --format json'));
    expect(files).toContain('vendor/cdktf-grafana-rbac-0.2.0.tgz');
  });

  test('import writes into it, and the test passes once the snapshot is updated', () => {
    project.write('access.yaml', readFileSync('test/sources/provisioning/fixtures/access.yaml', 'utf8'));
    project.run('npx --no -- grafana-rbac import access.yaml --out main.ts --force && npx tsx main.ts && npx tsc');
    expect(project.has('cdktf.out/stacks/grafana/cdk.tf.json')).toBe(true);
    expect(project.attempt('npm test').stdout).toMatch(/Tests +1 failed \| 1 passed/);
    project.run('npx vitest run --update && npm test');
    expect(project.read('access.snapshot.txt')).toContain('role custom:');
  });
});

test('it works from a checkout that was never built', () => {
  const init = 'npx --no -- tsx src/cli/main.ts init "../from source" --grafana 10.0 --format json';
  const printed = JSON.parse(workspace.checkout('checkout').run(init));
  expect(printed.next[0]).toBe("cd '../from source'");
  finish(workspace.project('from source'), JSON.stringify(printed));
});
