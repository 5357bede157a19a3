import { readFileSync } from 'node:fs';
import { basename } from 'node:path';
import { expect } from 'vitest';
import type { Project } from './projects';

/**
 * Does what docs/tutorial.md says, up to a heading: runs each line of a shell block, makes each edit, and looks for each
 * text block in the output of the line before it. Returns how many steps of each kind it took.
 */
export function followTutorial(
  project: Project,
  tarball: string,
  until: string,
  adaptApp = (app: string) => app,
): Record<string, number> {
  const page = readFileSync('docs/tutorial.md', 'utf8');
  expect(page).toContain(`\n## ${until}\n`);
  const steps: Record<string, number> = {};
  let output = '';
  for (const [, language, text] of page.split(`\n## ${until}\n`)[0]!.matchAll(/^```(\w*)\n(.*?)\n```$/gms)) {
    steps[language!] = (steps[language!] ?? 0) + 1;
    if (language === 'text') expect(output).toContain(`${text}\n`);
    else if (language === 'diff') edit(project, text!);
    else if (language !== 'sh') throw new Error(`The tutorial has a block of "${language}", which nothing follows.`);
    for (const line of language === 'sh' ? text!.split('\n') : []) {
      const { code, stdout, stderr } = project.attempt(line.replace(`path/to/${basename(tarball)}`, tarball));
      output = stdout + stderr;
      if (line.includes('grafana-rbac init')) project.write('main.ts', adaptApp(project.read('main.ts')));
      expect(code, `${line}\n${output}`).toBe(line.endsWith('# fails') ? 1 : 0);
    }
  }
  return steps;
}

function edit(project: Project, diff: string): void {
  const without = (mark: string) =>
    diff
      .split('\n')
      .flatMap((line) => (line.startsWith(mark) ? [] : `${line.slice(1)}\n`))
      .join('');
  const files = ['main.ts', 'access.test.ts'].filter((file) => project.read(file).includes(without('+')));
  expect(files, diff).toHaveLength(1);
  project.write(
    files[0]!,
    project.read(files[0]!).replace(without('+'), () => without('-')),
  );
}
