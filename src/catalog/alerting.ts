import type { Catalog } from './catalog';
import { contactPointScope } from './contact-point';
import { normalizePermissions, type Permission } from './permission';
import { DATA_SOURCE_SCOPE, EXPRESSION_DATA_SOURCES, FOLDER_SCOPE, POLICY_TREE_SCOPE, POLICY_TREES } from './scope';
import type { Version } from './version';

export const ALERTING_ACCESS = ['read', 'silence', 'edit', 'provision'] as const;
/** What an `AlertingFolderRole` allows. See its `access`. */
export type AlertingAccess = (typeof ALERTING_ACCESS)[number];

export const RULE_OPERATIONS = ['read', 'create', 'update', 'delete', 'move'] as const;
/** What can be done to an alert rule. */
export type RuleOperation = (typeof RULE_OPERATIONS)[number];

export const PROVENANCE_ACTION = 'alert.provisioning.provenance:write';
export const RECEIVER_READ_ACTION = 'alert.notifications.receivers:read';

/** An expression needs no query rights. */
export function isExpression(dataSourceUid: string): boolean {
  return EXPRESSION_DATA_SOURCES.includes(dataSourceUid);
}

/** Whose data sources the caller must be able to query: nobody's, the rule's, or those of its whole group. */
export function queryRightsFor(
  operation: RuleOperation,
  changesQuery: boolean,
  version: Version,
): 'none' | 'rule' | 'group' {
  if (!version.has('query rights by rule, not by group')) return 'group';
  if (operation === 'read') return 'none';
  if (!version.has('rule edits without query rights') || operation === 'create') return 'rule';
  return operation !== 'delete' && changesQuery ? 'rule' : 'none';
}

export interface AlertingIntent {
  readonly access: AlertingAccess;
  readonly folders: readonly string[];
  readonly dataSources: readonly string[];
  readonly contactPoints: readonly string[];
  readonly policyTrees?: readonly string[];
  /** Its holders are people, who use the rule form. */
  readonly ruleForm?: boolean;
  /** Silencing, beside `access`. */
  readonly silence?: boolean;
  readonly historyDataSource?: string;
}

export function writesRules(access: AlertingAccess): boolean {
  return access === 'edit' || access === 'provision';
}

export function needsQueryRights(access: AlertingAccess, version: Version): boolean {
  return queryRightsFor(writesRules(access) ? 'create' : 'read', true, version) !== 'none';
}

/** The least that serves the intent on this version. The provenance action grants nothing by itself. */
export function alertingPermissions(intent: AlertingIntent, catalog: Catalog): Permission[] {
  const { access } = intent;
  const onFolder = ['folders:read', 'alert.rules:read'];
  if (access === 'silence' || intent.silence)
    onFolder.push('alert.silences:read', 'alert.silences:create', 'alert.silences:write');
  if (writesRules(access)) onFolder.push('alert.rules:create', 'alert.rules:write', 'alert.rules:delete');
  const editsByForm = intent.ruleForm === true && writesRules(access);
  // The form's folder picker lists what one may edit, and searches where one may make a dashboard.
  if (editsByForm && !catalog.version.has('rule form lists folders that can be viewed'))
    onFolder.push('folders:write', 'dashboards:create');
  const queried = needsQueryRights(access, catalog.version)
    ? intent.dataSources.filter((uid) => !isExpression(uid))
    : [];

  return normalizePermissions([
    ...intent.folders.flatMap((uid) => onFolder.map((action) => ({ action, scope: FOLDER_SCOPE + uid }))),
    ...[...queried, ...(intent.historyDataSource === undefined ? [] : [intent.historyDataSource])].map((uid) => ({
      action: 'datasources:query',
      scope: DATA_SOURCE_SCOPE + uid,
    })),
    // Its list of data sources has those that one may read.
    ...(editsByForm ? queried : []).map((uid) => ({ action: 'datasources:read', scope: DATA_SOURCE_SCOPE + uid })),
    ...(intent.policyTrees ?? []).map((name) => ({ action: `${POLICY_TREES}:get`, scope: POLICY_TREE_SCOPE + name })),
    ...intent.contactPoints.map((name) => ({ action: RECEIVER_READ_ACTION, scope: contactPointScope(name) })),
    ...(access === 'provision' ? [{ action: PROVENANCE_ACTION, scope: '' }] : []),
  ]);
}
