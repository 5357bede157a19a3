import { checkQuestion, whoCan } from '../../access/decide';
import { addWhoCan, describePermission } from '../../render/decision';
import { toJson } from '../../render/json';
import { Lines } from '../../render/terminal';
import { note, usesColour, type Outcome } from '../outcome';
import { answerable, subjectsOf, type SubjectOptions } from '../subjects';

export async function whoCanCommand(
  action: string,
  scope: string | undefined,
  options: SubjectOptions & { dir: string },
): Promise<Outcome> {
  const asked = { action, scope: scope ?? '' };
  const { answers, skipped } = answerable(await subjectsOf(options.dir, options), (access) => {
    checkQuestion(access, asked);
    return { instance: access.name, ...whoCan(access, asked) };
  });
  skipped.forEach(note);
  if (options.format === 'json') return { output: toJson({ instances: answers }) };
  const lines = new Lines(usesColour());
  for (const answer of answers)
    addWhoCan(lines.gap().add(0, answer.instance, 'bold'), describePermission(asked), answer);
  return { output: lines.toString() };
}
