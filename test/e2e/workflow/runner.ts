import { mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { delimiter, dirname, join } from 'node:path';
import { runInNewContext } from 'node:vm';
import { parse } from 'yaml';
import { scratchDirectory } from '../../helpers';
import type { Project } from '../../package/projects';
import { run } from '../terraform';
import { TOOL } from '../tools';

export interface Trigger {
  name: 'pull_request' | 'push' | 'schedule' | 'workflow_dispatch';
  ref: string;
  /** The pull request's. */
  number?: number;
  inputs?: Record<string, string>;
}

export interface JobRun {
  job: string;
  /** The name of the step that failed. */
  failed?: string;
  /** By the name of the step. */
  logs: Record<string, string>;
  summary: string;
}

/**
 * Runs a workflow's own `run` steps as GitHub documents them, each job in a new checkout. It is not GitHub: of the
 * actions it does only the checkout, and the tools are this machine's.
 */
export class Runner {
  private readonly root = scratchDirectory();
  private readonly commentsFile = join(this.root, 'comments.json');

  constructor(
    private readonly repository: Project,
    private readonly settings: { vars: object; secrets: object },
  ) {
    mkdirSync(join(this.root, 'bin'));
    symlinkSync(join(__dirname, 'fake-gh.mjs'), join(this.root, 'bin/gh'));
    writeFileSync(this.commentsFile, '[]');
  }

  commentsOn(pullRequest: number): string[] {
    const all = JSON.parse(readFileSync(this.commentsFile, 'utf8'));
    return all.filter(({ number }: any) => number === String(pullRequest)).map(({ body }: any) => body);
  }

  /** The jobs that an event starts. */
  async on({ name, ref, number, inputs = {} }: Trigger): Promise<JobRun[]> {
    const directory = join(this.repository.directory, '.github/workflows');
    const workflow = parse(readFileSync(join(directory, readdirSync(directory)[0]!), 'utf8'));
    if (!(name in workflow.on)) return [];
    const repository = 'example/access';
    const event = { number, pull_request: { head: { repo: { full_name: repository } } } };
    const github = { event_name: name, ref, event, repository, workflow: workflow.name, token: 'unused' };
    // The expressions of this workflow mean the same in JavaScript.
    const evaluate = (expression = 'true') => runInNewContext(expression, { github, inputs, ...this.settings });
    const runs: JobRun[] = [];
    for (const job of Object.keys(workflow.jobs))
      if (evaluate(workflow.jobs[job].if)) runs.push(await this.runJob(workflow, job, ref, evaluate));
    return runs;
  }

  private async runJob(workflow: any, job: string, ref: string, evaluate: (text?: string) => unknown): Promise<JobRun> {
    const machine = mkdtempSync(join(this.root, 'job-'));
    const [workspace, temp] = [join(machine, 'workspace'), join(machine, 'temp')];
    const files = { GITHUB_ENV: join(machine, 'env'), GITHUB_STEP_SUMMARY: join(machine, 'summary') };
    for (const directory of [workspace, temp]) mkdirSync(directory);
    for (const file of Object.values(files)) writeFileSync(file, '');
    const PATH = [
      join(this.root, 'bin'),
      ...(TOOL.includes('/') ? [dirname(TOOL)] : []),
      this.repository.env.PATH,
    ].join(delimiter);
    const base = { ...this.repository.env, ...files, PATH, RUNNER_TEMP: temp, FAKE_COMMENTS: this.commentsFile };
    const { shell, 'working-directory': directory } = workflow.defaults.run;

    const result: JobRun = { job, logs: {}, summary: '' };
    for (const step of workflow.jobs[job].steps.filter((each: any) => evaluate(each.if))) {
      if (step.uses?.startsWith('actions/checkout@')) this.checkOut(workspace, ref, step.with?.['fetch-depth']);
      if (!step.run) continue;
      const declared = Object.entries<string>({ ...workflow.env, ...workflow.jobs[job].env, ...step.env }).map(
        ([name, value]) => [name, value.replace(/\$\{\{(.*?)\}\}/g, (_, text) => String(evaluate(text)))],
      );
      const exported = [...readFileSync(files.GITHUB_ENV, 'utf8').matchAll(/^(\w+)=(.*)$/gm)].map((line) =>
        line.slice(1),
      );
      const env = { ...base, ...Object.fromEntries([...exported, ...declared]) };
      const flags = shell === 'bash' ? ['--noprofile', '--norc', '-eo', 'pipefail'] : ['-e'];
      const { code, output } = await run('bash', [...flags, '-c', step.run], join(workspace, directory), env);
      result.logs[step.name] = output;
      if (code === 0) continue;
      result.failed = step.name;
      break;
    }
    result.summary = readFileSync(files.GITHUB_STEP_SUMMARY, 'utf8');
    rmSync(machine, { recursive: true });
    return result;
  }

  private checkOut(workspace: string, ref: string, depth = 1): void {
    const git = `git -C '${workspace}'`;
    const fetch = `${git} fetch --quiet --depth ${depth} 'file://${this.repository.directory}' ${ref}`;
    this.repository.run(`${git} init --quiet && ${fetch} && ${git} checkout --quiet FETCH_HEAD`);
  }
}
