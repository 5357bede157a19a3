import { countIf, restsOnVariable } from '../model/conditions';
import { CLEARED_GUARD_SUFFIX, LIST_GUARD_SUFFIX } from '../model/provider-kinds';
import type { PrincipalKey } from '../model/principal';
import { sortedUnique } from '../support/collections';
import { digest } from '../support/digest';
import { interpolate } from './configuration';
import type { OrganizationWriter } from './writer';

/**
 * Guards a list's switch between one whole-list resource and additive items. A switch forgets the old form rather
 * than destroying it, so nobody loses access on the way. That leaves three holes, and a `terraform_data` closes them.
 *
 * - A holder dropped while the whole list is forgotten would keep the access. So the whole list leaves a marker,
 *   keyed by its holders. The additive form clears the marker of its own holders and forbids destroying any other,
 *   which fails the plan with the marker's name.
 * - So would a holder that the variable of missing references names in that deploy. See `failWhileSkipping`.
 * - A dropped holder's item rewrites the role's list as it goes, racing the new whole list. Both depend on the
 *   marker, and Terraform destroys a resource's old dependents before it creates that resource.
 */
export class ListGuard {
  private readonly name: string;
  /** The marker goes here to be destroyed. */
  private readonly clearedName: string;
  private readonly key: string;

  constructor(
    private readonly writer: OrganizationWriter,
    listName: string,
    private readonly holders: readonly PrincipalKey[],
  ) {
    this.name = `${listName}${LIST_GUARD_SUFFIX}`;
    this.clearedName = `${listName}${CLEARED_GUARD_SUFFIX}`;
    this.key = digest(holders, 8);
  }

  get instanceAddress(): string {
    return `terraform_data.${this.name}["${this.key}"]`;
  }

  /** Returns the address to depend on. */
  forWholeList(): string {
    return this.writer.configuration.resource('terraform_data', this.name, { for_each: { [this.key]: true } });
  }

  /** `ownConditions` are those under which the list's resource exists. Returns the address to depend on. */
  forItems(ownConditions: readonly string[] = []): string {
    const { writer } = this;
    writer.configuration.move(this.instanceAddress, `terraform_data.${this.clearedName}`);
    const conditions = [...ownConditions, ...this.holders.flatMap((holder) => writer.conditionsOf(holder))];
    const unnamed = sortedUnique(conditions.filter(restsOnVariable));
    return writer.configuration.resource('terraform_data', this.name, {
      for_each: unnamed.length > 0 ? this.failWhileSkipping(unnamed) : {},
      lifecycle: { prevent_destroy: true },
    });
  }

  /**
   * An empty `for_each` that is unknown, and so fails the plan, when the marker is cleared while a condition is false.
   * No condition can read the state, and a second marker would be a change in every plan that skips a reference. But
   * Terraform puts a lookup off until the apply when something that it depends on changes. Any lookup would serve.
   */
  private failWhileSkipping(conditions: readonly string[]): string {
    const { configuration, placement } = this.writer;
    const lookup = configuration.lookup('grafana_folders', this.clearedName, {
      ...placement,
      count: countIf([`!(${conditions.join(' && ')})`]),
      depends_on: [configuration.resource('terraform_data', this.clearedName, { for_each: {} })],
    });
    const hint =
      '/* unknown? A skipped reference would keep its access. Take it out of the code, deploy, and then open the list */';
    return interpolate(`{ for id in ${lookup}[*].id : id => true if id == "" } ${hint}`);
  }
}
