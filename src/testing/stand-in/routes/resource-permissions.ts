import { contactPointUid } from '../../../catalog/contact-point';
import { scopePrefixOf } from '../../../catalog/levels';
import { hasListsByDefault, listActionsOf, pluralOf } from '../../../catalog/permission-lists';
import {
  ALL_RESOURCE_KINDS,
  isNotificationKind,
  RESOURCE_KINDS,
  type ResourceKind,
} from '../../../catalog/resource-kinds';
import { LONGEST_UID } from '../../../model/checks/permissions';
import { unreachable } from '../../../support/errors';
import { parseId } from '../http/query';
import { route, type Call, type Handler, type Route } from '../http/router';
import { underLicence } from '../licence';
import { Refusal } from '../refusal';
import { clearGrants, setLevel, type Holder, type Resource } from '../store/entities';
import { refuseBadGrant, type Organization } from '../store/organization';
import type { ServerStore } from '../store/server-store';
import { permissionRows } from './permission-rows';

/** One of the three is given. */
interface Recipient {
  readonly userId?: number;
  readonly teamId?: number;
  readonly builtInRole?: string;
}

interface LevelUpdate extends Recipient {
  readonly level: string;
}

export function resourcePermissionRoutes(store: ServerStore): Route[] {
  const takesLists = store.catalog.version.has('permission lists set in one request');
  return ALL_RESOURCE_KINDS.flatMap((kind) => {
    if (isNotificationKind(kind) && !hasListsByDefault(kind, store.catalog)) return [];
    const routes = routesFor(kind, takesLists);
    return RESOURCE_KINDS[kind].needsLicence ? underLicence(store, 'data source grants', routes) : routes;
  });
}

function find(
  { tree, directory, dataSources, notifications }: Organization,
  kind: ResourceKind,
  id: string,
): Resource | undefined {
  switch (kind) {
    case 'folder':
      return tree.folders.get(id);
    case 'dashboard':
      return tree.dashboards.get(id);
    case 'data source':
      return dataSources.get(id);
    case 'service account':
      return directory.serviceAccounts.get(parseId(id));
    case 'contact point':
    case 'policy tree':
      // Grafana does not ask whether it exists, and answers with an empty list.
      return notifications[kind].get(scopeIdOf(kind, id)) ?? { kind, id: 0, uid: id, name: id, grants: new Map() };
    default:
      return unreachable(kind);
  }
}

/** The path may have a contact point's whole uid, of which the scope holds a digest when it is long. */
function scopeIdOf(kind: ResourceKind, id: string): string {
  const isLong = kind === 'contact point' && id.length > LONGEST_UID;
  return isLong ? contactPointUid(Buffer.from(id, 'base64url').toString()) : id;
}

function routesFor(kind: ResourceKind, takesLists: boolean): Route[] {
  const path = `/access-control/${pluralOf(kind)}/:id` as const;
  const resourceOf = ({ caller, organization }: Call, verb: 'read' | 'write', id: string): Resource =>
    caller.requireOn(listActionsOf(kind)[verb], find(organization, kind, id), scopePrefixOf(kind) + id);
  const setOne =
    (recipientOf: (text: string) => Recipient): Handler =>
    (call, id, text) =>
      merge(call, resourceOf(call, 'write', id), [{ ...recipientOf(text), level: call.body.text('permission') }]);
  const setMany: Handler = (call, id) => {
    const [resource, updates] = [resourceOf(call, 'write', id), updatesOf(call)];
    const onlyRevokes = updates.length > 0 && updates.every(({ level }) => level === '');
    return merge(call, resource, updates, call.store.settings.postReplacesGrants && onlyRevokes);
  };

  return [
    route(`GET ${path}`, (call, id) => permissionRows(call, resourceOf(call, 'read', id))),
    ...(takesLists ? [route(`POST ${path}`, setMany)] : []),
    route(
      `POST ${path}/users/:userId`,
      setOne((text) => ({ userId: parseId(text) })),
    ),
    route(
      `POST ${path}/teams/:teamId`,
      setOne((text) => ({ teamId: parseId(text) })),
    ),
    route(
      `POST ${path}/builtInRoles/:name`,
      setOne((builtInRole) => ({ builtInRole })),
    ),
  ];
}

function updatesOf({ body }: Call): LevelUpdate[] {
  return body.objects('permissions').map((item) => ({
    userId: item.integer('userId'),
    teamId: item.integer('teamId'),
    builtInRole: item.text('builtInRole'),
    level: item.text('permission'),
  }));
}

/** All or nothing. Holders who are left out keep their level, unless it `replaces` the list. */
function merge({ organization }: Call, resource: Resource, updates: readonly LevelUpdate[], replaces = false): object {
  const grants = updates.map((update) => ({ holder: holderOf(organization, update), level: update.level }));
  for (const { holder, level } of grants) if (level !== '') refuseBadGrant(resource, holder, level);
  if (replaces) clearGrants(resource);
  for (const { holder, level } of grants) setLevel(resource, holder, level);
  return { message: 'Permissions updated' };
}

function holderOf({ directory }: Organization, { userId, teamId, builtInRole }: Recipient): Holder {
  const [holder, ...others] = [
    ...(userId ? [directory.account(userId)] : []),
    ...(teamId ? [directory.teams.get(teamId)] : []),
    ...(builtInRole ? [directory.find(`basic:${builtInRole}`)] : []),
  ];
  if (holder && others.length === 0) return holder;
  throw new Refusal(400, 'A permission needs one existing user, team or basic role other than None.');
}
