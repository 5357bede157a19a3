import { existsSync, realpathSync } from 'node:fs';
import type { Target } from '../../catalog/catalog';
import { readCatalogFile, type PulledCatalog } from '../../catalog/catalog-file';
import { NEWEST_RELEASE, Version } from '../../catalog/version';
import type { AccessModel } from '../../model/model';
import { toJson } from '../../render/json';
import type { ImportOutput } from '../../render/output/adoption';
import { describeNote, type WriteOptions } from '../../render/typescript/import-context';
import { writeTypeScript, type WrittenCode } from '../../render/typescript/write-typescript';
import { InputError } from '../../support/errors';
import { printable } from '../../support/printable';
import { writeWholeFile } from '../../support/write-file';
import { note, type Outcome } from '../outcome';

export interface ImportOptions {
  readonly out?: string;
  readonly force?: boolean;
  /** The version that files are for. By default that of `catalog`, or else the newest. */
  readonly grafana?: string;
  /** The organizations to read from the server. */
  readonly org?: number[];
  readonly allDashboards?: boolean;
  /** A file from `pull`. */
  readonly catalog?: string;
  readonly format: 'typescript' | 'json';
}

export async function importCommand(files: string[], options: ImportOptions): Promise<Outcome> {
  const { out } = options;
  // Before the work too, since reading a server can take minutes.
  refuseToOverwrite(options);
  refuseToReplaceInput(out, [...files, options.catalog]);
  const pulled = options.catalog === undefined ? undefined : readCatalogFile(options.catalog);
  const { code, notes } = await (files.length > 0 ? fromFiles(files, options, pulled) : fromServer(options, pulled));

  refuseToOverwrite(options);
  if (out !== undefined) await writeWholeFile(out, code);
  for (const each of notes) note(printable(describeNote(each)));
  if (out !== undefined) note(printable(`Wrote ${out}.`));
  return { output: options.format === 'json' ? toJson<ImportOutput>({ code, notes }) : out === undefined ? code : '' };
}

async function fromFiles(files: string[], options: ImportOptions, pulled?: PulledCatalog): Promise<WrittenCode> {
  if (options.allDashboards) throw new InputError('--all-dashboards is for a live server. Files hold no grants.');
  if (options.org?.length)
    throw new InputError('--org is for a live server. In files, "orgId" says where a role lives.');
  const state = files.find((file) => file.endsWith('.tfstate'));
  if (state !== undefined) {
    throw new InputError(
      `${state}: a Terraform state cannot be imported. Leave it out to import from the server, or run "grafana-rbac show" on it to see its access.`,
    );
  }
  const { loadProvisioningFile, readProvisioning } = await import('../../sources/provisioning/read-provisioning.js');
  const version = options.grafana ?? pulled?.grafanaVersion ?? NEWEST_RELEASE;
  Version.parse(version);
  const builtIn: Target = { version, edition: 'enterprise' };
  const catalog = catalogOf(builtIn, options.catalog, pulled);
  const { model, notes, origins } = readProvisioning(
    files.map(loadProvisioningFile),
    catalog?.target ?? builtIn,
    process.env,
  );
  if (options.out !== undefined && existsSync(options.out) && declaresNothing(model)) {
    throw new InputError(
      `${model.name}: there is no role, edit or assignment to import, so ${options.out} is left as it was. Check the names of the files.`,
    );
  }
  return writeTypeScript(model, { catalog, origins, notes });
}

async function fromServer(options: ImportOptions, pulled?: PulledCatalog): Promise<WrittenCode> {
  if (options.grafana !== undefined)
    throw new InputError('--grafana is for files. A live server tells its own version.');
  const { readLiveEstate } = await import('../live.js');
  const { model, facts, editRecords } = await readLiveEstate({
    orgIds: options.org,
    allDashboards: options.allDashboards,
  });
  return writeTypeScript(model, {
    catalog: catalogOf(model.target, options.catalog, pulled),
    details: facts,
    editRecords,
  });
}

function catalogOf({ version, edition }: Target, path?: string, pulled?: PulledCatalog): WriteOptions['catalog'] {
  if (path === undefined || !pulled) return undefined;
  return { path, target: { version, edition, pulled: true, actions: pulled.actions, roles: pulled.roles } };
}

function refuseToOverwrite({ out, force }: ImportOptions): void {
  if (out === undefined || force || !existsSync(out)) return;
  throw new InputError(`${out}: it exists already. Choose another --out, or add --force to overwrite it.`);
}

function refuseToReplaceInput(out: string | undefined, inputs: readonly (string | undefined)[]): void {
  const realPath = (path?: string): string | undefined => (path && existsSync(path) ? realpathSync(path) : undefined);
  if (realPath(out) === undefined || !inputs.map(realPath).includes(realPath(out))) return;
  throw new InputError(`${out}: this is one of the files to read. Choose another --out.`);
}

function declaresNothing({ roles, basicRoleEdits, organizations }: AccessModel): boolean {
  return (
    roles.length + basicRoleEdits.length === 0 && organizations.every(({ holderLists }) => holderLists.length === 0)
  );
}
