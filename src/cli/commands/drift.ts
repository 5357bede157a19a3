import { driftOf } from '../../access/compare/drift';
import { review } from '../../access/compare/review';
import { renderReview, type ReviewFormat } from '../../render/review';
import { DRIFT } from '../../render/review/wording';
import { readSynthesized } from '../../sources/terraform/synthesized';
import { pickServer, readLiveEstate } from '../live';
import { usesColour, type Outcome } from '../outcome';

export async function drift(
  directory: string,
  { stack, format }: { stack?: string; format: ReviewFormat },
): Promise<Outcome> {
  const code = pickServer(readSynthesized(directory, { stack }));
  const orgIds = code.organizations.map(({ id }) => id);
  const { model, facts } = await readLiveEstate(orgIds.length > 1 ? { orgIds } : {});
  const compared = review([driftOf(code, model, (orgId, team) => facts.get(orgId)?.syncedMembers.get(team) ?? [])]);
  // Here the remarks are differences that give nobody anything.
  const result = { ...compared, widening: compared.entries.some(({ kind }) => kind === 'gain') };
  return { output: renderReview(result, DRIFT, format, usesColour()), negative: result.changed };
}
