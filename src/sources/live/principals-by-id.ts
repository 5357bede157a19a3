import type { Principal } from '../../model/model';
import { idRangeOfKind, principalKind, type PrincipalKey } from '../../model/principal';
import { getOrAdd, sortedBy } from '../../support/collections';

export type KindWithId = 'team' | 'user' | 'service-account';

/** The principals of one organization, found by the numeric ids that Grafana's other answers use. */
export class PrincipalsById {
  private readonly byId = new Map<string, Principal>();
  private readonly keys = new Set<PrincipalKey>();

  /** Grafana allows two service accounts one name. The second is then called by its id. */
  add(principal: Principal): Principal {
    const kind = principalKind(principal.key);
    const entry = this.keys.has(principal.key)
      ? { ...principal, key: `${kind}:#${principal.id}` as const, byId: true }
      : principal;
    this.keys.add(entry.key);
    this.byId.set(`${idRangeOfKind(kind)} ${entry.id}`, entry);
    return entry;
  }

  /** For a team that was deleted after it was listed. */
  remove({ key, id }: Principal): void {
    this.keys.delete(key);
    this.byId.delete(`${idRangeOfKind(principalKind(key))} ${id}`);
  }

  /** A holder that no list shows, such as a hidden user, is kept under its id rather than dropped. */
  keyOf(kind: KindWithId, id: number): PrincipalKey {
    const unlisted = (): Principal => ({ key: `${kind}:#${id}`, id: String(id), byId: true });
    // By range and not by kind, since older servers call a service account a user.
    return getOrAdd(this.byId, `${idRangeOfKind(kind)} ${id}`, unlisted).key;
  }

  principals(): Principal[] {
    return sortedBy(this.byId.values(), ({ key }) => key);
  }
}
