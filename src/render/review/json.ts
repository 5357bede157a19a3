import type { Review } from '../../access/compare/review';
import type { Risk } from '../../access/risk/findings';
import { toJson } from '../json';
import type { ReviewChange, ReviewEntry, ReviewFinding, ReviewOutput } from '../output/review';
import { acceptedIn, describeChange } from './rows';
import type { Wording } from './wording';

export function reviewJson(review: Review, wording: Wording): string {
  const { changed, widening, severity = null, unclear, refused, harmless, notes } = review;
  const accepted = acceptedIn(review, wording);
  const changes = review.changes.map((change): ReviewChange => ({
    instance: change.instance,
    kind: change.step.kind,
    direction: change.direction,
    text: describeChange(change, wording),
    principals: change.principals,
    members: change.members ?? null,
    actors: change.actors ?? [],
    permissions: change.permissions,
    abilities: change.abilities.map(({ ability, folder = null }) => ({ ability, folder })),
    abilitiesWithBasicRole: change.abilitiesWithBasicRole.map(({ ability, folder = null, withBasicRoles }) => ({
      ability,
      folder,
      basicRoles: withBasicRoles,
    })),
    severity: change.severity ?? null,
    findings: change.findings.map(findingJson),
    ...(change.step.kind === 'data flow' && { to: change.step.to, insteadOf: change.step.insteadOf ?? [] }),
    guessed: change.caveats.includes('guess'),
    address: change.address ?? null,
  }));
  const entries = review.entries.map((entry): ReviewEntry => ({
    ...entry,
    severity: entry.severity ?? null,
    findings: entry.findings.map(findingJson),
  }));
  const passed = harmless.map(({ instance, address, rule }) => ({ instance, address, rule }));
  return toJson<ReviewOutput>({
    changed,
    widening,
    severity,
    changes,
    entries,
    unclear,
    accepted,
    refused,
    harmless: passed,
    notes,
  });
}

function findingJson({ rule, severity, reason, holder, source, permissions, acknowledged }: Risk): ReviewFinding {
  return { rule, severity, reason, holder, source, permissions, acknowledged: acknowledged ?? null };
}
