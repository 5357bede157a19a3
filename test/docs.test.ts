import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import * as cdktf from 'cdktf';
import * as library from 'cdktf-grafana-rbac';
import * as testing from 'cdktf-grafana-rbac/testing';
import ts from 'typescript';
import { afterEach, expect, test, vi } from 'vitest';
import { BUILT_IN_RULES } from '../src/access/risk/built-in';
import { cli, scratchDirectory } from './helpers';

const PAGES = [
  'README.md',
  ...readdirSync('docs')
    .filter((name) => name.endsWith('.md'))
    .map((name) => `docs/${name}`),
];
const read = (page: string) => readFileSync(page, 'utf8').replaceAll('\r\n', '\n');
const blocksOf = (page: string, language: string) =>
  [...read(page).matchAll(new RegExp(`^\`\`\`${language}\n(.*?)^\`\`\``, 'gms'))].map(([, code]) => code!);

/** A fragment without imports stands in an app that has these. */
const inApp = (fragment: string) => `
  import { App, S3Backend, TerraformOutput, TerraformStack, TerraformVariable } from 'cdktf';
  import { ${Object.keys(library).join(', ')}, type RiskRule } from 'cdktf-grafana-rbac';
  const app = new App();
  const stack = new TerraformStack(app, 'prod');
  const grafana = new GrafanaInstance(stack, 'grafana', { url: 'https://grafana.example.com', version: '13.0' });
  const sre = Team.fromName(grafana, 'sre');
  const cards = new Folder(grafana, 'Cards', { uid: 'cards', title: 'Cards', private: true });
  const mimir = DataSource.fromUid(grafana, 'mimir');
  { ${fragment} }
  app.synth();`;

const EXAMPLES = PAGES.flatMap((page) =>
  blocksOf(page, 'ts').map((code, index) => ({
    name: `${page} ${index + 1}`,
    source: code.startsWith('import') ? code : inApp(code),
  })),
);

/** Returns cdktf's output directory. */
function run(source: string): string {
  const outdir = scratchDirectory();
  vi.stubEnv('CDKTF_OUTDIR', outdir);
  const vitest = { expect, test: (_: string, body: () => void) => body() };
  const modules: any = { cdktf, vitest, 'cdktf-grafana-rbac': library, 'cdktf-grafana-rbac/testing': testing };
  const code = ts.transpile(source.replaceAll('toMatchSnapshot()', "toContain('cards')"), {
    module: ts.ModuleKind.CommonJS,
    target: ts.ScriptTarget.ES2022,
  });
  new Function('require', 'exports', code)((name: string) => modules[name], {});
  return outdir;
}

afterEach(() => void vi.unstubAllEnvs());

test('the code in the docs compiles', () => {
  const sources = new Map(EXAMPLES.map(({ name, source }) => [resolve(`${name.replace(/\W/g, '-')}.mts`), source]));
  const { options } = ts.parseJsonConfigFileContent(JSON.parse(read('tsconfig.json')), ts.sys, resolve('.'));
  const host = ts.createCompilerHost(options);
  host.readFile = (path) => sources.get(resolve(path)) ?? ts.sys.readFile(path);
  const program = ts.createProgram([...sources.keys()], options, host);
  const faults = [...sources.keys()].flatMap((path) => ts.getPreEmitDiagnostics(program, program.getSourceFile(path)));
  expect(ts.formatDiagnostics(faults, host)).toBe('');
  expect(sources.size).toBeGreaterThan(10);
});

test.each(EXAMPLES)('example $name runs', ({ source }) => {
  expect(() => run(source)).not.toThrow();
});

test("the README's review is what its example gives", async () => {
  const [example] = blocksOf('README.md', 'ts');
  const { stdout } = await cli('review', run(example!.replace(/^role\.assignTo.*/m, '')), run(example!));
  expect(stdout).toBe(blocksOf('README.md', 'text')[0]);
});

test('the table of risk rules is complete', () => {
  const listed = [...read('docs/risk-rules.md').matchAll(/^\| `([\w-]+)` +\| (\w+)/gm)].map(([, id, severity]) => ({
    id,
    severity,
  }));
  expect(listed).toEqual(BUILT_IN_RULES.map(({ id, severity }) => ({ id, severity })));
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
