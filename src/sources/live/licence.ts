import { ROLES } from './answers';
import type { Client } from './http/client';
import { Refused, Unlicensed } from './http/failures';

/** The parts of Grafana that take a licence. A licence, or a managed host, can have any of them without the others. */
export type LicensedFeature = 'role API' | 'team sync' | 'data source grants';
export type Licence = ReadonlySet<LicensedFeature>;

export const LICENSED_FEATURES: readonly LicensedFeature[] = ['role API', 'team sync', 'data source grants'];

/** `enabled` is `licenseInfo.enabledFeatures`. Where a server leaves it out, the role API speaks for the rest. */
export async function readLicence(
  client: Client,
  enabled: Readonly<Record<string, unknown>> | undefined,
): Promise<Licence> {
  const lists = (...names: string[]): boolean | undefined => enabled && names.some((name) => enabled[name] === true);
  const hasRoles = await hasRoleApi(client, lists('accesscontrol', 'accesscontrol.enforcement'));
  const has: Record<LicensedFeature, boolean> = {
    'role API': hasRoles,
    'team sync': lists('teamsync', 'teamgroupsync') ?? hasRoles,
    'data source grants': lists('dspermissions', 'dspermissions.enforcement') ?? hasRoles,
  };
  return new Set(LICENSED_FEATURES.filter((feature) => has[feature]));
}

/** A plain 403 is about the credentials, unless the licence says otherwise. */
async function hasRoleApi(client: Client, isListed = true): Promise<boolean> {
  try {
    return (await unlessUnlicensed(client.get('/access-control/roles', ROLES))) !== undefined;
  } catch (error) {
    if (error instanceof Refused && [403, 404].includes(error.status)) return error.status === 403 && isListed;
    throw error;
  }
}

/** A licence that has expired can list a feature whose routes are refused. */
export async function unlessUnlicensed<T>(reading: Promise<T>): Promise<T | undefined> {
  try {
    return await reading;
  } catch (error) {
    if (error instanceof Unlicensed) return undefined;
    throw error;
  }
}
