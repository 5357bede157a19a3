import { existsSync, statSync } from 'node:fs';
import { formatCatalogFile, readCatalogFile } from '../../catalog/catalog-file';
import { pullCatalog } from '../../sources/live/pull-catalog';
import { InputError } from '../../support/errors';
import { printableLines } from '../../support/printable';
import { count } from '../../support/words';
import { writeWholeFile } from '../../support/write-file';
import { withLiveClient } from '../live';
import { note, type Outcome } from '../outcome';

export interface PullOptions {
  readonly out?: string;
  readonly force?: boolean;
}

export async function pull({ out, force }: PullOptions): Promise<Outcome> {
  if (out !== undefined && !force && existsSync(out) && !isCatalogFile(out)) {
    throw new InputError(`${out}: it exists and is not a pulled catalog. Choose another file, or pass --force.`);
  }
  const catalog = await withLiveClient(pullCatalog);
  for (const role of catalog.damagedRecords) {
    note(`The record of edits in the description of ${role} cannot be read, so the catalog has that role as edited.`);
  }
  const text = printableLines(formatCatalogFile(catalog));
  if (out === undefined) return { output: text };
  await writeWholeFile(out, text);
  note(`Wrote ${count(catalog.actions.length, 'action')} and ${count(catalog.roles.length, 'role')} to ${out}.`);
  return { output: '' };
}

function isCatalogFile(path: string): boolean {
  try {
    // Reading a pipe or a terminal would wait for ever.
    return statSync(path).isFile() && readCatalogFile(path) !== undefined;
  } catch (error) {
    if (error instanceof InputError) return false;
    throw error;
  }
}
