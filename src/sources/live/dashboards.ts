import type { Permission } from '../../catalog/permission';
import { GENERAL_FOLDER } from '../../catalog/scope';
import type { Resource } from '../../model/model';
import { indexBy } from '../../support/collections';
import { DASHBOARD, type SearchHit } from './answers';
import { segment, type Client } from './http/client';
import { readEach } from './http/read-each';
import { forbiddenUnless, orRefusal } from './http/refusals';
import { seesAll } from './own-permissions';
import { search } from './search';

export interface FoundDashboards {
  /** Without their grants. */
  readonly found: Resource[];
  /** The uids that Grafana says it lacks. Any other that was not found is one that the credentials may not read. */
  readonly absent: Set<string>;
  /** The uids of those found that are stored in schema v2, which Grafana 11.6 to 12.3 does not serve below `/api`. */
  readonly unserved: Set<string>;
  /** By uid, what Grafana calls whoever made each one that it serves. */
  readonly creators: Map<string, string>;
}

/** One request for each. Unlike a search, it never lags. */
export async function findDashboards(
  client: Client,
  uids: Iterable<string>,
  held: readonly Permission[],
): Promise<FoundDashboards> {
  const result: FoundDashboards = { found: [], absent: new Set(), unserved: new Set(), creators: new Map() };
  const expected = ['not found', 'other schema', ...forbiddenUnless(seesAll(held, 'dashboard'))] as const;
  await readEach(client, 'dashboards', [...uids], async (uid) => {
    const answer = await orRefusal(expected, client.get(`/dashboards/uid/${segment(uid)}`, DASHBOARD));
    if (answer === 'not found') result.absent.add(uid);
    else if (answer === 'other schema') result.unserved.add(uid);
    else if (answer !== 'forbidden') {
      result.found.push(dashboardResource({ ...answer.dashboard, uid, folderUid: answer.meta.folderUid }));
      result.creators.set(uid, answer.meta.createdBy);
    }
  });
  const searched = indexBy(result.unserved.size > 0 ? await searchDashboards(client) : [], ({ uid }) => uid);
  for (const uid of result.unserved)
    result.found.push(searched.get(uid) ?? { kind: 'dashboard', uid, grants: [], exclusive: false });
  return result;
}

/** Those that the caller may read, without their grants. */
export async function searchDashboards(client: Client): Promise<Resource[]> {
  return (await search(client, 'dash-db')).map(dashboardResource);
}

function dashboardResource({ id, uid, title, folderUid }: SearchHit): Resource {
  const parent = folderUid === '' || folderUid === GENERAL_FOLDER ? null : folderUid;
  return { kind: 'dashboard', uid, id: String(id), title: title || undefined, parent, grants: [], exclusive: false };
}
