import { existsSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { DataSource, Folder, Team } from 'cdktf-grafana-rbac';
import { describe, expect, test } from 'vitest';
import { cli, scratchDirectory, synthesized } from '../helpers';

const empty = () => synthesized(() => {});
const querying = (isAcknowledged = false) =>
  synthesized((grafana) => {
    const holder = Team.fromName(grafana, 'sre');
    const mimir = DataSource.fromUid(grafana, 'mimir').grant('Query', holder);
    if (isAcknowledged) mimir.acknowledge({ rule: 'query-data-source', holder, reason: 'They are on call.' });
  });

describe('--dir', () => {
  const COMMANDS = [
    ['show'],
    ['report', '--out', 'audit.html'],
    ['drift'],
    ['preflight'],
    ['remove-default-grants'],
    ['review', '--from-nothing'],
    ['review', 'before'],
    ['init', '--grafana', '13.0'],
  ].map((args) => ({ args }));

  test.each(COMMANDS)('$args refuses two directories that differ', async ({ args }) => {
    const [one, other] = [scratchDirectory(), scratchDirectory()];
    expect(await cli(...args, one, '--dir', other)).toEqual({
      code: 2,
      stdout: '',
      stderr: expect.stringMatching(/The directory is given twice: as .* and as --dir .* Leave one out/),
    });
  });

  test.each(COMMANDS.slice(0, 6))('$args looks where it points', async ({ args }) => {
    const missing = join(scratchDirectory(), 'missing');
    const result = await cli(...args, '--dir', missing);
    expect(result).toEqual(await cli(...args, missing));
    expect(result.stderr).toContain(missing);
  });

  test('the argument, the flag and both give one answer', async () => {
    const [before, after] = [empty(), querying()];
    for (const args of [['show'], ['review', before], ['review', '--from-nothing']]) {
      const expected = await cli(...args, after);
      expect(expected.stdout).toMatch(/query-data-source|sre/);
      expect(await cli(...args, '--dir', after)).toEqual(expected);
      expect(await cli(...args, after, '--dir', `${after}/`)).toEqual(expected);
    }
  });

  test('review still needs something to compare', async () => {
    for (const args of [[], ['--dir', empty()], ['--from-nothing']])
      expect(await cli('review', ...args)).toMatchObject({
        code: 2,
        stderr: expect.stringContaining('Give what to review'),
      });
  });

  test('init writes there', async () => {
    const directory = scratchDirectory();
    writeFileSync(join(directory, 'package.json'), '{ "dependencies": { "cdktf-grafana-rbac": "*" } }');
    expect((await cli('init', '--dir', directory, '--grafana', '13.0')).code).toBe(0);
    expect(existsSync(join(directory, 'main.ts'))).toBe(true);
  });
});

test('--fail-on medium stops an open medium risk, and neither a plain gain nor an acknowledged risk', async () => {
  const codeOf = async (after: string, level: string) => (await cli('review', empty(), after, '--fail-on', level)).code;
  const viewing = synthesized((grafana) =>
    Folder.fromUid(grafana, 'cards').grant('View', Team.fromName(grafana, 'sre')),
  );
  expect(await codeOf(querying(), 'medium')).toBe(1);
  expect(await codeOf(querying(), 'high')).toBe(0);
  expect(await codeOf(querying(true), 'medium')).toBe(0);
  expect(await codeOf(viewing, 'medium')).toBe(0);
  expect(await codeOf(viewing, 'widening')).toBe(1);
});
