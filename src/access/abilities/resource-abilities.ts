import type { Catalog } from '../../catalog/catalog';
import { listActionsOf } from '../../catalog/permission-lists';
import { ALL_RESOURCE_KINDS, RECEIVERS, RESOURCE_KINDS, type ResourceKind } from '../../catalog/resource-kinds';
import { DEFAULT_POLICY_TREE, POLICY_TREES } from '../../catalog/scope';
import { InputError } from '../../support/errors';
import { capitalized, choiceOf, didYouMean, quote } from '../../support/words';
import { all, any, anywhere, available, contactPointRequirement, type Requirement } from '../engine/requirements';
import { ABILITIES, type Ability } from './abilities';

type Takes = (scope: string, catalog: Catalog, uid: string) => Requirement;
/** Something that people do with a dashboard, data source, service account, contact point or policy tree. */
export type ResourceAbilityId = 'view' | 'edit' | 'query' | 'act-as' | 'read-secrets' | 'change-permissions';

type Row = readonly [id: ResourceAbilityId, verb: string, object: string, takes: Takes];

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

/** The kinds that have an ability of this id. There is at least one. */
export function kindsWith(id: string): ResourceKind[] {
  const kinds = ALL_RESOURCE_KINDS.filter((kind) => abilitiesOf(kind).some((each) => each.id === id));
  if (kinds.length > 0) return kinds;
  const ids = [...new Set(ALL_RESOURCE_KINDS.flatMap(abilitiesOf).map((each) => each.id))];
  throw new InputError(
    `${quote(String(id))} is not an ability.${didYouMean(String(id), ids) || ` Write ${choiceOf(ids)}.`}`,
  );
}

export function abilityOn(kind: ResourceKind, id: string): Ability<string> {
  const abilities = abilitiesOf(kind);
  const ability = abilities.find((each) => each.id === id);
  if (ability) return ability;
  throw new InputError(
    `${quote(id)} is not an ability on a ${kind}. Write ${choiceOf(abilities.map((each) => each.id))}.`,
  );
}

/** `edit alert rules in folder Cards`, `read the secrets of contact point pager`. `name` is the resource in words. */
export function describeAbility({ verb, object }: Ability<string>, name: string): string {
  if (object === 'it') return `${verb} ${name}`;
  return object.startsWith('its ')
    ? `${verb} the ${object.slice('its '.length)} of ${name}`
    : `${verb} ${object} in ${name}`;
}
