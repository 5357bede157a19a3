import { join, relative } from 'node:path';
import type { Edition } from '../../catalog/catalog';
import { toJson } from '../../render/json';
import type { InitOutput } from '../../render/output/adoption';
import { Lines } from '../../render/terminal';
import { InputError } from '../../support/errors';
import { listOf, shellWord } from '../../support/words';
import { isTaken, writeNewFiles } from '../../support/write-file';
import { usesColour, type Outcome } from '../outcome';
import { planDependencies } from '../project/dependencies';
import { packOwnPackage } from '../project/pack';
import { starterFiles } from '../project/starter';
import { workflowFor, type Tool } from '../project/workflow';

export interface InitOptions {
  readonly grafana: string;
  readonly edition: Edition;
  readonly tool: Tool;
  readonly format: 'text' | 'json';
}

export async function init(directory: string, { grafana, edition, tool, format }: InitOptions): Promise<Outcome> {
  const files = new Map<string, string | Buffer>(starterFiles(grafana, edition));
  const workflow = workflowFor(directory, tool);
  files.set(workflow.path, workflow.text);
  // Through a link to the project, ".." would lead elsewhere.
  const pathOf = (name: string): string => (name.startsWith('../') ? workflow.absolutePath : join(directory, name));
  const { packageJson, tarball, install } = planDependencies(directory);
  if (packageJson !== undefined) files.set('package.json', packageJson);
  refuseToOverwrite([...files.keys(), ...(tarball ? [tarball] : [])].map(pathOf));
  if (tarball) files.set(tarball, await packOwnPackage());
  await writeNewFiles(new Map([...files].map(([name, content]) => [pathOf(name), content])));

  const written = [...files.keys()].sort();
  const enter = relative('.', directory) === '' ? [] : [`cd ${shellWord(directory.replace(/^-/, './-'))}`];
  const next = [...enter, ...install, 'npx tsx main.ts', 'npx grafana-rbac show', 'npx vitest run'];
  if (format === 'json') return { output: toJson<InitOutput>({ directory, files: written, next }) };
  const lines = new Lines(usesColour()).section('Wrote', written);
  if (packageJson === undefined) lines.gap().add(0, 'Your package.json is as it was.');
  if (tarball) lines.gap().add(0, `This package is not on npm, so commit ${tarball} with the rest.`);
  lines
    .section('Next', next)
    .section('To start from what your Grafana has, set GRAFANA_URL and GRAFANA_AUTH, and run', [
      'npx grafana-rbac import --out main.ts --force',
      'npx vitest run --update',
    ]);
  return { output: lines.toString() };
}

function refuseToOverwrite(paths: readonly string[]): void {
  const taken = paths.filter(isTaken).sort();
  if (taken.length === 0) return;
  const [exist, them] = taken.length === 1 ? ['exists', 'it'] : ['exist', 'them'];
  throw new InputError(
    `${listOf(taken)} ${exist} already, so nothing was written. Move ${them} away, or give another directory.`,
  );
}
