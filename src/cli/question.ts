import { abilityNamed, isAction } from '../access/abilities/abilities';
import type { OrgAccess } from '../access/engine/org-access';
import { checkQuestion } from '../access/questions/decide';
import { findFolder } from '../access/questions/find-resource';
import { abilityQuestion, actionQuestion, type AskedQuestion } from '../access/questions/question';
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
