import { resourceKey } from '../../model/merge';
import type { Organization, Principal, Resource } from '../../model/model';
import { formerKeys, idRangeOf, type PrincipalKey } from '../../model/principal';
import { indexBy } from '../../support/collections';

/** `team 5`. */
export function principalId({ key, id }: Principal): string {
  return `${idRangeOf(key)} ${id}`;
}

/** Finds on the server what the code names, the way Terraform would. */
export class Counterparts {
  private readonly principalsByKey: ReadonlyMap<PrincipalKey, Principal>;
  private readonly principalsById: ReadonlyMap<string, Principal>;
  private readonly resourcesByUid: ReadonlyMap<string, Resource>;
  private readonly resourcesByTitle: ReadonlyMap<string, Resource>;

  constructor({ principals, resources }: Organization) {
    this.principalsByKey = indexBy(principals, ({ key }) => key);
    this.principalsById = indexBy(principals, principalId);
    this.resourcesByUid = indexBy(resources, resourceKey);
    this.resourcesByTitle = indexBy(resources, titleKey);
  }

  /** By its id if it was given one, else by its name, else by the latest of the names that it had. */
  principal(principal: Principal): Principal | undefined {
    if (principal.byId) return this.principalWithId(principal);
    const keys = [...(principal.owned ? formerKeys(principal) : []), principal.key];
    return keys.map((each) => this.principalsByKey.get(each)).findLast(Boolean);
  }

  principalWithId(principal: Principal): Principal | undefined {
    return this.principalsById.get(principalId(principal));
  }

  resource(resource: Resource): Resource | undefined {
    return resource.byName ? this.namesake(resource) : this.resourcesByUid.get(resourceKey(resource));
  }

  /** What has the same title in the same place. */
  namesake(resource: Resource): Resource | undefined {
    return this.resourcesByTitle.get(titleKey(resource));
  }
}

function titleKey({ kind, parent, title }: Resource): string {
  return `${kind}\0${parent ?? ''}\0${title}`;
}
