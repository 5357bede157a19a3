import { digest } from '../../../support/digest';

/** Users and service accounts share one series. */
type Series = 'organization' | 'account' | 'team' | 'folder' | 'dashboard' | 'data source' | 'notification' | 'role';

const UID_LENGTH = 14;

/** Ids and uids that are never reused, and are the same in every run. */
export class Ids {
  private readonly last = new Map<Series, number>();

  next(series: Series): { id: number; uid: string } {
    const id = (this.last.get(series) ?? 0) + 1;
    this.last.set(series, id);
    return { id, uid: uidOf(series, id) };
  }
}

/** Starts with a letter, because the provider takes an all-digit uid for an id. */
export function uidOf(series: Series, id: number): string {
  return `u${digest([series, id], UID_LENGTH - 1)}`;
}
