import { spawnSync } from 'node:child_process';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { Workspace, type Project } from '../package/projects';
import { byHand, startStandIn } from './terraform';
import { IS_OPENTOFU, withThisProvider } from './tools';
import { Runner, type JobRun } from './workflow/runner';
import { startStateBackend } from './workflow/state-backend';

const MAIN = 'refs/heads/main';
const workspace = new Workspace();
let tarball: string;

beforeAll(() => void (tarball = workspace.pack()));
afterAll(() => workspace.remove());

function newRepository(name: string): Project {
  const repository = workspace.project(name);
  repository.run(
    'git init --quiet --initial-branch main && git config user.name Test && git config user.email test@example.com',
  );
  repository.run('echo Access > README.md && git add --all && git commit --quiet --message Start');
  return repository;
}

function init(repository: Project, directory: string, tool: string): void {
  repository.run(`npx --yes --package ${tarball} grafana-rbac init '${directory}' --grafana 13.0 --tool ${tool}`);
}

function passed([run, ...others]: JobRun[], job: string): JobRun {
  expect([run?.job, run?.failed, others], run?.logs[run.failed!]).toEqual([job, undefined, []]);
  return run!;
}

test.each([
  ['the root', '.'],
  ['a subdirectory', 'platform/grafana access'],
])('from %s, the workflow reviews, deploys, rolls back and finds drift', async (place, directory) => {
  const server = await startStandIn({ version: '13.0' });
  server.addDataSource({ uid: 'mimir', name: 'Mimir' });
  server.addContactPoint({ name: 'payments-pager' });
  const repository = newRepository(place.replace(' ', '-'));
  const runner = new Runner(repository, { vars: { GRAFANA_URL: server.url }, secrets: { GRAFANA_AUTH: server.token } });
  const [app, tests] = [`${directory}/main.ts`, `${directory}/access.test.ts`];
  const edit = (from: string | RegExp, to: string) => repository.write(app, repository.read(app).replace(from, to));
  const declare = (code: string) => edit('app.synth();', `${code}\napp.synth();`);
  const commit = () =>
    repository.run(
      `(cd '${directory}' && npx vitest run --update) && git add --all && git commit --quiet --message Change`,
    );
  /** GitHub runs a pull request on its merge into the target as that is now. */
  const pullRequest = (number: number) => {
    const ref = `refs/pull/${number}/merge`;
    repository.run(`git checkout --quiet --detach main && git merge --quiet --no-ff --no-edit change-${number}`);
    repository.run(`git update-ref ${ref} HEAD && git checkout --quiet change-${number}`);
    return runner.on({ name: 'pull_request', ref, number });
  };
  const merge = (number: number) => {
    repository.run(`git checkout --quiet main && git merge --quiet --no-ff --no-edit change-${number}`);
    return runner.on({ name: 'push', ref: MAIN });
  };

  // The pull request that adds the project. Its optional user is not in Grafana.
  repository.run('git checkout --quiet -b change-1');
  init(repository, directory, IS_OPENTOFU ? 'opentofu' : 'terraform');
  repository.run(`cd '${directory}' && npm install`);
  repository.write(app, withThisProvider(repository.read(app)));
  edit("{ version: '13.0'", "{ strict: true, version: '13.0'");
  edit('  TeamAlerting,', '  TeamAlerting,\n  User,');
  repository.write(
    tests,
    repository.read(tests).replace("['team:payments']", "['team:payments', 'user:ana@example.com']"),
  );
  declare("cards.grant('View', User.fromEmail(grafana, 'ana@example.com', { optional: true }));");
  commit();
  expect(passed(await pullRequest(1), 'review').summary).toMatch(/payments.* View on .*Cards/);
  expect(runner.commentsOn(1)).toEqual([expect.stringMatching(/payments.* View on .*Cards/)]);

  const [refused] = await merge(1);
  expect(refused!.logs[refused!.failed!]).toContain('keeps its state in a local file');
  expect(server.state().folders).toEqual([]);

  edit('{ App, LocalBackend,', '{ App, HttpBackend,');
  edit(/new LocalBackend.*/, `new HttpBackend(stack, { address: '${await startStateBackend()}' });`);
  commit();
  passed(await runner.on({ name: 'push', ref: MAIN }), 'deploy');
  expect(server.state().folders).toEqual([{ uid: 'cards', title: 'Cards', grants: { 'team:payments': 'View' } }]);
  expect(server.grantsOn({ contactPoint: 'payments-pager' })).toEqual({});

  // A later one, while somebody else's change lands on main.
  const earlier = server.state().basicRoles.Editor.permissions;
  repository.run('git checkout --quiet -b change-2');
  const removal = ", remove: [{ action: 'snapshots:create' }]";
  edit(/new BasicRole\(grafana, 'Editor'.*'all'/, `const editor = $&${removal}`);
  commit();
  repository.run('git checkout --quiet main');
  edit(
    'const payments',
    "new Folder(grafana, 'Wiki', { uid: 'wiki', title: 'Wiki', private: true }).grant('View', new Team(grafana, 'Writers', { name: 'writers' }));\nconst payments",
  );
  commit();
  const { summary } = passed(await pullRequest(2), 'review');
  expect(summary).toContain('Editor');
  expect(summary).not.toContain('writers');

  server.addUser({ email: 'ana@example.com' });
  expect(passed(await merge(2), 'deploy').logs.Preflight).not.toMatch(/exists already|Not checked/);
  expect(server.grantsOn({ folder: 'cards' })).toEqual({ 'team:payments': 'View', 'user:ana@example.com': 'View' });
  expect(server.state().basicRoles.Editor.permissions).not.toContain('snapshots:create');

  // The rollback. Both gates stop it, and say why, until it is acknowledged.
  repository.run('git checkout --quiet -b change-3');
  edit(removal, '');
  commit();
  expect(await pullRequest(3)).toMatchObject([{ failed: 'Gate' }]);
  const [stopped] = await merge(3);
  expect(stopped!.failed).toBe('Review the plan');
  for (const text of [stopped!.summary, stopped!.logs['Review the plan']])
    expect(text).toContain('sensitive-basic-role');

  repository.run('git reset --quiet --hard HEAD^1 && git checkout --quiet change-3');
  declare("editor.acknowledge({ rule: 'sensitive-basic-role', reason: 'Back to the defaults.' });");
  commit();
  passed(await pullRequest(3), 'review');
  expect(runner.commentsOn(3)).toEqual([expect.stringContaining('Back to the defaults')]);
  passed(await merge(3), 'deploy');
  expect(server.state().basicRoles.Editor.permissions).toEqual(earlier);

  // Somebody opens the folder by hand. The daily run finds it, and a deploy by hand closes it.
  await byHand(server, 'POST', '/access-control/folders/cards/builtInRoles/Viewer', { permission: 'View' });
  expect(await runner.on({ name: 'schedule', ref: MAIN })).toMatchObject([
    { job: 'drift', failed: 'Compare Grafana with the code', summary: expect.stringContaining('Viewer') },
  ]);
  const byHandOn = (ref: string, job: string) => runner.on({ name: 'workflow_dispatch', ref, inputs: { job } });
  expect(await byHandOn('refs/heads/change-3', 'deploy')).toEqual([]);
  passed(await byHandOn(MAIN, 'deploy'), 'deploy');
  expect(passed(await byHandOn(MAIN, 'drift'), 'drift').summary).toContain('No drift');
});

test('actionlint accepts the workflow for each tool and place', ({ skip }) => {
  skip(spawnSync('actionlint', ['-version']).error !== undefined, 'needs actionlint on the PATH');
  const repository = newRepository('linted');
  init(repository, '.', 'terraform');
  init(repository, 'teams/[a] "b"', 'opentofu');
  expect(repository.attempt('actionlint -verbose')).toMatchObject({
    code: 0,
    stderr: expect.stringContaining('Found 0 errors in 2 files'),
  });
});
