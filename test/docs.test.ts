import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { afterEach, expect, test, vi } from 'vitest';
import { BUILT_IN_RULES } from '../src/access/risk/built-in';
import { compileErrors, inApp, run } from './examples';
import { cli } from './helpers';

const PAGES = [
  'README.md',
  ...readdirSync('docs')
    .filter((name) => name.endsWith('.md'))
    .map((name) => `docs/${name}`),
];
const read = (page: string) => readFileSync(page, 'utf8').replaceAll('\r\n', '\n');
const blocksOf = (page: string, language: string) =>
  [...read(page).matchAll(new RegExp(`^\`\`\`${language}\n(.*?)^\`\`\``, 'gms'))].map(([, code]) => code!);

const EXAMPLES = PAGES.flatMap((page) =>
  blocksOf(page, 'ts').map((code, index) => ({
    name: `${page} ${index + 1}`,
    source: code.startsWith('import') ? code : inApp(code),
  })),
);

afterEach(() => void vi.unstubAllEnvs());

test('the code in the docs compiles', { tags: 'slow' }, () => {
  expect(compileErrors(EXAMPLES)).toBe('');
  expect(EXAMPLES.length).toBeGreaterThan(10);
});

test.each(EXAMPLES)('example $name runs', ({ source }) => {
  expect(() => run(source)).not.toThrow();
});

test("the README's review is what its example gives", async () => {
  const [example] = blocksOf('README.md', 'ts');
  const { stdout } = await cli('review', run(example!.replace(/^role\.assignTo.*/m, '')), run(example!));
  expect(stdout).toBe(blocksOf('README.md', 'text')[0]);
});

test('the review in the manual is what its example gives', async () => {
  const [example] = blocksOf('docs/reviewing.md', 'ts');
  const without = (mark: string) => run(inApp(example!.replace(new RegExp(`^.* // ${mark}$`, 'gm'), '')));
  expect((await cli('review', without('added'), without('removed'))).stdout).toBe(
    blocksOf('docs/reviewing.md', 'text')[0],
  );
});

test('the table of risk rules is complete', () => {
  const listed = [...read('docs/risk-rules.md').matchAll(/^\| `([\w-]+)` +\| (\w+)/gm)].map(([, id, severity]) => ({
    id,
    severity,
  }));
  const sorted = (rules: readonly any[]) => rules.map(({ id, severity }) => `${id} ${severity}`).sort();
  expect(sorted(listed)).toEqual(sorted(BUILT_IN_RULES));
});

test.each(PAGES)('the links in %s lead somewhere', (page) => {
  const anchors = (path: string) =>
    [...read(path).matchAll(/^#+ (.*)/gm)].map(([, title]) =>
      title!
        .toLowerCase()
        .replace(/[^\w -]/g, '')
        .replaceAll(' ', '-'),
    );
  const broken = [...read(page).matchAll(/\]\(([^):#]*)(?:#([\w-]+))?\)/g)].filter(([, file, anchor]) => {
    const target = file ? join(dirname(page), file) : page;
    return !existsSync(target) || (anchor !== undefined && !anchors(target).includes(anchor));
  });
  expect(broken.map(([link]) => link)).toEqual([]);
});
