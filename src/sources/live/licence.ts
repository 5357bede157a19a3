import { ROLES } from './answers';
import type { Client } from './http/client';
import { orRefusal } from './http/refusals';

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

/** A plain 403 is about the credentials, unless the licence says otherwise. An expired one can list what is refused. */
async function hasRoleApi(client: Client, isListed = true): Promise<boolean> {
  const roles = await orRefusal(['forbidden', 'unlicensed', 'not found'], client.get('/access-control/roles', ROLES));
  return typeof roles !== 'string' || (roles === 'forbidden' && isListed);
}
