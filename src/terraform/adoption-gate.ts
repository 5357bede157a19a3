import type { Role } from '../model/model';
import { digest } from '../support/digest';
import type { Addresses } from './addresses';
import type { Configuration } from './configuration';

/**
 * Orders the step from a referenced custom role's items to an adopted role's whole list, as `ListGuard` does for a
 * switch to exclusive: the items of dropped holders go first. One marker serves all of an instance's roles. It is
 * imported and then updated, since the plan that adopts an estate should create nothing.
 * Returns the address that both forms depend on.
 */
export function emitAdoptionGate(configuration: Configuration, addresses: Addresses, roles: readonly Role[]): string {
  const name = `${addresses.instanceName()}__adopted_roles`;
  const adopted = roles.filter(({ adopt }) => adopt).map(({ uid }) => uid);
  if (adopted.length > 0) {
    configuration.resource('terraform_data', name, { for_each: { marker: true }, input: digest(adopted) });
    configuration.import({ to: `terraform_data.${name}["marker"]`, id: 'marker' });
  } else if (roles.some(({ owned }) => !owned)) configuration.resource('terraform_data', name, { for_each: {} });
  return `terraform_data.${name}`;
}
