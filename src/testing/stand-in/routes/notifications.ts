import { hasListsByDefault, NOTIFICATION_API, pluralOf } from '../../../catalog/permission-lists';
import { NOTIFICATION_KINDS, RESOURCE_KINDS, type NotificationKind } from '../../../catalog/resource-kinds';
import { DEFAULT_POLICY_TREE, POLICY_TREES } from '../../../catalog/scope';
import { sortedBy } from '../../../support/collections';
import { forbidden } from '../caller';
import { route, type Call, type Handler, type Route } from '../http/router';
import { clearGrants, setLevel, type NotificationResource } from '../store/entities';
import { grantCreator } from '../store/organization';
import { MAIN_ORG_ID, type ServerStore } from '../store/server-store';

const CLOUD_NAMESPACE = 'stacks-1';
const DELETE_ACTIONS = {
  'contact point': 'alert.notifications.receivers:delete',
  'policy tree': `${POLICY_TREES}:delete`,
};

/** Contact points and policy trees, with their names and nothing of what they hold. They are served below `/apis`. */
export function notificationRoutes({ catalog }: ServerStore): Route[] {
  // The beta of this API came in the same release as the permissions of trees.
  const versions = catalog.version.has('policy tree permissions') ? ['v0alpha1', 'v1beta1'] : ['v0alpha1'];
  const kinds = NOTIFICATION_KINDS.filter((kind) => hasListsByDefault(kind, catalog));
  return versions.flatMap((version) =>
    kinds.flatMap((kind) => {
      const path = `/apis/${NOTIFICATION_API}/${version}/namespaces/:namespace/${pluralOf(kind)}` as const;
      return [
        route(
          `GET ${path}`,
          inNamespace((call) => list(call, kind)),
        ),
        route(
          `POST ${path}`,
          inNamespace((call) => create(call, kind)),
          201,
        ),
        route(
          `DELETE ${path}/:name`,
          inNamespace((call, name) => remove(call, kind, name)),
        ),
      ];
    }),
  );
}

export function namespaceOf({ store, organization: { id } }: Call): string {
  if (store.catalog.version.isCloud) return CLOUD_NAMESPACE;
  return id === MAIN_ORG_ID ? 'default' : `org-${id}`;
}

function inNamespace(handle: Handler): Handler {
  return (call, namespace, ...rest) => {
    if (namespace !== namespaceOf(call)) throw forbidden('The namespace is not that of your organization');
    return handle(call, ...rest);
  };
}

/** A contact point goes by its name in base64url, which is not hashed here however long it is. */
function itemName({ kind, name }: NotificationResource): string {
  return kind === 'contact point' ? Buffer.from(name).toString('base64url') : name;
}

function itemJson(call: Call, resource: NotificationResource): object {
  const spec = resource.kind === 'contact point' ? { title: resource.name, integrations: [] } : { routes: [] };
  return { metadata: { name: itemName(resource), namespace: namespaceOf(call) }, spec };
}

function list(call: Call, kind: NotificationKind): object {
  const { caller, organization } = call;
  // The older action has no scope. Of the trees it reaches only the default one.
  const readsBroadly = caller.can('alert.notifications:read');
  const isShown = (each: NotificationResource): boolean =>
    caller.canOn(RESOURCE_KINDS[kind].readAction, each) ||
    (readsBroadly && (kind === 'contact point' || each.name === DEFAULT_POLICY_TREE));
  const shown = sortedBy(organization.notifications[kind].values(), ({ name }) => name).filter(isShown);
  return { metadata: {}, items: shown.map((each) => itemJson(call, each)) };
}

function create(call: Call, kind: NotificationKind): object {
  const { caller, organization, body } = call;
  caller.require(RESOURCE_KINDS[kind].createAction);
  const isTree = kind === 'policy tree';
  const name = isTree ? body.object('metadata').requiredText('name') : body.object('spec').requiredText('title');
  const created = organization.addNotification(kind, name);
  if (isTree) setLevel(created, caller.account, 'Admin');
  else grantCreator(created, caller.account);
  return itemJson(call, created);
}

/** The default tree is only reset, and keeps its grants. */
function remove({ caller, organization }: Call, kind: NotificationKind, name: string): object {
  const all = organization.notifications[kind];
  const named = [...all.values()].find((each) => itemName(each) === name);
  const resource = caller.requireOn(DELETE_ACTIONS[kind], named, RESOURCE_KINDS[kind].scopePrefix + name);
  if (kind === 'contact point' || name !== DEFAULT_POLICY_TREE) {
    clearGrants(resource);
    all.delete(resource.uid);
  }
  return { status: 'Success' };
}
