import { checkQuestion, whoCan } from '../../access/decide';
import { shortOfAbility } from '../../access/short-of-ability';
import type { PrincipalKey } from '../../model/principal';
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
    const answer = whoCan(access, asked);
    const cautions = answer.principals.flatMap(
      ({ principal }) => shortOfAbility(access, principal as PrincipalKey, asked) ?? [],
    );
    return { instance: access.name, ...answer, ...(cautions.length > 0 && { cautions }) };
  });
  skipped.forEach(note);
  if (options.format === 'json') return { output: toJson({ instances: answers }) };
  const lines = new Lines(usesColour());
  for (const answer of answers) {
    addWhoCan(lines.gap().add(0, answer.instance, 'bold'), describePermission(asked), answer);
    for (const caution of answer.cautions ?? []) lines.add(0, caution, 'yellow');
  }
  return { output: lines.toString() };
}
