import { findPrincipal } from '../../access/questions/find-principal';
import { addDecision } from '../../render/decision';
import { toJson } from '../../render/json';
import type { CanOutput } from '../../render/output/questions';
import { Lines } from '../../render/terminal';
import { note, usesColour, type Outcome } from '../outcome';
import { answerable, readQuestion, subjectsOf, type SubjectOptions } from '../subjects';

export async function can(
  who: string,
  what: string,
  where: string | undefined,
  options: SubjectOptions & { dir: string; expect?: 'allowed' | 'denied' },
): Promise<Outcome> {
  const lines = new Lines(usesColour());
  const { answers, skipped } = answerable(await subjectsOf(options.dir, { ...options, scopes: [where] }), (access) => {
    const principal = findPrincipal(access, who);
    const question = readQuestion(access, what, where);
    const decision = question.decide(principal);
    const caution = question.caution(principal, decision.allowed);
    addDecision(lines.gap().add(0, access.name, 'bold'), principal, question.words, decision);
    if (caution) lines.add(0, caution, 'yellow');
    return { instance: access.name, principal, ...question.fields, ...decision, caution };
  });
  skipped.forEach(note);
  const allowed = answers.every((answer) => answer.allowed);
  const output = options.format === 'json' ? toJson<CanOutput>({ allowed, instances: answers }) : lines.toString();
  if (options.expect !== 'denied') return { output, negative: !allowed };
  const isDenied = answers.every((answer) => !answer.allowed && !answer.undecided);
  if (!isDenied)
    note(
      `Expected it to be denied, but ${answers.some((answer) => answer.allowed) ? 'it is allowed' : 'that cannot be told'}.`,
    );
  return { output, negative: !isDenied };
}
