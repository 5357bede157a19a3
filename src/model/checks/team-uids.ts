import type { Catalog } from '../../catalog/catalog';
import { FEATURES } from '../../catalog/features';
import type { Principal } from '../model';
import { principalKind } from '../principal';

/** Why the provider cannot read these principals' teams on this release, if it cannot. */
export function teamUidProblem(
  { version, label }: Catalog,
  principals: readonly Principal[],
  legacyProvider: boolean,
): string | undefined {
  const readsTeams = principals.some(({ key, byId }) => principalKind(key) === 'team' && !byId);
  if (!readsTeams || legacyProvider || version.has('team uids')) return undefined;
  return `${label} gives a team no uid, and the provider crashes on that. Write legacyProvider: true, or upgrade to ${FEATURES['team uids']}.`;
}
