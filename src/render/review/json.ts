import type { Review } from '../../access/compare/review';
import type { Finding } from '../../access/risk/findings';
import { toJson } from '../json';
import { describeChange } from './rows';
import type { Wording } from './wording';

export function reviewJson(review: Review, wording: Wording): string {
  const { changed, widening, severity = null, unclear, accepted, harmless, notes } = review;
  const changes = review.changes.map((change) => ({
    instance: change.instance,
    kind: change.step.kind,
    direction: change.direction,
    text: describeChange(change, wording),
    principals: change.principals,
    members: change.members ?? null,
    permissions: change.permissions,
    abilities: change.abilities.map(({ ability, folder = null }) => ({ ability, folder })),
    abilitiesWithBasicRole: change.abilitiesWithBasicRole.map(({ ability, folder = null, withBasicRoles }) => ({
      ability,
      folder,
      basicRoles: withBasicRoles,
    })),
    severity: change.severity ?? null,
    findings: change.findings.map(findingJson),
    guessed: change.caveats.includes('guess'),
    address: change.address ?? null,
  }));
  const entries = review.entries.map((entry) => ({
    ...entry,
    severity: entry.severity ?? null,
    findings: entry.findings.map(findingJson),
  }));
  const passed = harmless.map(({ instance, address, rule }) => ({ instance, address, rule }));
  return toJson({ changed, widening, severity, changes, entries, unclear, accepted, harmless: passed, notes });
}

function findingJson({ rule, severity, reason, holder, source, permissions, acknowledged }: Finding): object {
  return { rule, severity, reason, holder, source, permissions, acknowledged: acknowledged ?? null };
}
