import { toJson } from '../../render/json';
import { buildReportData } from '../../render/report/build-data';
import { reportHtml } from '../../render/report/html';
import { InputError } from '../../support/errors';
import { writeWholeFile } from '../../support/write-file';
import { note, type Outcome } from '../outcome';
import { subjectsOf, type SubjectOptions } from '../subjects';

export async function report(directory: string, options: SubjectOptions & { out: string }): Promise<Outcome> {
  const { out, format } = options;
  // The page is overwritten on every run, so a slip of the shell's completion must not hit anything else.
  if (!/\.html?$/i.test(out))
    throw new InputError(`${out}: the report is a web page. Give --out a name that ends in .html.`);
  const data = buildReportData(await subjectsOf(directory, options));
  writeWholeFile(out, reportHtml(data));
  note(`Wrote ${out}.`);
  const instances = data.organizations.map(({ name, findings }) => ({ instance: name, findings }));
  return { output: format === 'json' ? toJson({ file: out, instances }) : '' };
}
