import { resourceKey } from '../../model/merge';
import type { Resource } from '../../model/model';
import { principalKind, principalName, type PrincipalKey } from '../../model/principal';
import { groupBy } from '../../support/collections';
import { FOLDER } from './answers';
import { listFolders } from './folders';
import { segment, type Client } from './http/client';
import { readListed, type Listed } from './http/read-each';
import type { ListedPrincipal } from './principals';

/**
 * By the key of a folder or dashboard, those whom Grafana's name for its creator fits. It is `untold` where Grafana says
 * "Anonymous", as it does for a deleted creator, and on some releases for every service account.
 */
export type Creators = Map<string, readonly PrincipalKey[] | 'untold'>;

const ANONYMOUS = 'Anonymous';

/** By uid, what Grafana calls whoever made each wanted folder on which somebody is Admin. */
export async function readFolderCreators(
  client: Client,
  resources: readonly Resource[],
  wanted: ReadonlySet<string> = new Set(),
): Promise<Map<string, string>> {
  const folders = resources.filter(
    ({ kind, uid, grants }) => kind === 'folder' && wanted.has(uid) && grants.some(({ level }) => level === 'Admin'),
  );
  const listed: Listed<Resource> = { items: folders, keyOf: ({ uid }) => uid, listAgain: () => listFolders(client) };
  return new Map(
    await readListed(client, 'creators', listed, async ({ uid }) => {
      const { createdBy } = await client.get(`/folders/${segment(uid)}`, FOLDER);
      return [uid, createdBy] as const;
    }),
  );
}

/** Grafana calls a person by the login and a service account by its name, so one name may fit several. */
export function creatorsAmong(
  listed: readonly ListedPrincipal[],
  names: Readonly<Record<'folder' | 'dashboard', ReadonlyMap<string, string>>>,
): Creators {
  const byName = groupBy(listed, ({ login, principal: { key } }) =>
    principalKind(key) === 'service-account' ? principalName(key) : login,
  );
  const creators: Creators = new Map();
  for (const kind of ['folder', 'dashboard'] as const) {
    for (const [uid, name] of names[kind]) {
      const keys = byName.get(name)?.map(({ principal }) => principal.key) ?? [];
      creators.set(resourceKey({ kind, uid }), name === ANONYMOUS ? 'untold' : keys);
    }
  }
  return creators;
}
