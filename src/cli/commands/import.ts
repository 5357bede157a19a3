import { lstatSync, writeFileSync } from 'node:fs';
import type { Target } from '../../catalog/catalog';
import { readCatalogFile, type PulledCatalog } from '../../catalog/catalog-file';
import { NEWEST_RELEASE, Version } from '../../catalog/version';
import { mergeModels } from '../../model/merge';
import { toJson } from '../../render/json';
import { describeNote, type WriteOptions } from '../../render/typescript/script';
import { writeTypeScript, type WrittenCode } from '../../render/typescript/write-typescript';
import { InputError, messageOf } from '../../support/errors';
import { printable } from '../../support/printable';
import { note, type Outcome } from '../outcome';

export interface ImportOptions {
  readonly out?: string;
  readonly force?: boolean;
  /** The version that files are for. By default that of `catalog`, or else the newest. */
  readonly grafana?: string;
  /** The organizations to read from the server. */
  readonly org?: number[];
  /** A file from `pull`. */
  readonly catalog?: string;
  readonly format: 'typescript' | 'json';
}

export async function importCommand(files: string[], options: ImportOptions): Promise<Outcome> {
  const { out, force = false } = options;
  // Before the work too, since reading a server can take minutes.
  if (out !== undefined && !force && exists(out)) throw alreadyThere(out);
  const pulled = options.catalog === undefined ? undefined : readCatalogFile(options.catalog);
  const { code, notes } = await (files.length > 0 ? fromFiles(files, options, pulled) : fromServer(options, pulled));

  if (out !== undefined) save(out, code, force);
  for (const each of notes) note(printable(describeNote(each)));
  if (out !== undefined) note(printable(`Wrote ${out}.`));
  return { output: options.format === 'json' ? toJson({ code, notes }) : out === undefined ? code : '' };
}

async function fromFiles(files: string[], options: ImportOptions, pulled?: PulledCatalog): Promise<WrittenCode> {
  if (options.org?.length)
    throw new InputError('--org is for a live server. In files, "orgId" says where a role lives.');
  const { loadProvisioningFile, readProvisioning } = await import('../../sources/provisioning/read-provisioning.js');
  const version = options.grafana ?? pulled?.grafanaVersion ?? NEWEST_RELEASE;
  Version.parse(version);
  const builtIn: Target = { version, edition: 'enterprise' };
  const catalog = catalogOf(builtIn, options.catalog, pulled);
  const { model, remarks, origins } = readProvisioning(
    files.map(loadProvisioningFile),
    catalog?.target ?? builtIn,
    process.env,
  );
  return writeTypeScript(model, { catalog, origins, notes: remarks });
}

async function fromServer(options: ImportOptions, pulled?: PulledCatalog): Promise<WrittenCode> {
  if (options.grafana !== undefined)
    throw new InputError('--grafana is for files. A live server tells its own version.');
  const { readLiveEstate } = await import('../live.js');
  // One at a time, since an estate tells of synced members and external accounts for one organization only.
  const [firstId, ...otherIds] = new Set(options.org);
  const first = await readLiveEstate({ orgIds: firstId === undefined ? [] : [firstId] });
  const others = [];
  for (const id of otherIds) others.push(await readLiveEstate({ orgIds: [id] }));

  const { name, target } = first.model;
  const model = { ...mergeModels([first.model, ...others.map((estate) => estate.model)]), name, target };
  const facts = new Map(
    [first, ...others].flatMap((estate) => estate.model.organizations.map(({ id }) => [id, estate])),
  );
  const catalog = catalogOf(target, options.catalog, pulled);
  return writeTypeScript(model, { catalog, facts, editRecords: first.editRecords });
}

function catalogOf({ version, edition }: Target, path?: string, pulled?: PulledCatalog): WriteOptions['catalog'] {
  if (path === undefined || !pulled) return undefined;
  return { path, target: { version, edition, pulled: true, actions: pulled.actions, roles: pulled.roles } };
}

function exists(path: string): boolean {
  try {
    return lstatSync(path, { throwIfNoEntry: false }) !== undefined;
  } catch (error) {
    throw unwritable(path, error);
  }
}

function save(path: string, code: string, force: boolean): void {
  try {
    writeFileSync(path, code, { flag: force ? 'w' : 'wx' });
  } catch (error) {
    throw (error as NodeJS.ErrnoException).code === 'EEXIST' ? alreadyThere(path) : unwritable(path, error);
  }
}

function alreadyThere(path: string): InputError {
  return new InputError(`${path}: it exists already. Choose another --out, or add --force to overwrite it.`);
}

function unwritable(path: string, error: unknown): InputError {
  return new InputError(
    `${path}: it cannot be written (${messageOf(error)}). Give --out a file in a folder that exists.`,
  );
}
