import { describePermission, type Permission } from '../../catalog/permission';
import type { PrincipalKey } from '../../model/principal';
import { showUnknown } from '../../support/unknown';
import type { OrgAccess } from '../engine/org-access';
import type { Requirement } from '../engine/requirements';
import { decide, whoCan, type Decision, type WhoCan } from './decide';
import { decideAbility, describeAbility, queryCaution, whoHasAbility, type AbilityQuestion } from './decide-ability';
import { shortOfAbility } from './short-of-ability';

/** An ability on a folder, or an action on a scope, as the commands and the matchers ask it of one organization. */
export interface AskedQuestion {
  /** What follows "has". */
  readonly words: string;
  /** What the JSON says of the question. */
  readonly fields: { readonly ability?: string; readonly folder?: string };
  readonly requirement: Requirement;
  decide(principal: PrincipalKey): Decision;
  whoCan(): WhoCan;
  /** Why an allowed principal may still not get the job done. */
  caution(principal: PrincipalKey): string | undefined;
}

export function abilityQuestion(access: OrgAccess, question: AbilityQuestion): AskedQuestion {
  const { ability, folder } = question;
  return {
    words: `the right to ${describeAbility(access, question)}`,
    fields: { ability: ability.id, folder: showUnknown(folder) },
    requirement: ability.requirement(folder, access.catalog),
    decide: (principal) => decideAbility(access, principal, question),
    whoCan: () => whoHasAbility(access, question),
    caution: (principal) => queryCaution(access, principal, question),
  };
}

export function actionQuestion(access: OrgAccess, asked: Permission): AskedQuestion {
  return {
    words: showUnknown(describePermission(asked)),
    fields: {},
    requirement: asked,
    decide: (principal) => decide(access, principal, asked),
    whoCan: () => whoCan(access, asked),
    caution: (principal) => shortOfAbility(access, principal, asked),
  };
}
