import { Construct } from 'constructs';
import { OrganizationScope } from './private/base/organization-scope';
import { withoutOptions } from './private/base/reference-options';
import { recordCreation } from './private/diagnostics/calls';
import { mistake } from './private/diagnostics/mistake';

/**
 * Another organization of the instance, as a scope: what is declared inside it lives there.
 * Only basic auth reaches it, since a service account token belongs to one organization.
 *
 * @example
 * new Team(Organization.fromId(grafana, 2), 'Support', { name: 'support' });
 */
export class Organization extends Construct {
  private constructor(
    scope: Construct,
    /** Its numeric id in Grafana. */
    readonly id: number,
  ) {
    super(scope, `Organization:${id}`);
    recordCreation(this);
  }

  /** An organization that exists. Within one instance, every call gives the same object. */
  static fromId(scope: Construct, id: number): Organization;
  static fromId(scope: Construct, id: number, options?: unknown): Organization {
    const { instance } = OrganizationScope.of(scope);
    if (!Number.isSafeInteger(id) || id < 1)
      throw mistake(`${scope.node.path}: an organization's id is a whole number from 1.`);
    const existing = instance.construct.node.tryFindChild(`Organization:${id}`);
    if (existing instanceof Organization) return withoutOptions(existing, options);
    const organization = new Organization(instance.construct, id);
    // For the credentials' own organization, the instance is the scope.
    if (id !== instance.settings.defaultOrgId) new OrganizationScope(organization, instance, id);
    return withoutOptions(organization, options);
  }
}
