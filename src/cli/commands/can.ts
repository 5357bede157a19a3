import { checkQuestion, decide } from '../../access/decide';
import { findPrincipal } from '../../access/find-principal';
import { shortOfAbility } from '../../access/short-of-ability';
import { addDecision, describePermission } from '../../render/decision';
import { toJson } from '../../render/json';
import { Lines } from '../../render/terminal';
import { note, usesColour, type Outcome } from '../outcome';
import { answerable, subjectsOf, type SubjectOptions } from '../subjects';

export async function can(
  who: string,
  action: string,
  scope: string | undefined,
  options: SubjectOptions & { dir: string },
): Promise<Outcome> {
  const asked = { action, scope: scope ?? '' };
  const { answers, skipped } = answerable(await subjectsOf(options.dir, options), (access) => {
    const principal = findPrincipal(access, who);
    checkQuestion(access, asked);
    const decision = decide(access, principal, asked);
    const caution = decision.allowed ? shortOfAbility(access, principal, asked) : undefined;
    return { instance: access.name, principal, ...decision, caution };
  });
  skipped.forEach(note);
  const allowed = answers.every((answer) => answer.allowed);
  if (options.format === 'json') return { output: toJson({ allowed, instances: answers }), negative: !allowed };
  const lines = new Lines(usesColour());
  for (const answer of answers) {
    addDecision(lines.gap().add(0, answer.instance, 'bold'), answer.principal, describePermission(asked), answer);
    if (answer.caution) lines.add(0, answer.caution, 'yellow');
  }
  return { output: lines.toString(), negative: !allowed };
}
