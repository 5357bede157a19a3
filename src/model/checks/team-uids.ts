import type { Catalog } from '../../catalog/catalog';
import { FEATURES } from '../../catalog/features';
import type { Principal } from '../model';
import { principalKind } from '../principal';
import { LEGACY_PROVIDER, type ProviderRelease } from '../provider-release';

/** Why the provider cannot read these principals' teams on this release, if it cannot. */
export function teamUidProblem(
  { version, label }: Catalog,
  principals: readonly Principal[],
  provider: ProviderRelease,
): string | undefined {
  const readsTeams = principals.some(({ key, byId }) => principalKind(key) === 'team' && !byId);
  if (!readsTeams || !provider.has('teams must have a uid') || version.has('team uids')) return undefined;
  return `${label} gives a team no uid, and the provider crashes on that. Write providerVersion: "${LEGACY_PROVIDER}", or upgrade to ${FEATURES['team uids']}.`;
}
