import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { dirname, join, sep } from 'node:path';
import { afterEach, expect, test, vi } from 'vitest';
import { GENERATED_PAGES } from '../scripts/docs/pages';
import { compileErrors, inApp, run } from './examples';
import { cli } from './helpers';

const PAGES = [
  'README.md',
  'CONTRIBUTING.md',
  ...readdirSync('docs')
    .filter((name) => name.endsWith('.md'))
    .map((name) => `docs/${name}`),
];
const read = (page: string) => readFileSync(page, 'utf8').replaceAll('\r\n', '\n');
const PACKAGED = ['README.md', ...JSON.parse(read('package.json')).files];
const blocksOf = (page: string, language: string) =>
  [...read(page).matchAll(new RegExp(`^\`\`\`${language}\n(.*?)^\`\`\``, 'gms'))].map(([, code]) => code!);

// The code in the API reference is signatures, and examples that the test of TSDoc runs.
const EXAMPLES = PAGES.filter((page) => page !== 'docs/api.md').flatMap((page) =>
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
  const { stdout } = await cli('review', run(inApp(example!.replace(/^.*adds this line$/m, ''))), run(inApp(example!)));
  expect(stdout).toBe(blocksOf('README.md', 'text')[0]);
});

test('the review in the manual is what its example gives', async () => {
  const [example] = blocksOf('docs/reviewing.md', 'ts');
  const without = (mark: string) => run(inApp(example!.replace(new RegExp(`^.* // ${mark}$`, 'gm'), '')));
  expect((await cli('review', without('added'), without('removed'))).stdout).toBe(
    blocksOf('docs/reviewing.md', 'text')[0],
  );
});

test('the review of a sign-in is what its example gives', async () => {
  const [example] = blocksOf('docs/people.md', 'ts');
  const edited = example!.replace("otherwise: 'Viewer'", "otherwise: 'Editor'");
  expect((await cli('review', run(inApp(example!)), run(inApp(edited)))).stdout).toBe(
    blocksOf('docs/people.md', 'text')[0],
  );
});

test.each(Object.entries(GENERATED_PAGES))(
  '%s is what "npm run docs" writes',
  { tags: 'slow' },
  async (page, generate) => {
    expect(await generate()).toBe(read(page));
  },
);

test.each(PAGES)('the links in %s lead somewhere in the installed package', (page) => {
  const anchors = (path: string) =>
    [...read(path).matchAll(/^#+ (.*)/gm)]
      .map(([, title]) =>
        title!
          .toLowerCase()
          .replace(/[^\w -]/g, '')
          .replaceAll(' ', '-'),
      )
      // A repeated heading gets a number.
      .map((anchor, index, all) => {
        const earlier = all.slice(0, index).filter((each) => each === anchor).length;
        return earlier === 0 ? anchor : `${anchor}-${earlier}`;
      });
  const broken = [...read(page).matchAll(/\]\(([^):#]*)(?:#([\w-]+))?\)/g)].filter(([, file, anchor]) => {
    const target = file ? join(dirname(page), file) : page;
    return (
      !existsSync(target) ||
      !PACKAGED.includes(target.split(sep)[0]) ||
      (anchor !== undefined && !anchors(target).includes(anchor))
    );
  });
  expect(broken.map(([link]) => link)).toEqual([]);
});
