import { contactPointUid } from '../../catalog/contact-point';
import type { Permission } from '../../catalog/permission';
import { NOTIFICATION_API, pluralOf } from '../../catalog/permission-lists';
import type { NotificationKind } from '../../catalog/resource-kinds';
import { DEFAULT_POLICY_TREE } from '../../catalog/scope';
import { Version } from '../../catalog/version';
import type { Resource } from '../../model/model';
import { NOTIFICATION_PAGE } from './answers';
import { segment, type Client } from './http/client';
import { readPages } from './http/pages';
import { forbiddenUnless, unlessRefused } from './http/refusals';
import { seesAll } from './own-permissions';
import type { Server } from './server';

/** One organization of a server, and what the credentials hold there. */
export interface Vantage {
  readonly id: number;
  readonly server: Server;
  readonly held: readonly Permission[];
}

/** The newest first, each with the feature that it came with. */
const API_VERSIONS = [
  ['v1beta1', 'policy tree permissions'],
  ['v0alpha1', 'contact point permissions by default'],
] as const;

/** Whether a server of this version can have a permission list on each one, if only behind a feature flag. */
export function mayHaveLists(kind: NotificationKind, { version }: Server): boolean {
  return Version.parse(version).has(
    kind === 'contact point' ? 'contact point permissions as a preview' : 'policy tree permissions',
  );
}

/**
 * Those that the caller may read, without their grants. Undefined where the server has no such API: alerting or a
 * feature flag may be off, and a proxy may pass on nothing but `/api`.
 */
export async function listNotifications(
  client: Client,
  kind: NotificationKind,
  { id, server, held }: Vantage,
): Promise<Resource[] | undefined> {
  if (!mayHaveLists(kind, server)) return undefined;
  const namespace = server.cloudNamespace ?? (id === 1 ? 'default' : `org-${id}`);
  for (const [apiVersion, feature] of API_VERSIONS) {
    const path = `/apis/${NOTIFICATION_API}/${apiVersion}/namespaces/${segment(namespace)}/${pluralOf(kind)}`;
    // Grafana checks the caller before the route, so it may also forbid an API that it lacks.
    const isOpen = Version.parse(server.version).has(feature) && seesAll(held, kind);
    const found = await unlessRefused(['not found', ...forbiddenUnless(isOpen)], readList(client, kind, path));
    if (found) return found;
  }
  return undefined;
}

function readList(client: Client, kind: NotificationKind, path: string): Promise<Resource[]> {
  return readPages<Resource>({
    place: client.placeOf(path),
    keyOf: ({ uid }) => uid,
    readPage: async (_, cursor) => {
      const answer = await client.get(path, NOTIFICATION_PAGE, cursor === '' ? {} : { continue: cursor });
      const items = answer.items.map(({ metadata: { name }, spec }) => ({
        kind,
        ...(kind === 'contact point' ? contactPoint(name, spec?.title) : policyTree(name)),
        grants: [],
        exclusive: false,
      }));
      return { items, next: answer.metadata.continue };
    },
  });
}

function contactPoint(name: string, given: string | undefined): Pick<Resource, 'uid' | 'title'> {
  const title = given || Buffer.from(name, 'base64url').toString();
  return { uid: contactPointUid(title), title };
}

/** Newer releases may list the default tree as `default`. Its grants stay under the older name. */
function policyTree(name: string): Pick<Resource, 'uid' | 'title'> {
  const uid = name === 'default' ? DEFAULT_POLICY_TREE : name;
  return { uid, title: uid };
}
