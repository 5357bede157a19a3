import { resourceKey } from '../../model/merge';
import type { Principal, Resource } from '../../model/model';
import { indexBy, sortedBy } from '../../support/collections';
import { someOf } from '../../support/words';
import { LABEL_RULES } from './answers';
import { segment, type Client } from './http/client';
import { readEach } from './http/read-each';
import { unlessRefused } from './http/refusals';

const WITH_LABEL_RULES = ['loki', 'prometheus', 'tempo'];

/** Gives each data source its `labelRules`, and returns what could not be read. */
export async function readLabelRules(
  client: Client,
  resources: readonly Resource[],
  teams: readonly Principal[],
): Promise<string[]> {
  const byUid = indexBy(teams, ({ uid }) => uid);
  const dataSources = resources.filter(
    ({ kind, type = '' }) => kind === 'data source' && WITH_LABEL_RULES.includes(type),
  );
  await readEach(client, 'label rules', dataSources, async (dataSource) => {
    // The code behind this route is closed, so how a server without the feature refuses is not known.
    const answer = await unlessRefused(
      ['not found', 'forbidden', 'unlicensed', 'bad request'],
      client.get(`/datasources/uid/${segment(dataSource.uid)}/lbac/teams`, LABEL_RULES),
    );
    // An older form names a team only by its id. Such rules stay unread, and are not taken for none.
    if (answer?.rules.some(({ teamUid }) => teamUid === '')) return;
    // A deleted team's rule binds nobody.
    const rules = answer?.rules.flatMap(({ teamUid, rules: selectors }) => {
      const team = byUid.get(teamUid)?.key;
      return team && selectors.length > 0 ? [{ team, selectors }] : [];
    });
    dataSource.labelRules = rules && sortedBy(rules, ({ team }) => team);
  });
  const unread = sortedBy(
    dataSources.filter(({ labelRules }) => !labelRules),
    resourceKey,
  ).map(({ title, uid }) => title ?? uid);
  return unread.length > 0 ? [`Grafana does not show the label rules of data source ${someOf(unread)}.`] : [];
}
