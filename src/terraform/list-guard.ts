import { LIST_GUARD_SUFFIX } from '../model/provider-kinds';
import type { PrincipalKey } from '../model/principal';
import { digest } from '../support/digest';
import type { Configuration } from './configuration';

/**
 * Guards a list's switch between one whole-list resource and additive items. A switch forgets the old form rather
 * than destroying it, so nobody loses access on the way. That leaves two holes, and a `terraform_data` closes both.
 *
 * - A holder dropped while the whole list is forgotten would keep the access. So the whole list leaves a marker,
 *   keyed by its holders. The additive form clears the marker of its own holders and forbids destroying any other,
 *   which fails the plan with the marker's name.
 * - A dropped holder's item rewrites the role's list as it goes, racing the new whole list. Both depend on the
 *   marker, and Terraform destroys a resource's old dependents before it creates that resource.
 */
export class ListGuard {
  private readonly name: string;
  private readonly key: string;

  constructor(
    private readonly configuration: Configuration,
    listName: string,
    holders: readonly PrincipalKey[],
  ) {
    this.name = `${listName}${LIST_GUARD_SUFFIX}`;
    this.key = digest(holders, 8);
  }

  get instanceAddress(): string {
    return `terraform_data.${this.name}["${this.key}"]`;
  }

  /** Returns the address to depend on. */
  forWholeList(): string {
    return this.configuration.resource('terraform_data', this.name, { for_each: { [this.key]: true } });
  }

  /** Returns the address to depend on. */
  forItems(): string {
    this.configuration.move(this.instanceAddress, `terraform_data.${this.name.replace(/__switch\w+$/, '__switched')}`);
    return this.configuration.resource('terraform_data', this.name, {
      for_each: {},
      lifecycle: { prevent_destroy: true },
    });
  }
}
