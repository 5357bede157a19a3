import { Construct } from 'constructs';
import { OrganizationScope } from './private/base/organization-scope';
import { withoutOptions } from './private/base/reference-options';
import { recordCreation } from './private/diagnostics/calls';
import { mistake } from './private/diagnostics/mistake';

const FROM_ID = Symbol('Organization.fromId');
const NO_NEW_ORGANIZATIONS =
  '"new Organization" makes no organization: its id would be unknown until the apply. Make a grafana_organization in an ' +
  'earlier stack, with prevent_destroy and with its four member lists in ignore_changes. Then write Organization.fromId(grafana, ID).';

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
    caller: typeof FROM_ID,
  ) {
    // Plain JavaScript can call this, and all that is inside would then land in the default organization.
    if (caller !== FROM_ID) throw mistake(NO_NEW_ORGANIZATIONS);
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
    const organization = new Organization(instance.construct, id, FROM_ID);
    // For the credentials' own organization, the instance is the scope.
    if (id !== instance.settings.defaultOrgId) new OrganizationScope(organization, instance, id);
    return withoutOptions(organization, options);
  }
}
