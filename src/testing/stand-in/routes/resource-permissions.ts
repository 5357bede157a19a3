import { scopePrefixOf } from '../../../catalog/levels';
import { RESOURCE_KINDS } from '../../../catalog/resource-kinds';
import { kindOf } from '../../../catalog/scope';
import { ALL_PROVIDER_KINDS, type ProviderKind } from '../../../model/provider-kinds';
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
  return ALL_PROVIDER_KINDS.flatMap((kind) => {
    const routes = routesFor(kind, takesLists);
    return RESOURCE_KINDS[kind].needsLicence ? underLicence(store, 'data source grants', routes) : routes;
  });
}

function find({ tree, directory, dataSources }: Organization, kind: ProviderKind, id: string): Resource | undefined {
  switch (kind) {
    case 'folder':
      return tree.folders.get(id);
    case 'dashboard':
      return tree.dashboards.get(id);
    case 'data source':
      return dataSources.get(id);
    case 'service account':
      return directory.serviceAccounts.get(parseId(id));
    default:
      return unreachable(kind);
  }
}

function routesFor(kind: ProviderKind, takesLists: boolean): Route[] {
  const plural = kindOf(scopePrefixOf(kind));
  const path = `/access-control/${plural}/:id` as const;
  const resourceOf = ({ caller, organization }: Call, verb: 'read' | 'write', id: string): Resource =>
    caller.requireOn(`${plural}.permissions:${verb}`, find(organization, kind, id), scopePrefixOf(kind) + id);
  const setOne =
    (recipientOf: (text: string) => Recipient): Handler =>
    (call, id, text) =>
      merge(call, resourceOf(call, 'write', id), [{ ...recipientOf(text), level: call.body.text('permission') }]);
  const setMany: Handler = (call, id) =>
    merge(call, resourceOf(call, 'write', id), updatesOf(call), call.store.settings.postReplacesGrants);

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
