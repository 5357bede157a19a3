import { DASHBOARD_SCOPE, LIBRARY_PANEL_SCOPE } from '../../../catalog/scope';
import { isRecord } from '../../../support/collections';
import { placeholdersIn, unknownValue } from '../../../support/unknown';
import { GENERIC_CONTENT, tableTypeOf } from '../attributes/resource-types';
import { fields, items, parseJsonText, text, type Values } from '../syntax/block';
import type { References } from '../to-model/references';
import type { Sighting } from './follow';
import { FOLDER_ANNOTATION } from './normalize';
import type { PlannedBlock } from './planned-block';

/** Something inside a folder. Whoever holds one of `actions` on the folder has it. */
export interface ContentKind {
  readonly noun: string;
  /** Beginnings of actions. */
  readonly actions: readonly string[];
  readonly scopePrefix?: string;
}

export const DASHBOARD: ContentKind = {
  noun: 'dashboard',
  actions: ['dashboards:read', 'dashboards:write', 'dashboards:delete', 'dashboards.', 'annotations:'],
  scopePrefix: DASHBOARD_SCOPE,
};
const LIBRARY_PANEL: ContentKind = {
  noun: 'library panel',
  actions: ['library.panels:read', 'library.panels:write', 'library.panels:delete'],
  scopePrefix: LIBRARY_PANEL_SCOPE,
};
// Rights to rules are often held on all folders, so that seeing the folder is what decides.
const RULES = ['folders:read', 'alert.rules:', 'alert.silences:'];
export const ALERT_RULE: ContentKind = { noun: 'alert rule', actions: RULES };

/** For what has no actions of its own. */
const IN_FOLDER = ['folders:read', 'folders:write'];

/** Without their `grafana_`. */
export const DASHBOARD_TYPES = [
  'dashboard',
  ...['v1beta1', 'v2', 'v2beta1'].map((version) => `apps_dashboard_dashboard_${version}`),
  'apps_generic_resource',
];

export interface Content {
  readonly kind: ContentKind;
  readonly folder: unknown;
  readonly uid?: string;
  readonly title?: string;
  /** What a dashboard shows, as an object or as text. */
  readonly json?: unknown;
  /** Making it takes the place of whatever has its uid, wherever that is. */
  readonly overwrites?: boolean;
}

export function contentOf(block: PlannedBlock, values: Values): Content | undefined {
  const type = tableTypeOf(block.type, [block.before, block.after]);
  const inFolder = (kind: ContentKind, title: unknown, uid?: unknown): Content => ({
    kind,
    folder: values.folder_uid,
    title: text(title),
    uid: text(uid),
  });
  if (type === 'grafana_dashboard') {
    const json = values.config_json;
    const { uid: stated, title } = parseJsonText(json) ?? {};
    const uid = text(values.uid) ?? text(stated) ?? unknownValue(`${block.address}.uid`);
    return { kind: DASHBOARD, folder: values.folder, uid, title: text(title), json, overwrites: !!values.overwrite };
  }
  if (type === 'grafana_rule_group') return inFolder({ noun: 'rule group', actions: RULES }, values.name);
  if (type === 'grafana_library_panel') return inFolder(LIBRARY_PANEL, values.name, values.uid);
  if (type === 'grafana_slo') return inFolder({ noun: 'SLO', actions: IN_FOLDER }, values.name);
  if (type === 'grafana_synthetic_monitoring_check') return inFolder({ noun: 'check', actions: IN_FOLDER }, values.job);
  if (type === GENERIC_CONTENT) {
    const { apiVersion, metadata, spec } = fields(values.manifest);
    const { name, uid, annotations } = fields(metadata);
    return {
      kind: appPlatformKind(String(apiVersion)),
      folder: fields(annotations)[FOLDER_ANNOTATION],
      uid: text(name ?? uid),
      title: text(fields(spec).title),
      json: spec,
    };
  }
  if (!type.startsWith('grafana_apps_') || type === 'grafana_apps_generic_resource') return undefined;
  const [metadata, spec, options] = [values.metadata, values.spec, values.options].map((each) => items(each)?.[0]);
  const { json, title = parseJsonText(json)?.title } = fields(spec);
  return {
    kind: appPlatformKind(type.slice('grafana_apps_'.length)),
    // Where the whole block is unknown, so is the folder.
    folder: isRecord(metadata) ? metadata.folder_uid : metadata,
    uid: text(fields(metadata).uid),
    title: text(title),
    json,
    overwrites: !!fields(options).overwrite,
  };
}

function appPlatformKind(group: string): ContentKind {
  if (group.startsWith('dashboard')) return DASHBOARD;
  return group.startsWith('rules') ? ALERT_RULE : { noun: 'resource', actions: IN_FOLDER };
}

/** The name of the file that JSON comes from, which it keeps when it goes to another directory. */
export function fileBehind(json: unknown): string | undefined {
  return /\b(?:template)?file\(.*?([\w .-]+\.\w+)"/s.exec(placeholdersIn(json).join())?.[1];
}

/** The rules of a group. One without a uid is known by its name there, and recognized elsewhere by its queries. */
export function alertRulesIn(
  group: Values,
  orgId: number,
  references: References,
): (Omit<Sighting, 'block'> & { rule: unknown })[] {
  const place = JSON.stringify([orgId, references.resourceUid(text(group.folder_uid) ?? ''), group.name]);
  return (items(group.rule) ?? []).map((rule) => {
    const { uid, name, data } = fields(rule);
    const queries = JSON.stringify((items(data) ?? []).map((query) => parseJsonText(fields(query).model)));
    const likenesses = [text(uid), `${text(name)} ${queries}`, `${place} ${queries}`, text(name), place];
    return {
      rule,
      id: `${place} ${text(name)}`,
      likenesses: likenesses.map((each) => each && `${orgId} rule ${each}`),
    };
  });
}
