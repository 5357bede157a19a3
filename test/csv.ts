import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'vitest';
import { cli, scratchDirectory } from './helpers';

/** Reads by the grammar of RFC 4180, and fails on anything else. */
export function parseCsv(text: string): string[][] {
  const field = /(?:"((?:[^"]|"")*)"|([^",\r\n]*))(,|\r\n)/y;
  const rows: string[][] = [[]];
  while (field.lastIndex < text.length) {
    const at = field.lastIndex;
    const [, quoted, plain, end] = field.exec(text) ?? expect.fail(`Not CSV: ${text.slice(at, at + 80)}`);
    rows.at(-1)!.push(quoted?.replaceAll('""', '"') ?? plain!);
    if (end === '\r\n') rows.push([]);
  }
  return rows.slice(0, -1);
}

/** The file that `report` writes, and its rows by column. */
export async function csvReport(...args: string[]): Promise<{ text: string; rows: Record<string, string>[] }> {
  const file = join(scratchDirectory(), 'access.csv');
  expect(await cli('report', ...args, '--out', file)).toMatchObject({ code: 0, stdout: '' });
  const text = readFileSync(file, 'utf8');
  const [columns, ...rows] = parseCsv(text.slice(1));
  expect(rows.filter((row) => row.length !== columns!.length)).toEqual([]);
  return { text, rows: rows.map((row) => Object.fromEntries(row.map((cell, index) => [columns![index], cell]))) };
}
