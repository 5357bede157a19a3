import { Construct } from 'constructs';
import { InputError } from '../support/errors';
import { Home } from './private/home';

/**
 * Another organization of the instance, as a scope: what is declared inside it lives there.
 * Only basic auth reaches it, since a token belongs to one organization.
 */
export class Organization extends Construct {
  private constructor(
    scope: Construct,
    readonly id: number,
  ) {
    super(scope, `Organization:${id}`);
  }

  static fromId(scope: Construct, id: number): Organization {
    const { instance } = Home.of(scope);
    if (!Number.isSafeInteger(id) || id < 1)
      throw new InputError(`${scope.node.path}: an organization's id is a whole number from 1.`);
    const existing = instance.construct.node.tryFindChild(`Organization:${id}`);
    if (existing instanceof Organization) return existing;
    const organization = new Organization(instance.construct, id);
    // The credentials' own organization has its home on the instance already.
    if (!instance.homes.has(id)) new Home(organization, instance, id);
    return organization;
  }
}
