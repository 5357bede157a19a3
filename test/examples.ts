import { resolve } from 'node:path';
import * as cdktf from 'cdktf';
import * as library from 'cdktf-grafana-rbac';
import * as testing from 'cdktf-grafana-rbac/testing';
import ts from 'typescript';
import { expect, vi } from 'vitest';
import { scratchDirectory } from './helpers';

/** A fragment without imports stands in an app that has these. */
export const inApp = (fragment: string) => `
  import { App, Aspects, S3Backend, TerraformOutput, TerraformStack, TerraformVariable } from 'cdktf';
  import { ${Object.keys(library).join(', ')}, type RiskRule } from 'cdktf-grafana-rbac';
  import { accessMatchers } from 'cdktf-grafana-rbac/testing';
  import { expect } from 'vitest';
  expect.extend(accessMatchers);
  const app = new App();
  const stack = new TerraformStack(app, 'grafana');
  const grafana = new GrafanaInstance(stack, 'grafana', { url: 'https://grafana.example.com', version: '13.0' });
  const sre = Team.fromName(grafana, 'sre');
  const cards = new Folder(grafana, 'Cards', { uid: 'cards', title: 'Cards', private: true });
  const mimir = DataSource.fromUid(grafana, 'mimir');
  { ${fragment} }
  app.synth();`;

/** Returns cdktf's output directory. */
export function run(source: string): string {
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

/** What the compiler says of these programs: nothing, if they compile. */
export function compileErrors(examples: readonly { name: string; source: string }[]): string {
  const sources = new Map(examples.map(({ name, source }) => [resolve(`${name.replace(/\W/g, '-')}.mts`), source]));
  const { options } = ts.getParsedCommandLineOfConfigFile('tsconfig.json', undefined, ts.sys as any)!;
  const host = ts.createCompilerHost(options);
  host.readFile = (path) => sources.get(resolve(path)) ?? ts.sys.readFile(path);
  const program = ts.createProgram([...sources.keys()], options, host);
  const errors = [...sources.keys()].flatMap((path) => ts.getPreEmitDiagnostics(program, program.getSourceFile(path)));
  return ts.formatDiagnostics(errors, host);
}
