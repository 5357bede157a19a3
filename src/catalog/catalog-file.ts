import { isRecord, sortedBy } from '../support/collections';
import { InputError } from '../support/errors';
import { readJsonFile } from '../support/json-file';
import { MEBIBYTE } from '../support/text-file';
import type { ActionDefinition, RoleDefinition } from './catalog';
import { normalizePermissions, parsePermission, permissionKey } from './permission';

const FORMAT = 'grafana-rbac-catalog';
const FORMAT_VERSION = 1;
const LARGEST_FILE = 16 * MEBIBYTE;
const REMEDY = 'Write it again with "grafana-rbac pull".';

/** One server's own actions and its fixed, plugin and basic roles. */
export interface PulledCatalog {
  readonly grafanaVersion: string;
  readonly actions: readonly ActionDefinition[];
  readonly roles: readonly RoleDefinition[];
}

/** What `grafana-rbac pull` writes: the file that the `catalog` of a `GrafanaInstance` names. */
export interface PullOutput {
  /** Tells the file from other JSON. */
  readonly format: 'grafana-rbac-catalog';
  /** It rises when an older release of this package could not read the file. */
  readonly formatVersion: number;
  /** The version of the server that it was pulled from. */
  readonly grafanaVersion: string;
  /** The server's actions, each with the prefixes of the scopes that it takes. */
  readonly actions: readonly { readonly action: string; readonly scopes: readonly string[] }[];
  /** Its fixed, plugin and basic roles. A permission is an action, then a space and its scope if it has one. */
  readonly roles: readonly {
    readonly name: string;
    readonly uid?: string;
    readonly hidden?: boolean;
    readonly permissions: readonly string[];
  }[];
}

/** Sorted, with one permission a line, so that a new pull gives a small diff. */
export function formatCatalogFile({ grafanaVersion, actions, roles }: PulledCatalog): string {
  const file: PullOutput = {
    format: FORMAT,
    formatVersion: FORMAT_VERSION,
    grafanaVersion,
    actions: sortedBy(actions, ({ action }) => action).map(({ action, scopes }) => ({
      action,
      scopes: scopes.toSorted(),
    })),
    roles: sortedBy(roles, ({ name }) => name).map(({ name, uid, hidden, permissions = [] }) => ({
      name,
      uid,
      hidden: hidden || undefined,
      permissions: normalizePermissions(permissions).map(permissionKey),
    })),
  };
  return `${JSON.stringify(file, undefined, 2)}\n`;
}

export function readCatalogFile(path: string): PulledCatalog {
  const file = readJsonFile(path, LARGEST_FILE, REMEDY);
  const broken = (what: string): InputError => new InputError(`${path}: ${what}. ${REMEDY}`);
  if (!isRecord(file) || file.format !== FORMAT) throw broken('this is not a pulled catalog');
  if (typeof file.formatVersion === 'number' && file.formatVersion > FORMAT_VERSION) {
    throw new InputError(`${path}: written by a newer cdktf-grafana-rbac. Upgrade the package.`);
  }
  if (file.formatVersion !== FORMAT_VERSION) throw broken('"formatVersion" is not a known version');

  const text = (value: unknown, where: string): string => {
    if (typeof value !== 'string' || value === '') throw broken(`${where} is not text`);
    return value;
  };
  const list = <T>(value: unknown, where: string, read: (item: unknown, where: string) => T): T[] => {
    if (!Array.isArray(value)) throw broken(`${where} is not a list`);
    return value.map((item, index) => read(item, `${where}[${index}]`));
  };
  const fields = (value: unknown): Record<string, unknown> => (isRecord(value) ? value : {});

  return {
    grafanaVersion: text(file.grafanaVersion, 'grafanaVersion'),
    actions: list(file.actions, 'actions', (item, where) => ({
      action: text(fields(item).action, `${where}.action`),
      scopes: list(fields(item).scopes, `${where}.scopes`, text),
    })),
    roles: list(file.roles, 'roles', (item, where) => ({
      name: text(fields(item).name, `${where}.name`),
      uid: text(fields(item).uid, `${where}.uid`),
      hidden: fields(item).hidden === true,
      permissions: list(fields(item).permissions, `${where}.permissions`, text).map(parsePermission),
    })),
  };
}
