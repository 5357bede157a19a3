import { auditOf, type Audit } from '../../access/audit/audit';
import { findingsJson } from '../../render/findings';
import { toJson } from '../../render/json';
import type { ReportOutput } from '../../render/output/overviews';
import { buildReportData } from '../../render/report/build-data';
import { reportCsv } from '../../render/report/csv';
import { reportHtml } from '../../render/report/html';
import { InputError } from '../../support/errors';
import { writeWholeFile } from '../../support/write-file';
import { note, type Outcome } from '../outcome';
import { subjectsOf, type SubjectOptions } from '../subjects';

const MOST_SPREADSHEET_ROWS = 1_048_576;

export async function report(directory: string, options: SubjectOptions & { out: string }): Promise<Outcome> {
  const { out, format } = options;
  // The file is overwritten on every run, so a slip of the shell's completion must not hit anything else.
  if (!/\.(html?|csv)$/i.test(out))
    throw new InputError(`${out}: the report is a web page or a table. Give --out a name that ends in .html or .csv.`);
  const audits = (await subjectsOf(directory, { ...options, isAudit: true })).map(auditOf);
  // Any other report is the same file whenever it is made.
  const readAt = options.live ? new Date() : undefined;
  await writeWholeFile(
    out,
    /\.csv$/i.test(out) ? warningWhenLong(reportCsv(audits)) : [reportHtml(buildReportData(audits, readAt))],
  );
  note(`Wrote ${out}.`);
  return {
    output: format === 'json' ? toJson<ReportOutput>({ file: out, instances: audits.map(findingsInWords) }) : '',
  };
}

function* warningWhenLong(lines: Iterable<string>): Generator<string> {
  let rows = 0;
  for (const line of lines) {
    rows++;
    yield line;
  }
  if (rows <= MOST_SPREADSHEET_ROWS) return;
  note(
    `warning: The file has ${rows} rows, and a spreadsheet shows only the first ${MOST_SPREADSHEET_ROWS}. ` +
      'Load it into a database, or narrow it with --stack or --org.',
  );
}

function findingsInWords({ access, findings }: Audit): ReportOutput['instances'][number] {
  return {
    instance: `${access.name} (${access.catalog.label})`,
    findings: findingsJson(findings),
  };
}
