import { abilityNamed, isAction } from '../access/abilities';
import { checkQuestion, decide, whoCan, type Decision, type WhoCan } from '../access/decide';
import { decideAbility, describeAbility, queryCaution, whoHasAbility } from '../access/decide-ability';
import { findFolder } from '../access/find-folder';
import type { OrgAccess } from '../access/org-access';
import { shortOfAbility } from '../access/short-of-ability';
import type { PrincipalKey } from '../model/principal';
import { describePermission } from '../render/decision';
import { InputError } from '../support/errors';
import { showUnknown } from '../support/unknown';

/** What `can` and `who-can` ask of one organization: an ability on a folder, or an action on a scope. */
export interface Question {
  /** What follows "has". */
  readonly words: string;
  /** What the JSON says of the question. */
  readonly fields: { readonly ability?: string; readonly folder?: string };
  decide(principal: PrincipalKey): Decision;
  whoCan(): WhoCan;
  /** Why an allowed principal may still not get the job done. */
  caution(principal: PrincipalKey): string | undefined;
}

export function readQuestion(access: OrgAccess, what: string, where: string | undefined): Question {
  return isAction(what) ? actionQuestion(access, what, where ?? '') : abilityQuestion(access, what, where);
}

function abilityQuestion(access: OrgAccess, id: string, where: string | undefined): Question {
  const ability = abilityNamed(id);
  if (!where) throw new InputError(`An ability is asked about a folder. Write its uid or title after ${id}.`);
  const question = { ability, folder: findFolder(access, where) };
  return {
    words: `the right to ${describeAbility(access, question)}`,
    fields: { ability: id, folder: showUnknown(question.folder) },
    decide: (principal) => decideAbility(access, principal, question),
    whoCan: () => whoHasAbility(access, question),
    caution: (principal) => queryCaution(access, principal, question),
  };
}

function actionQuestion(access: OrgAccess, action: string, scope: string): Question {
  const asked = { action, scope };
  checkQuestion(access, asked);
  return {
    words: describePermission(asked),
    fields: {},
    decide: (principal) => decide(access, principal, asked),
    whoCan: () => whoCan(access, asked),
    caution: (principal) => shortOfAbility(access, principal, asked),
  };
}
