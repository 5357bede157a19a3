import { REMOVAL_STEP } from '../../catalog/notification-grants';
import { NOTIFICATION_KINDS, type NotificationKind } from '../../catalog/resource-kinds';
import { defaultGrants } from '../../model/grants';
import { resourceKey } from '../../model/merge';
import type { Grant, Organization, Resource } from '../../model/model';
import { principalName } from '../../model/principal';
import { indexBy } from '../../support/collections';
import { listOf } from '../../support/words';

const MOST_NAMED = 10;

/**
 * Holds the contact points and policy trees of the code against what it says of their default grants. One that the
 * code calls removed is a difference even while a basic role gives the same, since it counts once that role is confined.
 */
export function compareDefaultGrants(
  code: Organization,
  live: Organization,
): { differences: string[]; notes: string[] } {
  const found = indexBy(live.resources, resourceKey);
  const differences: string[] = [];
  const notes: string[] = [];
  for (const kind of NOTIFICATION_KINDS) {
    const unstated: string[] = [];
    for (const stated of code.resources.filter((each) => each.kind === kind)) {
      const name = stated.title ?? stated.uid;
      const open = grantsToDefaultHolders(kind, found.get(resourceKey(stated)));
      if (open.length === 0 || stated.defaultGrants === 'kept') continue;
      if (stated.defaultGrants === undefined) unstated.push(name);
      else {
        const held = listOf(open.map(({ holder, level }) => `${principalName(holder)} has ${level}`));
        differences.push(
          `The code says that the default grants on ${kind} ${name} were removed, and ${held}. To remove them, ${REMOVAL_STEP}.`,
        );
      }
    }
    if (unstated.length > 0)
      notes.push(
        `Viewer or Editor still has a grant on ${kind} ${listOf(unstated, MOST_NAMED)}. To remove those, write { defaultGrants: 'removed' } and ${REMOVAL_STEP}. ` +
          "If they are meant to stay, write { defaultGrants: 'kept' }.",
      );
  }
  return { differences, notes };
}

/** Those of Viewer and Editor, at any level. */
export function grantsToDefaultHolders(kind: NotificationKind, resource: Resource | undefined): Grant[] {
  const holders = defaultGrants(kind).map(({ holder }) => holder);
  return resource?.grants.filter(({ holder }) => holders.includes(holder)) ?? [];
}
