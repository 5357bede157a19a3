import type { Comparison } from '../../model/comparison';
import { indexBy } from '../../support/collections';
import type { OrgAccess } from '../engine/org-access';
import type { RiskFinder } from '../risk/findings';
import { bareChange, type Change } from './change';
import { flowChange } from './data-flows';
import { tokenChange } from './tokens';

/** The changes in one organization that no principal's permissions show. */
export function eventChanges({ events }: Comparison, after: OrgAccess, risks: RiskFinder): Change[] {
  const instance = after.name;
  const here = events.filter((event) => ('orgId' in event ? event.orgId : after.model.defaultOrgId) === after.orgId);
  // Each reading finds the same closed lists.
  return [...indexBy(here, (event) => JSON.stringify(event)).values()].flatMap((event): Change[] => {
    if (event.kind === 'data flow') return [flowChange(instance, event)];
    if (event.kind === 'token') return [tokenChange(event, after, risks)];
    if (event.kind === 'stack move')
      return [bareChange({ instance, step: event, direction: 'unproven', address: event.address })];
    if (event.kind !== 'closed list' && event.kind !== 'default grants') return [];
    const resource = { noun: event.resource.kind, name: after.directory.titleOf(event.resource) };
    if (event.kind === 'default grants')
      return [
        bareChange({
          instance,
          step: { kind: event.kind, resource },
          direction: 'narrows',
          principals: ['basic:Editor', 'basic:Viewer'],
        }),
      ];
    const caveats = event.isAdoptable ? (['adopting shows who'] as const) : [];
    return [bareChange({ instance, step: { kind: 'closed list', resource }, direction: 'narrows', caveats })];
  });
}
