import type { Permission } from '../../catalog/permission';
import { listActionsOf } from '../../catalog/permission-lists';
import {
  ALL_RESOURCE_KINDS,
  RESOURCE_KINDS,
  type NotificationKind,
  type ResourceKind,
} from '../../catalog/resource-kinds';
import { FOLDER_SCOPE, kindOf } from '../../catalog/scope';
import { resourceKey } from '../../model/merge';
import type { Resource } from '../../model/model';
import { unreachable } from '../../support/errors';
import { quote, someOf } from '../../support/words';
import { findDashboards, searchDashboards } from './dashboards';
import { readEach } from './http/batches';
import { unlessRefused, type Client } from './http/client';
import { listNotifications, mayHaveLists } from './notifications';
import { lacking } from './own-permissions';
import type { PrincipalsById } from './principals-by-id';
import { accountResources, readGrants } from './resources';
import type { Server } from './server';

// Dashboards, service accounts, contact points and policy trees. A reading does not fail for want of these: what the
// server or the credentials do not show is said, and a list that was not read is never marked as whole.

/** What progress calls the reading of every dashboard's list. */
export const ALL_DASHBOARDS = 'all dashboards';

/** Each costs a request, so they are read only on demand. */
export interface WantedDashboards {
  readonly uids?: ReadonlySet<string>;
  readonly all?: boolean;
}

export interface FurtherRequest {
  readonly id: number;
  readonly server: Server;
  /** What the credentials hold in the organization. */
  readonly held: readonly Permission[];
  readonly dashboards: WantedDashboards;
}

export interface FurtherResources {
  /** One whose list was read is `exclusive`. */
  readonly resources: Resource[];
  /** The kinds of which every resource is here, with its grants. */
  readonly listedKinds: ResourceKind[];
  /** The keys of the dashboards that were asked for, and that Grafana lacks. */
  readonly absent: Set<string>;
  /** Logins, by uid. */
  readonly dashboardCreators: Map<string, string>;
  readonly unseen: string[];
}

/** The resources of one kind, without their grants. */
interface Listing {
  readonly found: Resource[];
  /** There are no others. */
  readonly isWhole: boolean;
}

export async function readFurtherResources(
  client: Client,
  request: FurtherRequest,
  principalsById: PrincipalsById,
): Promise<FurtherResources> {
  const result: FurtherResources = {
    resources: [],
    listedKinds: [],
    absent: new Set(),
    dashboardCreators: new Map(),
    unseen: [],
  };
  const listingOf = (kind: ResourceKind): Promise<Listing> | Listing | undefined => {
    switch (kind) {
      case 'folder':
      case 'data source':
        return undefined;
      case 'dashboard':
        return listDashboards(client, request, result);
      case 'service account':
        return { found: accountResources(principalsById.principals()), isWhole: true };
      case 'contact point':
      case 'policy tree':
        return mayHaveLists(kind, request.server)
          ? listNotificationKind(client, kind, request, result.unseen)
          : undefined;
      default:
        return unreachable(kind);
    }
  };
  for (const kind of ALL_RESOURCE_KINDS) {
    const listing = await listingOf(kind);
    if (!listing) continue;
    const { found, isWhole } = listing;
    const { read } = listActionsOf(kind);
    const mayRead = request.held.some(({ action }) => action === read);
    const label = kind === 'dashboard' && request.dashboards.all ? ALL_DASHBOARDS : `${kind}s`;
    await readEach(client, label, mayRead ? found : [], async (resource) => {
      const grants = await unlessRefused([403, 404], readGrants(client, resource, principalsById));
      if (grants) Object.assign(resource, { grants, exclusive: true, owned: true });
    });
    const unread = found.filter(({ exclusive }) => !exclusive);
    if (unread.length > 0) result.unseen.push(describeUnread(kind, unread, request.held));
    else if (isWhole) result.listedKinds.push(kind);
    for (const resource of found) result.resources.push(resource);
  }
  return result;
}

async function listDashboards(
  client: Client,
  { held, dashboards: { uids = new Set(), all } }: FurtherRequest,
  result: FurtherResources,
): Promise<Listing> {
  const { found, absent, creators } = await findDashboards(client, uids);
  for (const uid of absent) result.absent.add(resourceKey({ kind: 'dashboard', uid }));
  for (const [uid, login] of creators) result.dashboardCreators.set(uid, login);
  const refused = [...uids].filter((uid) => !absent.has(uid) && !creators.has(uid));
  if (refused.length > 0)
    result.unseen.push(
      `The credentials may not read dashboard ${someOf(refused.map(quote))}: that takes dashboards:read.`,
    );
  if (!all) {
    const which = uids.size > 0 ? 'dashboards other than those named' : 'single dashboards';
    result.unseen.push(
      `The permission lists of ${which} are not read. --all-dashboards reads them, at a request each.`,
    );
    return { found, isWhole: false };
  }
  const others = ((await unlessRefused([403], searchDashboards(client))) ?? []).filter(({ uid }) => !uids.has(uid));
  const isWhole = holdsOnAll(held, 'dashboard', RESOURCE_KINDS.dashboard.readAction);
  if (!isWhole) result.unseen.push(describeCut('dashboard'));
  return { found: [...found, ...others], isWhole };
}

async function listNotificationKind(
  client: Client,
  kind: NotificationKind,
  { id, server, held }: FurtherRequest,
  unseen: string[],
): Promise<Listing> {
  const found = await listNotifications(client, kind, server, id);
  const seesAll = holdsOnAll(held, kind, RESOURCE_KINDS[kind].readAction);
  if (!seesAll) unseen.push(describeCut(kind));
  else if (!found)
    unseen.push(
      `The server does not list its ${kind}s, so their permission lists are not read. Alerting or a feature flag may be off, or a proxy may block /apis.`,
    );
  return { found: found ?? [], isWhole: seesAll && found !== undefined };
}

function holdsOnAll(held: readonly Permission[], kind: ResourceKind, action: string): boolean {
  const { scopePrefix, livesInFolder } = RESOURCE_KINDS[kind];
  const prefixes = livesInFolder ? [scopePrefix, FOLDER_SCOPE] : [scopePrefix];
  return prefixes.some((prefix) => lacking(held, [{ action, scope: `${prefix}*` }]).length === 0);
}

function onAll(kind: ResourceKind, action: string): string {
  return `${action} on ${kindOf(RESOURCE_KINDS[kind].scopePrefix)}:*`;
}

function describeCut(kind: ResourceKind): string {
  return `Some ${kind}s and their permission lists may not be read: to see all takes ${onAll(kind, RESOURCE_KINDS[kind].readAction)}.`;
}

function describeUnread(kind: ResourceKind, unread: readonly Resource[], held: readonly Permission[]): string {
  const { read } = listActionsOf(kind);
  const names = someOf(unread.map(({ title, uid }) => quote(title ?? uid)));
  const reason = holdsOnAll(held, kind, read) ? 'the server refuses them' : `that takes ${onAll(kind, read)}`;
  return `The permission lists of these ${kind}s are not read, since ${reason}: ${names}.`;
}
