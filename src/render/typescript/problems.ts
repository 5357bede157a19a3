import { fullMessage, Problems } from '../../model/checks/problem';
import { CDKTF_TOKEN, isValidText } from '../../support/cdktf-text';
import { quote } from '../../support/words';

/** Why a construct could not take one of these texts as it is. */
export function textProblem(...texts: readonly (string | undefined)[]): string | undefined {
  const unfit = texts.find(
    (text) => text && (!isValidText(text) || CDKTF_TOKEN.test(text) || text.includes('{TfToken[')),
  );
  return unfit && `${quote(unfit)} holds characters that cannot pass through cdktf and Terraform.`;
}

/** Like `textProblem`, for a text that identifies something. */
export function nameProblem(name: string): string | undefined {
  return name.trim() === '' ? `The name ${quote(name)} is blank.` : textProblem(name);
}

/** The first error that one of the model's checks finds. */
export function firstError(check: (problems: Problems) => void): string | undefined {
  const problems = new Problems();
  check(problems);
  const [first] = problems.errors;
  return first && fullMessage(first);
}
