import { resolve } from 'node:path';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { Workspace, type Project } from './projects';

const workspace = new Workspace();
let project: Project;

/** The types are gone from the compiled file, so its lines differ. `code` is on line 10. */
const app = (code: string) => `import { App, LocalBackend, TerraformStack } from 'cdktf';
import { Access, Folder, GrafanaInstance, Team, User } from 'cdktf-grafana-rbac';
interface Unused {
  readonly gone: true;
}
const app = new App();
const stack = new LocalBackend(new TerraformStack(app, 'prod'), { path: 'state' }).cdktfStack;
const grafana = new GrafanaInstance(stack, 'grafana', { version: '13.0' });
const cards = new Folder(grafana, 'Cards', { uid: 'cards', title: 'Cards', private: true });
${code}
app.synth();
`;
const WRONG_LEVEL = "cards.grant('Read' as never, 'Viewer');";
const WRONG_LEVEL_MESSAGE =
  'Grafana access has 1 problem:\n' +
  'main.ts:10: prod/grafana/Cards: "Read" is not a level of a folder. Write "View", "Edit" or "Admin".\n';
const NO_EMAIL = "User.fromEmail(grafana, 'ana');";

function attempt(code: string, command = 'npx --no -- tsx main.ts') {
  project.write('main.ts', app(code));
  return project.attempt(command);
}

beforeAll(() => {
  project = workspace.project('mistakes');
  project.write('package.json', '{}');
  project.write(
    'tsconfig.json',
    '{ "compilerOptions": { "module": "node16", "noCheck": true }, "files": ["main.ts"] }',
  );
  project.write('cdktf.json', '{ "language": "typescript", "app": "npx tsx main.ts", "sendCrashReports": "false" }');
  project.run(`npm install ${workspace.pack()} typescript@5.9 @types/node@20 tsx@4 ts-node@10 jest@30 node@24`);
});
afterAll(() => workspace.remove());

const TSC = 'npx --no -- tsc --outDir built';

describe.each([
  ['tsx', `"${process.execPath}" --import tsx main.ts`],
  ['tsx, as an ES module', `cp main.ts main.mts && "${process.execPath}" --import tsx main.mts`, 'main.mts'],
  ['ts-node', `"${process.execPath}" node_modules/.bin/ts-node --transpile-only main.ts`],
  ['compiled code with a source map', `${TSC} --sourceMap && node built/main.js`],
  ['compiled code with an inline map', `${TSC} --inlineSourceMap && node built/main.js`],
  ['a map that Node follows', `${TSC} --sourceMap && node --enable-source-maps built/main.js`],
  ['Node 24, which strips the types', 'cp main.ts main.mts && node_modules/node/bin/node main.mts', 'main.mts'],
])('under %s', (_, command, file = 'main.ts') => {
  test('a mistake is its message and nothing else', () => {
    const stderr = WRONG_LEVEL_MESSAGE.replace('main.ts', file);
    expect(attempt(WRONG_LEVEL, command)).toEqual({ code: 1, stdout: '', stderr });
  });

  test('so is one that a constructor throws', () => {
    expect(attempt("new Team(stack, 'Team', { name: 'a' });", command)).toMatchObject({
      code: 1,
      stderr: expect.stringMatching(`^${file}:10: prod: this scope is not inside a GrafanaInstance.*\n$`),
    });
  });
});

test('compiled code without a map has its own lines', () => {
  const { stderr } = attempt(WRONG_LEVEL, `${TSC} && node built/main.js`);
  const line = project.read('built/main.js').split('\n').indexOf("cards.grant('Read', 'Viewer');") + 1;
  expect(stderr).toBe(WRONG_LEVEL_MESSAGE.replace('main.ts:10', `built/main.js:${line}`));
});

test.each([
  ['a getter', "Team.fromName(grafana, 'a').resource;", 'a reference has no Terraform resource'],
  ['a question', "Access.of(grafana).check('team:nobody', 'orgs:read');", 'nobody'],
  ['an async function', "(async () => new Team(grafana, 'Cards', { name: 'a' }))();", 'from main.ts:9'],
])('what %s throws has its line, and no crash report', (_, code, words) => {
  expect(attempt(code)).toMatchObject({ code: 1, stderr: expect.stringMatching(`^main.ts:10: .*${words}.*\n$`) });
});

test('a long list of mistakes reaches a slow reader whole', () => {
  const many = 'for (let i = 0; i < 3000; i++) Folder.fromUid(grafana, `not valid ${i}`);';
  expect(attempt(many, 'npx --no -- tsx main.ts 2>&1 | (sleep 5; grep -c ^main.ts:10:)').stdout).toBe('3000\n');
});

test("any other error keeps Node's report", () => {
  const { code, stderr } = attempt(`${WRONG_LEVEL} try { app.synth(); } catch {} throw new Error('my own');`);
  expect([code, stderr]).toEqual([1, expect.stringMatching(/Error: my own\n +at .*Node\.js v/s)]);
});

test.each([
  ["process.on('uncaughtException', handle)", 7, ''],
  ['process.setUncaughtExceptionCaptureCallback(handle)', 7, ''],
  ["process.on('uncaughtExceptionMonitor', handle)", 1, WRONG_LEVEL_MESSAGE],
])("the app's own %s gets the error", (install, code, stderr) => {
  const handle = 'const handle = (error: Error) => { console.log(error.message); process.exitCode = 7; };';
  expect(attempt(`${WRONG_LEVEL} ${handle} ${install};`)).toEqual({ code, stdout: WRONG_LEVEL_MESSAGE, stderr });
});

test('a warning is printed once with its line, and the output has no path', () => {
  const { code, stdout, stderr } = attempt(`${NO_EMAIL} app.synth();`);
  expect([code, stdout]).toEqual([0, '']);
  expect(stderr).toMatch(/^main.ts:10: warning: prod\/grafana\/User:ana: .*email.*\n$/);
  expect(project.read('cdktf.out/manifest.json')).toContain('User:ana');
  expect(project.attempt(`grep -rlE 'main\\.ts|${project.directory}' cdktf.out`)).toMatchObject({
    code: 1,
    stdout: '',
  });
});

test("cdktf's command line shows the lines, and the words of a warning once", () => {
  const cdktf = `node "${resolve('node_modules/cdktf-cli/bundle/bin/cdktf')}" synth 2>&1`;
  const failed = attempt(WRONG_LEVEL, cdktf);
  expect([failed.code, failed.stdout]).toEqual([1, expect.stringContaining(WRONG_LEVEL_MESSAGE.split('\n')[1]!)]);
  expect(failed.stdout).not.toMatch(/Node\.js v|\n +at /);

  const { code, stdout } = attempt(NO_EMAIL, cdktf);
  expect([code, stdout]).toEqual([0, expect.stringContaining('main.ts:10: warning: prod/grafana/User:ana: see below')]);
  expect(stdout.match(/"ana"/g)).toHaveLength(1);
});

test('under Jest the error can be caught and has its line, and warnings are not printed', () => {
  project.write(
    'app.test.js',
    `const { App, TerraformStack, Testing } = require('cdktf');
     const { Folder, GrafanaInstance, User } = require('cdktf-grafana-rbac');
     test('it', () => {
       const app = new App();
       const stack = new TerraformStack(app, 'prod');
       const grafana = new GrafanaInstance(stack, 'grafana', { version: '13.0' });
       ${NO_EMAIL}
       app.synth();
       Folder.fromUid(grafana, 'not valid');
       expect(() => app.synth()).toThrow(/^app.test.js:9: prod/m);
       expect(() => Testing.synth(stack)).toThrow(/^app.test.js:9: prod/m);
     });`,
  );
  const { code, stderr } = project.attempt('npx --no -- jest --no-watchman --no-cache');
  expect([code, stderr]).toEqual([0, expect.not.stringContaining('warning')]);
});
