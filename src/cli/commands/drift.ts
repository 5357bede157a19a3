import { driftOf } from '../../access/drift/drift';
import { ownedFolders } from '../../access/drift/expected-grants';
import { mentionedDashboards } from '../../model/mentions';
import { renderReview, type ReviewFormat } from '../../render/review';
import { DRIFT } from '../../render/review/wording';
import { readSynthesized } from '../../sources/terraform/output/synthesized';
import { pickServer, readLiveEstate } from '../live';
import { usesColour, type Outcome } from '../outcome';

export interface DriftOptions {
  readonly stack?: string;
  readonly format: ReviewFormat;
  readonly verbose?: boolean;
  readonly allDashboards?: boolean;
}

export async function drift(
  directory: string,
  { stack, format, verbose, allDashboards }: DriftOptions,
): Promise<Outcome> {
  const code = pickServer(readSynthesized(directory, { stack }));
  const orgIds = code.organizations.map(({ id }) => id);
  const live = await readLiveEstate({
    ...(orgIds.length > 1 && { orgIds }),
    creatorsOf: ownedFolders(code),
    dashboards: mentionedDashboards(code),
    allDashboards,
  });
  const result = driftOf(code, live.model, live);
  return { output: renderReview(result, DRIFT, format, { colour: usesColour(), verbose }), negative: result.changed };
}
