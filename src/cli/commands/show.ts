import { overview } from '../../access/overview';
import { toJson } from '../../render/json';
import { overviewText } from '../../render/overview';
import { synthesisWarnings } from '../../sources/terraform/synthesized';
import { printable } from '../../support/printable';
import { note, usesColour, type Outcome } from '../outcome';
import { subjectsOf, type SubjectOptions } from '../subjects';

export async function show(directory: string, options: SubjectOptions): Promise<Outcome> {
  const instances = (await subjectsOf(directory, options)).map(overview);
  // Only cdktf's own command line prints these, and an app may be run without it.
  for (const warning of options.live ? [] : synthesisWarnings(directory)) note(`warning: ${printable(warning)}`);
  return { output: options.format === 'json' ? toJson({ instances }) : overviewText(instances, usesColour()) };
}
