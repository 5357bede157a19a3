import type { DefaultGrant, Removal } from '../model/default-grant-removal';
import { count } from '../support/words';
import { Lines } from './terminal';

const STATES: Readonly<Record<DefaultGrant['state'], string>> = {
  left: 'has',
  removed: 'had',
  unknown: 'may still have',
};

export function isSettled(removals: readonly Removal[]): boolean {
  return removals.every(({ exists, grants }) => exists && grants.every(({ state }) => state === 'removed'));
}

export function removalsText(removals: readonly Removal[], isApplied: boolean, colour = false): string {
  const lines = new Lines(colour);
  if (removals.length === 0)
    return lines.add(0, "The code has no { defaultGrants: 'removed' }, so there is nothing to do.").toString();
  const hasSeveralOrganizations = removals.some(({ orgId }) => orgId !== removals[0]?.orgId);
  for (const { kind, name, orgId, exists, grants } of removals) {
    const levels = grants.map(({ role, level, state }) => `${role} ${STATES[state]} ${level}`).join(', ');
    const state = exists ? levels || 'no default grants' : 'does not exist. Make it, or correct its name in the code.';
    lines.add(0, `${kind} ${name}${hasSeveralOrganizations ? ` (organization ${orgId})` : ''}: ${state}`);
  }
  const grants = removals.flatMap((each) => each.grants);
  const removed = grants.filter(({ state }) => state === 'removed').length;
  const left = grants.length - removed;
  const summary = [
    ...(isApplied ? [`Removed ${count(removed, 'grant')}.`] : []),
    left === 0 ? 'None is left.' : `${count(left, 'grant')} ${left === 1 ? 'is' : 'are'} left.`,
    ...(left > 0 && !isApplied ? ['Add --apply to remove them.'] : []),
  ];
  return lines
    .gap()
    .add(0, summary.join(' '), isSettled(removals) ? 'green' : 'red')
    .toString();
}
