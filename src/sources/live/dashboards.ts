import { GENERAL_FOLDER } from '../../catalog/scope';
import type { Resource } from '../../model/model';
import { DASHBOARD, type SearchHit } from './answers';
import { readEach } from './http/batches';
import { segment, unlessRefused, type Client } from './http/client';
import { search } from './search';

export interface FoundDashboards {
  /** Without their grants. */
  readonly found: Resource[];
  /** The uids that Grafana says it lacks. Any other that was not found is one that the credentials may not read. */
  readonly absent: Set<string>;
  /** By uid, the login of whoever made each one that was found. */
  readonly creators: Map<string, string>;
}

/** One request for each. Unlike a search, it never lags. */
export async function findDashboards(client: Client, uids: Iterable<string>): Promise<FoundDashboards> {
  const result: FoundDashboards = { found: [], absent: new Set(), creators: new Map() };
  await readEach(client, 'dashboards', [...uids], async (uid) => {
    const reading = unlessRefused([404], client.get(`/dashboards/uid/${segment(uid)}`, DASHBOARD));
    const answer = await unlessRefused(
      [403],
      reading.then((each) => each ?? 'absent'),
    );
    if (answer === 'absent') result.absent.add(uid);
    else if (answer) {
      result.found.push(dashboardResource({ ...answer.dashboard, uid, folderUid: answer.meta.folderUid }));
      result.creators.set(uid, answer.meta.createdBy);
    }
  });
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
