import { contactPointUid } from '../../catalog/contact-point';
import { NOTIFICATION_API, pluralOf } from '../../catalog/permission-lists';
import type { NotificationKind } from '../../catalog/resource-kinds';
import { DEFAULT_POLICY_TREE } from '../../catalog/scope';
import { Version } from '../../catalog/version';
import type { Resource } from '../../model/model';
import { indexBy } from '../../support/collections';
import { InputError } from '../../support/errors';
import { NOTIFICATION_PAGE } from './answers';
import { segment, type Client } from './http/client';
import { Refused } from './http/failures';
import { MOST_PAGES } from './limits';
import type { Server } from './server';

/** The newest first. Grafana 11 and 12 have only the last. */
const API_VERSIONS = ['v1beta1', 'v0alpha1'];

/** Whether a server of this version can have a permission list on each one, if only behind a feature flag. */
export function mayHaveLists(kind: NotificationKind, { version }: Server): boolean {
  return Version.parse(version).has(
    kind === 'contact point' ? 'contact point permissions as a preview' : 'policy tree permissions',
  );
}

/**
 * Those that the caller may read, without their grants. Undefined where the server does not list them: alerting or a
 * feature flag may be off, and a proxy may pass on nothing but `/api`.
 */
export async function listNotifications(
  client: Client,
  kind: NotificationKind,
  server: Server,
  orgId: number,
): Promise<Resource[] | undefined> {
  if (!mayHaveLists(kind, server)) return undefined;
  const namespace = server.cloudNamespace ?? (orgId === 1 ? 'default' : `org-${orgId}`);
  for (const version of API_VERSIONS) {
    try {
      return await readList(
        client,
        kind,
        `/apis/${NOTIFICATION_API}/${version}/namespaces/${segment(namespace)}/${pluralOf(kind)}`,
      );
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      if (!(error instanceof Refused && [403, 404].includes(error.status))) break;
    }
  }
  return undefined;
}

async function readList(client: Client, kind: NotificationKind, path: string): Promise<Resource[] | undefined> {
  const found: Resource[] = [];
  for (let [page, next] = [1, '']; page <= MOST_PAGES; page++) {
    const { metadata, items } = await client.get(path, NOTIFICATION_PAGE, next === '' ? {} : { continue: next });
    for (const {
      metadata: { name },
      spec,
    } of items)
      found.push({
        kind,
        ...(kind === 'contact point' ? contactPoint(name, spec?.title) : policyTree(name)),
        grants: [],
        exclusive: false,
      });
    next = metadata.continue;
    if (next === '') return [...indexBy(found, ({ uid }) => uid).values()];
  }
  return undefined;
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
