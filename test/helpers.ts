import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { App, TerraformStack, Testing } from 'cdktf';
import {
  GrafanaInstance,
  type GrafanaInstanceProps,
  type ReviewChange,
  type ReviewEntry,
  type ReviewOutput,
} from 'cdktf-grafana-rbac';
import { onTestFinished, vi } from 'vitest';
import { runCommandLine } from '../src/cli/program';

export type Declare = (grafana: GrafanaInstance, stack: TerraformStack) => unknown;

export function scratchDirectory(): string {
  const directory = mkdtempSync(join(tmpdir(), 'grafana-rbac-'));
  onTestFinished(() => rmSync(directory, { recursive: true, force: true }));
  return directory;
}

export function scratchFile(content: string | Buffer, name = 'plan.json'): string {
  const path = join(scratchDirectory(), name);
  writeFileSync(path, content);
  return path;
}

export function newInstance(props: Partial<GrafanaInstanceProps> = {}) {
  const app = new App({ outdir: scratchDirectory(), stackTraces: false });
  const stack = new TerraformStack(app, 'prod');
  const grafana = new GrafanaInstance(stack, 'grafana', {
    url: 'https://grafana.example.com',
    version: '13.0',
    ...props,
  });
  return { app, stack, grafana };
}

/** The Terraform JSON and the warnings, as `Testing.synth` gives them. */
export function synth(
  declare: Declare,
  props?: Partial<GrafanaInstanceProps>,
): { json: any; text: string; warnings: string[] } {
  const { stack, grafana } = newInstance(props);
  declare(grafana, stack);
  const text = Testing.synth(stack);
  const warnings = stack.node
    .findAll()
    .flatMap(({ node }) =>
      node.metadata.filter(({ type }) => type === '@cdktf/warn').map(({ data }) => `${node.path}: ${data}`),
    );
  return { json: JSON.parse(text), text, warnings };
}

/** The output directory. */
export function synthesized(declare: Declare, props?: Partial<GrafanaInstanceProps>): string {
  const { app, stack, grafana } = newInstance(props);
  declare(grafana, stack);
  app.synth();
  return app.outdir;
}

/** Runs the command line in this process. */
export async function cli(...args: string[]): Promise<{ code: number; stdout: string; stderr: string }> {
  let [stdout, stderr] = ['', ''];
  const spy = vi.spyOn(process.stderr, 'write').mockImplementation((text) => Boolean((stderr += text)));
  try {
    const code = await runCommandLine(args, (text) => (stdout += text));
    return { code, stdout, stderr };
  } finally {
    spy.mockRestore();
  }
}

/** What a command prints with `--format json`. Throws where it exits 2. */
export async function jsonOf<Output>(...args: string[]): Promise<Output> {
  const { code, stdout, stderr } = await cli(...args, '--format', 'json');
  if (code === 2) throw new Error(stderr);
  return JSON.parse(stdout);
}

export type ReviewByPrincipal = ReviewOutput & Record<'gains' | 'losses', Record<string, string[]>>;

/** A review or drift in JSON, with each principal's gains and losses as sorted `action scope` keys. */
export function byPrincipal(review: ReviewOutput): ReviewByPrincipal {
  const of = (kind: ReviewEntry['kind']) => {
    const found: Record<string, string[]> = {};
    for (const { principals, statements } of review.entries.filter((entry) => entry.kind === kind)) {
      const keys = statements.flatMap(({ permissions }) =>
        permissions.map(({ action, scope }) => `${action} ${scope}`.trim()),
      );
      for (const principal of principals) found[principal] = [...(found[principal] ?? []), ...keys].sort();
    }
    return found;
  };
  return { ...review, gains: of('gain'), losses: of('loss') };
}

export async function reviewOf(...args: string[]): Promise<ReviewByPrincipal> {
  return byPrincipal(await jsonOf<ReviewOutput>('review', ...args));
}

/** The changes of a review in JSON, each as its line of text. */
export function linesOf(review: ReviewOutput, direction?: ReviewChange['direction']): string[] {
  return review.changes.filter((each) => each.direction === (direction ?? each.direction)).map(({ text }) => text);
}
