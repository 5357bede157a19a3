import { auditOf } from '../../access/audit/audit';
import { overview } from '../../access/audit/overview';
import type { OrgAccess } from '../../access/engine/org-access';
import { auditFindings } from '../../access/risk/audit-findings';
import { findingsJson } from '../../render/findings';
import { toJson } from '../../render/json';
import type { ShowOutput } from '../../render/output/overviews';
import { overviewText } from '../../render/overview';
import { summaryText } from '../../render/summary';
import { synthesisWarnings } from '../../sources/terraform/output/synthesized';
import { printable } from '../../support/printable';
import { count } from '../../support/words';
import { note, usesColour, type Outcome } from '../outcome';
import { isFile, subjectsOf, type SubjectOptions } from '../subjects';

const MOST_WARNINGS = 10;

type ShowOptions = SubjectOptions & { readonly verbose?: boolean };

export async function show(directory: string, options: ShowOptions): Promise<Outcome> {
  const output = render(await subjectsOf(directory, { ...options, isAudit: true }), options);
  // Only cdktf's own command line prints these, and an app may be run without it.
  const warnings = options.live || isFile(directory) ? [] : synthesisWarnings(directory);
  const shown = options.verbose || options.format === 'json' ? warnings : warnings.slice(0, MOST_WARNINGS);
  for (const warning of shown) note(`warning: ${printable(warning)}`);
  if (shown.length < warnings.length)
    note(`And ${count(warnings.length - shown.length, 'more warning')}, which --verbose prints.`);
  return { output };
}

function render(subjects: readonly OrgAccess[], { format, verbose }: ShowOptions): string {
  if (format === 'json')
    return toJson<ShowOutput>({
      instances: subjects.map((access) => ({ ...overview(access), findings: findingsJson(auditFindings(access)) })),
    });
  if (verbose) return overviewText(subjects.map(overview), usesColour());
  return summaryText(subjects.map(auditOf), { colour: usesColour(), columns: process.stdout.columns });
}
