import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import * as cdktf from 'cdktf';
import * as library from 'cdktf-grafana-rbac';
import ts from 'typescript';
import { expect } from 'vitest';
import type { AccessModel } from '../../../src/model/model';
import { readSynthesized } from '../../../src/sources/terraform/output/synthesized';

const ROOT = resolve(__dirname, '../../..');
const MAIN = join(ROOT, 'generated-app.ts');
const OPTIONS: ts.CompilerOptions = {
  target: ts.ScriptTarget.ES2023,
  module: ts.ModuleKind.Node16,
  strict: true,
  noUnusedLocals: true,
  skipLibCheck: true,
  types: ['node'],
  paths: { 'cdktf-grafana-rbac': [join(ROOT, 'src/index.ts')] },
};
const parsed = new Map<string, ts.SourceFile | undefined>();

/** Type-checks the code against the library's own types, and returns its JavaScript. */
export function compile(code: string): string {
  const host = ts.createCompilerHost(OPTIONS);
  const { getSourceFile } = host;
  host.getSourceFile = (name, version) => {
    if (resolve(name) === MAIN) return ts.createSourceFile(name, code, version);
    if (!parsed.has(name)) parsed.set(name, getSourceFile(name, version));
    return parsed.get(name);
  };
  const program = ts.createProgram([MAIN], OPTIONS, host);
  const main = program.getSourceFile(MAIN);
  const faults = [...program.getSyntacticDiagnostics(main), ...program.getSemanticDiagnostics(main)];
  expect(ts.formatDiagnostics(faults.slice(0, 5), host)).toBe('');
  return transpile(code);
}

export function transpile(code: string): string {
  return ts.transpile(code, { target: OPTIONS.target, module: ts.ModuleKind.CommonJS });
}

/** Runs a compiled app, which may load nothing but cdktf and the library. */
export function synthesize(javascript: string, outdir: string): void {
  class App extends cdktf.App {
    constructor() {
      super({ outdir, stackTraces: false });
    }
  }
  const modules = new Map<string, unknown>([
    ['cdktf', { ...cdktf, App }],
    ['cdktf-grafana-rbac', library],
  ]);
  new Function('require', 'exports', javascript)((name: string) => modules.get(name), {});
}

/** What the app declares, read back from its synthesized output. */
export function declaredBy(javascript: string): AccessModel {
  const outdir = mkdtempSync(join(tmpdir(), 'grafana-rbac-'));
  try {
    synthesize(javascript, outdir);
    return readSynthesized(outdir)[0]!;
  } finally {
    rmSync(outdir, { recursive: true, force: true });
  }
}

/** On one line and without comment marks, so that a test need not know where lines break. */
export function flat(code: string): string {
  return code
    .replace(/^\s*\/\/ ?/gm, '')
    .replace(/\s+/g, ' ')
    .replace(/([([]) /g, '$1')
    .replace(/,? ([)\]])/g, '$1')
    .replace(/, \}/g, ' }')
    .replace(/\) \./g, ').');
}
