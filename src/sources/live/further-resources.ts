import type { Permission } from '../../catalog/permission';
import { listActionsOf } from '../../catalog/permission-lists';
import {
  ALL_RESOURCE_KINDS,
  isNotificationKind,
  RESOURCE_KINDS,
  type NotificationKind,
  type ResourceKind,
} from '../../catalog/resource-kinds';
import { kindOf } from '../../catalog/scope';
import { resourceKey } from '../../model/merge';
import type { Resource } from '../../model/model';
import { unreachable } from '../../support/errors';
import { quote, someOf } from '../../support/words';
import { findDashboards, searchDashboards } from './dashboards';
import type { Client } from './http/client';
import { readListed, type Listed } from './http/read-each';
import { forbiddenUnless, unlessRefused } from './http/refusals';
import { listNotifications, mayHaveLists, type Vantage } from './notifications';
import { holdsOnAll, seesAll } from './own-permissions';
import { listServiceAccounts } from './principals';
import type { PrincipalsById } from './principals-by-id';
import { accountResources, readGrants } from './resources';

// Dashboards, service accounts, contact points and policy trees. A reading does not fail for want of these: what the
// server or the credentials do not show is said, and a list that was not read is never marked as whole.

/** What progress calls the reading of every dashboard's list. */
export const ALL_DASHBOARDS = 'all dashboards';

/** Each costs a request, so they are read only on demand. */
export interface WantedDashboards {
  readonly uids?: ReadonlySet<string>;
  readonly all?: boolean;
}

export interface FurtherRequest extends Vantage {
  readonly dashboards: WantedDashboards;
}

export interface FurtherResources {
  /** One whose list was read is `exclusive`. */
  readonly resources: Resource[];
  /** The kinds of which every resource is here, with its grants. */
  readonly listedKinds: ResourceKind[];
  /** The keys of the dashboards that were asked for, and that Grafana lacks. */
  readonly absent: Set<string>;
  /** By uid, as Grafana calls them. */
  readonly dashboardCreators: Map<string, string>;
  readonly unseen: string[];
}

/** The resources of one kind, without their grants. */
interface Listing extends Omit<Listed<Resource>, 'keyOf'> {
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
        return {
          items: accountResources(principalsById.principals()),
          isWhole: true,
          listAgain: async () =>
            accountResources((await listServiceAccounts(client)).map(({ principal }) => principal)),
        };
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
    const found = await withGrants(client, kind, listing, request, principalsById);
    const unread = found.filter(({ exclusive }) => !exclusive);
    if (unread.length > 0) result.unseen.push(describeUnread(kind, unread, request.held));
    else if (listing.isWhole) result.listedKinds.push(kind);
    for (const resource of found) result.resources.push(resource);
  }
  return result;
}

/** Those that still exist. One whose list the credentials may not read stays as it was listed. */
async function withGrants(
  client: Client,
  kind: ResourceKind,
  listing: Listing,
  { held, dashboards }: FurtherRequest,
  principalsById: PrincipalsById,
): Promise<readonly Resource[]> {
  const { read } = listActionsOf(kind);
  if (!held.some(({ action }) => action === read)) return listing.items;
  const label = kind === 'dashboard' && dashboards.all ? ALL_DASHBOARDS : `${kind}s`;
  // Grafana answers for any name of a contact point or tree, so a 404 there says that it has no such API.
  const expected = [
    ...forbiddenUnless(holdsOnAll(held, kind, read)),
    ...(isNotificationKind(kind) ? (['not found'] as const) : []),
  ];
  return readListed(client, label, { ...listing, keyOf: resourceKey }, async (resource) => {
    const grants = await unlessRefused(expected, readGrants(client, resource, principalsById));
    return grants ? { ...resource, grants, exclusive: true, owned: true } : resource;
  });
}

async function listDashboards(
  client: Client,
  { held, dashboards: { uids = new Set(), all } }: FurtherRequest,
  result: FurtherResources,
): Promise<Listing> {
  const { found, absent, unserved, creators } = await findDashboards(client, uids, held);
  const noteAbsent = (each: Iterable<string>): void => {
    for (const uid of each) result.absent.add(resourceKey({ kind: 'dashboard', uid }));
  };
  noteAbsent(absent);
  for (const [uid, creator] of creators) result.dashboardCreators.set(uid, creator);
  const refused = [...uids].filter((uid) => !absent.has(uid) && !unserved.has(uid) && !creators.has(uid));
  if (refused.length > 0)
    result.unseen.push(
      `The credentials may not read dashboard ${someOf(refused.map(quote))}: that takes dashboards:read.`,
    );
  if (unserved.size > 0)
    result.unseen.push(
      `Dashboard ${someOf([...unserved].sort().map(quote))} is stored in schema v2, so its creator is not read, ` +
        'and its folder only from the search, which may lag.',
    );

  const isWhole = all === true && seesAll(held, 'dashboard');
  if (!all) {
    const which = uids.size > 0 ? 'dashboards other than those named' : 'single dashboards';
    result.unseen.push(
      `The permission lists of ${which} are not read. --all-dashboards reads them, at a request each.`,
    );
  } else if (!isWhole) result.unseen.push(describeCut('dashboard'));
  const searched = all ? await unlessRefused(forbiddenUnless(isWhole), searchDashboards(client)) : undefined;
  // By uid, since a search may still have one that is deleted.
  const listAgain = async (doubted: readonly Resource[]): Promise<Resource[]> => {
    const again = await findDashboards(
      client,
      doubted.map(({ uid }) => uid),
      held,
    );
    noteAbsent(again.absent);
    return again.found;
  };
  return { items: [...found, ...(searched ?? []).filter(({ uid }) => !uids.has(uid))], isWhole, listAgain };
}

async function listNotificationKind(
  client: Client,
  kind: NotificationKind,
  vantage: Vantage,
  unseen: string[],
): Promise<Listing> {
  const found = await listNotifications(client, kind, vantage);
  const isShown = seesAll(vantage.held, kind);
  if (!isShown) unseen.push(describeCut(kind));
  else if (!found)
    unseen.push(
      `The server does not list its ${kind}s, so their permission lists are not read. Alerting or a feature flag may be off, or a proxy may block /apis.`,
    );
  const items = found ?? [];
  const listAgain = async (): Promise<Resource[]> => (await listNotifications(client, kind, vantage)) ?? items;
  return { items, isWhole: isShown && found !== undefined, listAgain };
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
  const reason = holdsOnAll(held, kind, read) ? 'the server has no such API' : `that takes ${onAll(kind, read)}`;
  return `The permission lists of these ${kind}s are not read, since ${reason}: ${names}.`;
}
