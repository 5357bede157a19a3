import { whoCan } from '../../access/questions/decide';
import { addWhoCan } from '../../render/decision';
import { toJson } from '../../render/json';
import type { WhoCanOutput } from '../../render/output/questions';
import { Lines } from '../../render/terminal';
import { showUnknown } from '../../support/unknown';
import { note, usesColour, type Outcome } from '../outcome';
import { answerable, readQuestion, subjectsOf, type SubjectOptions } from '../subjects';

export async function whoCanCommand(
  what: string,
  where: string | undefined,
  options: SubjectOptions & { dir: string },
): Promise<Outcome> {
  const lines = new Lines(usesColour());
  const { answers, skipped } = answerable(await subjectsOf(options.dir, { ...options, scopes: [where] }), (access) => {
    const question = readQuestion(access, what, where);
    const answer = whoCan(access, question.requirement);
    const allowed = new Set(answer.principals.map(({ principal }) => principal));
    const cautions = access.principals().flatMap((key) => question.caution(key, allowed.has(showUnknown(key))) ?? []);
    addWhoCan(lines.gap().add(0, access.name, 'bold'), question.words, answer);
    for (const caution of cautions) lines.add(0, caution, 'yellow');
    return { instance: access.name, ...question.fields, ...answer, ...(cautions.length > 0 && { cautions }) };
  });
  skipped.forEach(note);
  return { output: options.format === 'json' ? toJson<WhoCanOutput>({ instances: answers }) : lines.toString() };
}
