import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import {
  chmodSync,
  lstatSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  statSync,
  symlinkSync,
  writeFileSync,
} from 'node:fs';
import { delimiter, join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { Team } from 'cdktf-grafana-rbac';
import { describe, expect, test } from 'vitest';
import { cli, scratchDirectory, scratchFile, synthesized } from '../helpers';
import { connectedStandIn } from '../sources/live/servers';

const SOURCE = join(__dirname, '../../src');
const TSX = ['--import', require.resolve('tsx')];
const code = () => synthesized((grafana) => new Team(grafana, 'Team', { name: 'sre' }));

/** The real program in a shell, whose files may have 1 KiB at most. */
function onFullDisk(directory: string, words: string) {
  const program = [process.execPath, ...TSX, join(SOURCE, 'cli/main.ts')];
  return spawnSync('bash', ['-c', `ulimit -f 1; "$@" ${words}`, 'bash', ...program], {
    cwd: directory,
    encoding: 'utf8',
    env: { ...process.env, TSX_DISABLE_CACHE: '1' },
  });
}

describe('a write that fails', { tags: 'slow' }, () => {
  test('on standard output exits 2', () => {
    const { status, stderr } = onFullDisk(scratchDirectory(), 'roles > roles.txt');
    expect([status, stderr]).toEqual([2, expect.stringContaining('cannot write the result: it would be larger')]);
  });

  test.each(['old.html', 'link.html'])('to %s exits 2, and leaves the old file and no other', (name) => {
    const directory = scratchDirectory();
    writeFileSync(join(directory, 'old.html'), 'old');
    symlinkSync('old.html', join(directory, 'link.html'));
    const { status, stderr } = onFullDisk(directory, `report '${code()}' --out ${name}`);
    expect([status, stderr]).toEqual([2, expect.stringContaining(`${name}: cannot be written`)]);
    expect([readdirSync(directory), readFileSync(join(directory, name), 'utf8')]).toEqual([
      ['link.html', 'old.html'],
      'old',
    ]);
  });
});

describe('a file that is replaced', () => {
  test.each([0o600, 0o664])('keeps its mode %i, and the links to it', async (mode) => {
    const file = scratchFile('old', 'real.html');
    chmodSync(file, mode);
    const link = join(scratchDirectory(), 'link.html');
    symlinkSync(file, link);
    for (const out of [file, link]) {
      writeFileSync(file, 'old');
      expect((await cli('report', code(), '--out', out)).code).toBe(0);
      expect([statSync(file).mode & 0o777, readFileSync(file, 'utf8')]).toEqual([mode, expect.stringContaining('sre')]);
    }
    expect(lstatSync(link).isSymbolicLink()).toBe(true);
  });

  test('is made where a link leads to nothing yet, and a loop of links is refused', async () => {
    const directory = scratchDirectory();
    symlinkSync('new.html', join(directory, 'link.html'));
    symlinkSync('loop.html', join(directory, 'loop.html'));
    await cli('report', code(), '--out', join(directory, 'link.html'));
    expect(readFileSync(join(directory, 'new.html'), 'utf8')).toContain('sre');
    expect((await cli('report', code(), '--out', join(directory, 'loop.html'))).stderr).toContain('a loop of links');
  });

  test.each(['', '# roles: []\n', 'apiVersion: 2\nroles: []\n'])('is not lost to an import of %j', async (yaml) => {
    const [input, out] = [scratchFile(yaml, 'empty.yaml'), scratchFile('mine', 'main.ts')];
    const result = await cli('import', input, '--out', out, '--force');
    expect(result).toMatchObject({ code: 2, stderr: expect.stringContaining('no role, edit or assignment to import') });
    expect(readFileSync(out, 'utf8')).toBe('mine');
  });

  test('is never one that the import reads', async () => {
    const yaml = 'apiVersion: 2\nroles: [{ name: reader, uid: reader }]\n';
    const file = scratchFile(yaml, 'roles.yaml');
    expect((await cli('import', file, '--out', file, '--force')).stderr).toContain('one of the files to read');
    expect(readFileSync(file, 'utf8')).toBe(yaml);
  });
});

describe('an interrupt', { tags: 'slow' }, () => {
  /** Runs a script until it prints, and then signals it. */
  async function interrupted(script: string, signal: NodeJS.Signals) {
    const child = spawn(
      process.execPath,
      ['--require', require.resolve('tsx/cjs'), scratchFile(script, 'script.cjs')],
      {
        env: { ...process.env, TSX_DISABLE_CACHE: '1' },
        stdio: ['ignore', 'pipe', 'inherit'],
      },
    );
    child.stdout.once('data', () => child.kill(signal));
    return (await once(child, 'exit'))[1];
  }
  const load = (path: string) => `require(${JSON.stringify(join(SOURCE, path))})`;

  test.each(['SIGINT', 'SIGTERM'] as const)('by %s during a long write leaves only the old file', async (signal) => {
    const file = scratchFile('old', 'access.csv');
    const script = `
      function* slowly() {
        console.log('writing');
        for (let chunk = 0; chunk < 600; chunk++) {
          Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 50);
          yield 'x'.repeat(70_000);
        }
      }
      ${load('support/write-file.ts')}.writeWholeFile(${JSON.stringify(file)}, slowly());`;
    expect(await interrupted(script, signal)).toBe(signal);
    expect([readdirSync(join(file, '..')), readFileSync(file, 'utf8')]).toEqual([['access.csv'], 'old']);
  });

  test('while init packs the package leaves no copy of it, and no project', async () => {
    const root = scratchDirectory();
    const [bin, temporary, started] = ['bin', 'tmp', 'started'].map((name) => join(root, name)) as [
      string,
      string,
      string,
    ];
    for (const each of [bin, temporary]) mkdirSync(each);
    // In place of npm, which is then sure to be running: it interrupts its own process group.
    writeFileSync(
      join(bin, 'npm'),
      `#!/bin/sh\n[ "$1" = pack ] || exit 0\nls "$TMPDIR" > '${started}'\nkill -INT 0\n`,
      { mode: 0o755 },
    );
    const child = spawn(
      process.execPath,
      [...TSX, join(SOURCE, 'cli/main.ts'), 'init', join(root, 'project'), '--grafana=13.0'],
      {
        env: { ...process.env, TSX_DISABLE_CACHE: '1', TMPDIR: temporary, PATH: bin + delimiter + process.env.PATH },
        stdio: 'ignore',
        detached: true,
      },
    );
    expect((await once(child, 'exit'))[1]).toBe('SIGINT');
    expect(readFileSync(started, 'utf8')).toContain('grafana-rbac-');
    expect(readdirSync(temporary).filter((name) => name.startsWith('grafana-rbac'))).toEqual([]);
    expect(readdirSync(root)).not.toContain('project');
  });
});

describe('a file that cannot be read gets its cause', () => {
  const JSON_LINE = '{"format_version":"1.2","SECRET":1}\n';
  const READERS: Record<string, (file: string) => string[]> = {
    plan: (file) => ['review', file],
    state: (file) => ['preflight', code(), '--state', file],
    catalog: (file) => ['import', '--catalog', file],
  };
  async function refusals(content: string | Buffer) {
    await connectedStandIn();
    const messages: string[] = [];
    for (const words of Object.values(READERS)) {
      const { code, stderr } = await cli(...words(scratchFile(content)));
      expect([code, stderr.includes('SECRET')]).toEqual([2, false]);
      messages.push(stderr);
    }
    return messages;
  }

  test.each([
    [`[command]/home/runner/terraform-bin show -json SECRET\n${JSON_LINE}`, 'terraform_wrapper: false'],
    [`${JSON_LINE}::debug::exitcode: 0\n`, 'after the JSON, and looks like the wrapper of setup-terraform'],
    [`09:32:46.963 INFO   Downloading SECRET\n${JSON_LINE}`, '--log-disable'],
    [`09:32:46.963 STDOUT terraform: ${JSON_LINE}`, '--log-disable'],
    [`\n> access@1.0.0 plan\n> terraform show -json SECRET\n\n${JSON_LINE}`, 'npm run --silent'],
    [`[WARN] SECRET\r\n${JSON_LINE}`, 'other text comes before the JSON'],
    [`[\n${JSON_LINE}`, 'the JSON is cut short'],
    [Buffer.from('PK\x03\x04\x14\x00\xff\xfeSECRET', 'latin1'), 'this is a binary plan'],
    [gzipSync(JSON_LINE), 'compressed with gzip'],
    [Buffer.from('\x7fELF\x02\x01\x01\0\0\0\0\xff', 'latin1'), 'binary data'],
  ])('case %#', async (content, cause) => {
    for (const message of await refusals(content)) expect(message).toContain(cause);
  });

  test.each([
    [Buffer.from('\uFEFFexport default [];', 'utf16le'), 'this is UTF-16 text'],
    [gzipSync('export default [];'), 'compressed with gzip'],
  ])('rules, case %#', async (content, cause) => {
    const { code: exit, stderr } = await cli('review', code(), code(), '--rules', scratchFile(content, 'rules.mjs'));
    expect([exit, stderr]).toEqual([2, expect.stringContaining(cause)]);
  });
});
