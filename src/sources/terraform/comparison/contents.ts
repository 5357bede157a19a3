import { DASHBOARD_SCOPE, LIBRARY_PANEL_SCOPE } from '../../../catalog/scope';
import type { ContentMove } from '../../../model/comparison';
import { indexBy, isRecord } from '../../../support/collections';
import { fields, items, text, type Values } from '../syntax/block';
import { GENERIC_CONTENT, tableTypeOf } from '../syntax/resource-types';
import type { References } from '../to-model/references';
import { FOLDER_ANNOTATION, type OrganizationIds } from './normalize';
import type { PlannedBlock, Side } from './planned-block';

/** Something inside a folder. Whoever holds one of `actions` on the folder has it. */
interface ContentKind {
  readonly noun: string;
  /** Beginnings of actions. */
  readonly actions: readonly string[];
  readonly scopePrefix?: string;
}

const DASHBOARD: ContentKind = {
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
const ALERT_RULE: ContentKind = { noun: 'alert rule', actions: RULES };

interface Content {
  readonly kind: ContentKind;
  readonly folder: unknown;
  readonly uid?: string;
  readonly title?: string;
}

function contentOf(type: string, values: Values): Content | undefined {
  const inFolder = (kind: ContentKind, title: unknown, uid?: unknown): Content => ({
    kind,
    folder: values.folder_uid,
    title: text(title),
    uid: text(uid),
  });
  if (type === 'grafana_dashboard') {
    const { uid, title } = dashboardJson(values.config_json);
    return { kind: DASHBOARD, folder: values.folder, uid: text(values.uid) ?? text(uid), title: text(title) };
  }
  if (type === 'grafana_rule_group') return inFolder({ noun: 'rule group', actions: RULES }, values.name);
  if (type === 'grafana_library_panel') return inFolder(LIBRARY_PANEL, values.name, values.uid);
  if (type === 'grafana_slo') return inFolder({ noun: 'SLO', actions: ['folders:'] }, values.name);
  if (type === 'grafana_synthetic_monitoring_check')
    return inFolder({ noun: 'check', actions: ['folders:'] }, values.job);
  if (type === GENERIC_CONTENT) {
    const { apiVersion, metadata, spec } = fields(values.manifest);
    const { name, uid, annotations } = fields(metadata);
    const kind = appPlatformKind(String(apiVersion));
    return {
      kind,
      folder: fields(annotations)[FOLDER_ANNOTATION],
      uid: text(name ?? uid),
      title: text(fields(spec).title),
    };
  }
  if (!type.startsWith('grafana_apps_') || type === 'grafana_apps_generic_resource') return undefined;
  const [metadata, spec] = [values.metadata, values.spec].map((block) => items(block)?.[0]);
  // Where the whole block is unknown, so is the folder.
  const folder = isRecord(metadata) ? metadata.folder_uid : metadata;
  const kind = appPlatformKind(type.slice('grafana_apps_'.length));
  return { kind, folder, uid: text(fields(metadata).uid), title: text(fields(spec).title) };
}

function appPlatformKind(group: string): ContentKind {
  if (group.startsWith('dashboard')) return DASHBOARD;
  return group.startsWith('rules') ? ALERT_RULE : { noun: 'resource', actions: ['folders:'] };
}

export function dashboardJson(json: unknown): Values {
  try {
    return fields(JSON.parse(String(json)));
  } catch {
    return {};
  }
}

/** The dashboards, rules and the like that end up in another folder. Each is known by its uid, or else by its address. */
export function contentMoves(
  blocks: readonly PlannedBlock[],
  references: Readonly<Record<Side, References>>,
  organizations: OrganizationIds,
): ContentMove[] {
  const sightings = (side: Side): (Content & { block: PlannedBlock; orgId: number; key?: string })[] =>
    blocks.flatMap((block) => {
      const values = block.isData ? undefined : block[side];
      const content = values && contentOf(tableTypeOf(block.type, [block.before, block.after]), values);
      if (!content) return [];
      const orgId = organizations.of(block, values);
      return [{ ...content, block, orgId, key: content.uid && `${orgId} ${content.kind.noun} ${content.uid}` }];
    });
  const folderOf = ({ folder }: Content, side: Side): string | null => {
    const uid = references[side].resourceUid(text(folder) ?? '');
    return uid === '' || uid === '0' ? null : uid;
  };
  const earlier = sightings('before');
  const byKey = indexBy(earlier, ({ key }) => key);
  const byBlock = indexBy(earlier, ({ block }) => block);

  return sightings('after').flatMap((content): ContentMove[] => {
    const { block, kind, orgId, key } = content;
    const was = (key === undefined ? undefined : byKey.get(key)) ?? byBlock.get(block);
    const from = was && folderOf(was, 'before');
    const to = folderOf(content, 'after');
    if (from === to || (!was && !block.imported)) return [];
    const uid = content.uid ?? was?.uid;
    const name = content.title ?? was?.title ?? uid ?? block.address;
    const scope = uid && kind.scopePrefix && kind.scopePrefix + uid;
    return [
      {
        kind: 'content move',
        address: block.address,
        orgId,
        noun: kind.noun,
        name,
        scope,
        actions: kind.actions,
        from,
        to,
      },
    ];
  });
}
