import { spawn, type ChildProcess } from 'node:child_process';
import { existsSync, mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { App, LocalBackend, TerraformStack } from 'cdktf';
import { GrafanaInstance, type GrafanaInstanceProps } from 'cdktf-grafana-rbac';
import { StandInGrafana, type StandInGrafanaProps } from 'cdktf-grafana-rbac/testing';
import { expect, onTestFinished } from 'vitest';
import { scratchDirectory } from '../helpers';
import { PIN, TOOL } from './tools';

export interface Run {
  code: number | null;
  stdout: string;
  /** Both streams, with Terraform's line wrapping undone. */
  output: string;
}

/** Never synchronous: the stand-in answers from this same process. */
export function run(
  command: string,
  args: string[],
  cwd: string,
  env = {},
  started?: (child: ChildProcess) => void,
): Promise<Run> {
  const outer = Object.fromEntries(Object.entries(process.env).filter(([name]) => !name.startsWith('GRAFANA_')));
  const child = spawn(command, args, {
    cwd,
    env: { ...outer, CHECKPOINT_DISABLE: '1', ...env },
    stdio: ['ignore', 'pipe', 'pipe'],
    detached: true,
  });
  started?.(child);
  let [stdout, stderr] = ['', ''];
  child.stdout.setEncoding('utf8').on('data', (chunk) => (stdout += chunk));
  child.stderr.setEncoding('utf8').on('data', (chunk) => (stderr += chunk));
  return new Promise((resolve, reject) => {
    child.on('error', () => reject(new Error(`These tests need "${command}" on the PATH.`)));
    child.on('close', (code) => resolve({ code, stdout, output: `${stdout} ${stderr}`.replace(/\s+/g, ' ') }));
  });
}

/** Real Terraform or OpenTofu in one directory. */
export class Terraform {
  constructor(
    readonly directory: string,
    public env: Record<string, string> = {},
  ) {}

  async run(args: string[], started?: (child: ChildProcess) => void): Promise<Run> {
    if (!existsSync(join(this.directory, '.terraform.lock.hcl'))) {
      const init = await run(TOOL, ['init', '-no-color', '-input=false'], this.directory, this.env);
      if (init.code !== 0) throw new Error(`${TOOL} init failed: ${init.output}`);
    }
    return run(TOOL, [args[0]!, '-no-color', ...args.slice(1)], this.directory, this.env, started);
  }

  async succeed(...args: string[]): Promise<Run> {
    const result = await this.run(args);
    if (result.code !== 0) throw new Error(`${TOOL} ${args.join(' ')} failed: ${result.output}`);
    return result;
  }

  /** Saves a plan as `tfplan`, and its JSON as `plan.json`. */
  async plan(...args: string[]): Promise<{ path: string; json: any; changes: any[] }> {
    await this.succeed('plan', '-input=false', '-out=tfplan', ...args);
    const { stdout } = await this.succeed('show', '-json', 'tfplan');
    const path = join(this.directory, 'plan.json');
    writeFileSync(path, stdout);
    const json = JSON.parse(stdout);
    return { path, json, changes: (json.resource_changes ?? []).filter(({ change }) => change.actions[0] !== 'no-op') };
  }

  async expectEmptyPlan(): Promise<void> {
    const { code, output } = await this.run(['plan', '-input=false', '-detailed-exitcode']);
    expect(code, output).toBe(0);
  }

  /** Applies, and holds the next plan to be empty. */
  async apply(...args: string[]): Promise<void> {
    await this.succeed('apply', '-input=false', '-auto-approve', ...args);
    await this.expectEmptyPlan();
  }
}

export async function startStandIn(props?: StandInGrafanaProps): Promise<StandInGrafana> {
  const server = await StandInGrafana.start(props);
  onTestFinished(() => server.stop());
  return server;
}

/** A change that somebody makes in Grafana, behind Terraform's back. */
export async function byHand(server: StandInGrafana, method: string, path: string, body?: object): Promise<void> {
  const headers = { authorization: `Bearer ${server.token}`, 'content-type': 'application/json' };
  const answer = await fetch(`${server.url}/api${path}`, { method, headers, body: JSON.stringify(body) });
  expect(answer.status, await answer.text()).toBe(200);
}

/** What Grafana gives the service account that creates a folder. A private folder's list removes it. */
export const CREATOR_GRANT = { 'service-account:stand-in-deployer': 'Admin' };

export type Declare = (grafana: GrafanaInstance, stack: TerraformStack) => void;

/** One stack, deployed again and again to one server. */
export class Rehearsal<Server extends Pick<StandInGrafana, 'url' | 'token'> = StandInGrafana> {
  readonly root = scratchDirectory();
  readonly outdir = join(this.root, 'cdktf.out');
  readonly terraform: Terraform;

  constructor(
    readonly server: Server,
    private readonly props: Partial<GrafanaInstanceProps> = {},
  ) {
    mkdirSync(this.outdir);
    this.terraform = new Terraform(join(this.outdir, 'stacks', 'test'), {
      GRAFANA_AUTH: server.token,
      GRAFANA_RETRY_WAIT: '1',
    });
  }

  static async start(props?: Partial<GrafanaInstanceProps>, server?: StandInGrafanaProps): Promise<Rehearsal> {
    return new Rehearsal(await startStandIn({ version: props?.version, ...server }), props);
  }

  synth(declare: Declare, id = 'grafana', props: Partial<GrafanaInstanceProps> = {}): Terraform {
    const app = new App({ outdir: this.outdir, stackTraces: false });
    const stack = new TerraformStack(app, 'test');
    new LocalBackend(stack, { path: join(this.root, 'terraform.tfstate') });
    declare(
      new GrafanaInstance(stack, id, { url: this.server.url, version: '13.0', ...PIN, ...this.props, ...props }),
      stack,
    );
    app.synth();
    return this.terraform;
  }

  deploy(declare: Declare): Promise<void> {
    return this.synth(declare).apply();
  }

  /** The output of a deploy that must fail. */
  async refused(declare: Declare, command = 'plan'): Promise<string> {
    const { code, output } = await this.synth(declare).run([
      command,
      '-input=false',
      ...(command === 'plan' ? [] : ['-auto-approve']),
    ]);
    expect(code, output).toBe(1);
    return output;
  }

  byHand(method: string, path: string, body?: object): Promise<void> {
    return byHand(this.server, method, path, body);
  }

  get writes(): string[] {
    return this.server.requests.filter(({ method }) => method !== 'GET').map(({ method, path }) => `${method} ${path}`);
  }
}
