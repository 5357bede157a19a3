import type { Permission } from '../../catalog/permission';
import { isAccount } from '../../model/accounts';
import type { Organization, Principal } from '../../model/model';
import { sortedBy } from '../../support/collections';
import { PUBLIC_DASHBOARDS, TOKENS } from './answers';
import type { Client } from './http/client';
import { readPages } from './http/pages';
import { readListed } from './http/read-each';
import { unlessRefused } from './http/refusals';
import { PAGE_SIZE } from './limits';
import { seesAll } from './own-permissions';
import { listServiceAccounts, type ListedPrincipal } from './principals';

const DAY = 86_400_000;
/** Grafana stores "never seen" as this long before the user was made. */
const NEVER_SEEN_YEARS = 10;

/** Adds what only an audit asks for: when people and tokens were last used, and what is public. Returns what is not read. */
export async function readUsage(
  client: Client,
  organization: Organization,
  listed: readonly ListedPrincipal[],
  held: readonly Permission[],
): Promise<string[]> {
  for (const { principal, lastSeenAt } of listed)
    if (lastSeenAt) principal.idleDays = daysSince(seenOrMade(lastSeenAt));
  const accounts = listed.map(({ principal }) => principal).filter(isAccount);
  const listAgain = async (): Promise<Principal[]> =>
    (await listServiceAccounts(client)).map(({ principal }) => principal);
  await readListed(client, 'tokens', { items: accounts, keyOf: ({ id }) => id, listAgain }, (account) =>
    readTokens(client, account),
  );

  const path = '/dashboards/public-dashboards';
  const shared = await unlessRefused(
    ['not found', 'forbidden'],
    readPages({
      place: client.placeOf(path),
      keyOf: ({ uid }: { uid: string; dashboardUid: string; title: string; isEnabled: boolean }) => uid,
      readPage: async (page) => {
        const { publicDashboards, totalCount } = await client.get(path, PUBLIC_DASHBOARDS, {
          page,
          perpage: PAGE_SIZE,
        });
        return { items: publicDashboards, total: totalCount };
      },
    }),
  );
  const enabled = (shared ?? []).filter(({ isEnabled }) => isEnabled);
  organization.publicDashboards = sortedBy(enabled, ({ title }) => title).map(({ dashboardUid: uid, title }) => ({
    uid,
    title: title || uid,
  }));
  if (!shared) return ['Grafana does not list its public dashboards. They may be switched off.'];
  return seesAll(held, 'dashboard')
    ? []
    : ['Public dashboards are listed only as far as the credentials may read dashboards.'];
}

async function readTokens(client: Client, account: Principal): Promise<void> {
  const all = await client.get(`/serviceaccounts/${account.id}/tokens`, TOKENS);
  const valid = all.filter(({ hasExpired, isRevoked }) => !hasExpired && !isRevoked);
  account.lastingTokens = valid.flatMap(({ name, expiration }) => (expiration ? [] : [name])).sort();
  // Without a token, nobody can use it.
  if (valid.length > 0)
    account.idleDays = Math.min(...valid.map(({ lastUsedAt, created }) => daysSince(new Date(lastUsedAt || created))));
}

function seenOrMade(lastSeenAt: string): Date {
  const made = new Date(lastSeenAt);
  made.setFullYear(made.getFullYear() + NEVER_SEEN_YEARS);
  return made.getTime() <= Date.now() + DAY ? made : new Date(lastSeenAt);
}

function daysSince(date: Date): number {
  return Math.floor((Date.now() - date.getTime()) / DAY);
}
