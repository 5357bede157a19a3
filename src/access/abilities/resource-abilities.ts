import type { Catalog } from '../../catalog/catalog';
import { listActionsOf } from '../../catalog/permission-lists';
import { RECEIVERS, RESOURCE_KINDS, type ResourceKind } from '../../catalog/resource-kinds';
import { DEFAULT_POLICY_TREE, POLICY_TREES } from '../../catalog/scope';
import { capitalized } from '../../support/words';
import { all, any, anywhere, available, contactPointRequirement, type Requirement } from '../engine/requirements';
import { ABILITIES, type Ability } from './abilities';

type Takes = (scope: string, catalog: Catalog, uid: string) => Requirement;
type Row = readonly [id: string, verb: string, object: string, takes: Takes];

const anyOf =
  (...actions: string[]): Takes =>
  (scope, catalog) =>
    any(...available(catalog, ...actions.map((action) => ({ action, scope }))));
const orgWide = (catalog: Catalog, actions: readonly string[]): Requirement =>
  any(...available(catalog, ...actions.map(anywhere)));
const changePermissions = (kind: ResourceKind): Row => [
  'change-permissions',
  'change',
  'its permissions',
  anyOf(listActionsOf(kind).write),
];

const READ_ALL = ['alert.notifications:read', 'alert.notifications.provisioning:read', 'alert.provisioning:read'];
const PROVISION_ALL = ['alert.notifications.provisioning:write', 'alert.provisioning:write'];

const editsContactPoint: Takes = (scope, catalog, uid) =>
  any(
    all(
      contactPointRequirement(scope, catalog),
      any(
        anyOf(`${RECEIVERS}:write`, `${RECEIVERS}:delete`)(scope, catalog, uid),
        orgWide(catalog, ['alert.notifications:write']),
      ),
    ),
    orgWide(catalog, PROVISION_ALL),
  );

/** Once trees have permissions of their own, the older actions reach only the default one. */
function onTree(verbs: readonly string[], olderActions: readonly string[]): Takes {
  return (scope, catalog, uid) => {
    const isReached = uid === DEFAULT_POLICY_TREE || !catalog.version.has('policy tree permissions');
    const scoped = anyOf(...verbs.map((verb) => `${POLICY_TREES}:${verb}`))(scope, catalog, uid);
    return any(scoped, orgWide(catalog, isReached ? olderActions : []));
  };
}
const readsTree = onTree(['get'], ['alert.notifications.routes:read', ...READ_ALL]);
const writesTree = onTree(
  ['update', 'delete'],
  ['alert.notifications.routes:write', 'alert.notifications:write', ...PROVISION_ALL],
);

const ROWS: Readonly<Record<Exclude<ResourceKind, 'folder'>, readonly Row[]>> = {
  dashboard: [
    ['view', 'view', 'it', anyOf('dashboards:read')],
    ['edit', 'edit', 'it', anyOf('dashboards:write', 'dashboards:delete')],
    changePermissions('dashboard'),
  ],
  'data source': [
    ['query', 'query', 'it', anyOf('datasources:query')],
    ['edit', 'edit', 'it', anyOf('datasources:write', 'datasources:delete')],
    changePermissions('data source'),
  ],
  'service account': [['act-as', 'act as', 'it', anyOf('serviceaccounts:write')], changePermissions('service account')],
  'contact point': [
    ['view', 'view', 'it', contactPointRequirement],
    ['edit', 'edit', 'it', editsContactPoint],
    [
      'read-secrets',
      'read',
      'its secrets',
      (scope, catalog, uid) =>
        any(
          anyOf(`${RECEIVERS}.secrets:read`)(scope, catalog, uid),
          orgWide(catalog, ['alert.provisioning.secrets:read']),
        ),
    ],
    changePermissions('contact point'),
  ],
  'policy tree': [
    ['view', 'view', 'it', readsTree],
    ['edit', 'edit', 'it', (...question) => all(readsTree(...question), writesTree(...question))],
    changePermissions('policy tree'),
  ],
};

/** What people do with a resource of this kind, from the least to the most. */
export function abilitiesOf(kind: ResourceKind): readonly Ability<string>[] {
  if (kind === 'folder') return ABILITIES;
  return ROWS[kind].map(([id, verb, object, takes]) => ({
    id,
    verb,
    object,
    name: capitalized(`${verb} ${object}`),
    requirement: (uid, catalog) => takes(RESOURCE_KINDS[kind].scopePrefix + uid, catalog, uid),
  }));
}
