import { SHARED_WITH_ME_FOLDER } from '../../catalog/scope';
import { SEARCH_HITS, type SearchHit } from './answers';
import type { Client } from './http/client';
import { readPages } from './http/pages';
import { PAGE_SIZE } from './limits';

/** All folders, or all dashboards, that the caller may read. The index may lag. */
export function search(client: Client, type: 'dash-folder' | 'dash-db'): Promise<SearchHit[]> {
  return readPages({
    place: client.placeOf('/search'),
    keyOf: ({ uid }) => uid,
    readPage: async (page) => {
      const hits = await client.get('/search', SEARCH_HITS, { type, page, limit: PAGE_SIZE });
      return { items: hits.filter(({ uid }) => uid !== SHARED_WITH_ME_FOLDER) };
    },
  });
}
