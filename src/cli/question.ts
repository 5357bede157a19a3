import { abilityNamed, isAction } from '../access/abilities';
import { abilityQuestion, actionQuestion, type AskedQuestion } from '../access/asked-question';
import { checkQuestion } from '../access/decide';
import { findFolder } from '../access/find-folder';
import type { OrgAccess } from '../access/org-access';
import { InputError } from '../support/errors';

/** The last two arguments of `can` and `who-can`. */
export function readQuestion(access: OrgAccess, what: string, where = ''): AskedQuestion {
  if (isAction(what)) {
    const asked = { action: what, scope: where };
    checkQuestion(access, asked);
    return actionQuestion(access, asked);
  }
  const ability = abilityNamed(what);
  if (where === '') throw new InputError(`An ability is asked about a folder. Write its uid or title after ${what}.`);
  return abilityQuestion(access, { ability, folder: findFolder(access, where) });
}
