import { existsSync, realpathSync } from 'node:fs';
import { basename, dirname, join, relative, resolve, sep } from 'node:path';
import { digest } from '../../support/digest';
import { InputError } from '../../support/errors';
import { quote } from '../../support/words';
import { readOwnFile } from '../own-package';

export type Tool = 'terraform' | 'opentofu';

const SET_UP_OPENTOFU = `uses: opentofu/setup-opentofu@v2
        with: { tofu_version: 1.11.5, tofu_wrapper: false }`;

export interface Workflow {
  readonly absolutePath: string;
  /** From the project's directory. */
  readonly path: string;
  readonly text: string;
}

/** The manual's workflow, for this tool and directory. GitHub reads workflows only at the root of a repository. */
export function workflowFor(directory: string, tool: Tool): Workflow {
  const project = realPath(resolve(directory));
  const root = repositoryRoot(project) ?? project;
  const inside = relative(root, project).replaceAll(sep, '/');
  const file = `.github/workflows/grafana-access${inside && `-${fileNamePart(inside)}`}.yml`;
  let text = readOwnFile('docs/examples/github-actions.yml');
  if (tool === 'opentofu')
    text = text
      .replace('TOOL: terraform', 'TOOL: tofu')
      .replace(/uses: hashicorp\/setup-terraform.*\n.*/, SET_UP_OPENTOFU);
  return {
    absolutePath: join(root, file),
    path: relative(project, join(root, file)).replaceAll(sep, '/'),
    text: inside === '' ? text : inSubdirectory(text, inside, file),
  };
}

function inSubdirectory(workflow: string, inside: string, file: string): string {
  // GitHub would read the first as an expression, and the name stands in a Markdown comment.
  if (/\$\{\{|-->|\p{Cc}/u.test(inside))
    throw new InputError(`${quote(inside)}: a GitHub workflow cannot name this directory. Give another.`);
  const paths = `    paths: [${quote(`${inside.replace(/[*?+[\]!\\]/g, '\\$&')}/**`)}, ${quote(file)}]\n`;
  return workflow
    .replace(/^name: .*/m, () => `name: ${quote(`Grafana access in ${inside}`)}`)
    .replace(/^ {2}(pull_request|push):\n/gm, (trigger) => trigger + paths)
    .replace('working-directory: .', () => `working-directory: ${quote(inside)}`);
}

/** Differs for each directory, so that a repository can hold several projects. */
function fileNamePart(inside: string): string {
  const plain = inside.toLowerCase().replace(/[^a-z0-9-]+/g, '_');
  return /^[a-z0-9/-]+$/.test(inside) ? plain : `${plain}-${digest([inside], 6)}`;
}

/** `.git` is a file in a submodule and in a linked work tree. */
function repositoryRoot(directory: string): string | undefined {
  if (existsSync(join(directory, '.git'))) return directory;
  return dirname(directory) === directory ? undefined : repositoryRoot(dirname(directory));
}

/** With its links followed, although its end may not exist yet. */
function realPath(path: string): string {
  return existsSync(path) || dirname(path) === path
    ? realpathSync(path)
    : join(realPath(dirname(path)), basename(path));
}
