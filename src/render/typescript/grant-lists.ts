import { levelsOf } from '../../catalog/levels';
import { checkResource } from '../../model/checks/resources';
import { normalSelector } from '../../model/label-rules';
import type { Grant, Resource } from '../../model/model';
import { basicRoleOf, describePrincipal } from '../../model/principal';
import { groupBy } from '../../support/collections';
import { listOf } from '../../support/words';
import { call, list, methodCalls, object, text, type Code } from './code';
import { NO_FOLDERS, type Inventory } from './inventory';
import { firstError } from './problems';

/** A whole permission list: the calls that grant it, or none where the code must leave it alone. */
export interface WrittenList {
  readonly comment: string;
  readonly calls?: Code;
}

/** All or nothing: a list that lacked one grant would revoke it, and single grants cannot be adopted. */
export function writeList(inventory: Inventory, resource: Resource, place: string): WrittenList {
  const { context } = inventory;
  const { kind, uid, grants, labelRules = [] } = resource;
  const granteeOf = ({ holder }: Grant): Code | undefined => {
    const basic = basicRoleOf(holder);
    return basic ? text(basic) : inventory.principal(holder);
  };
  const unnamed = grants.find((grant) => !granteeOf(grant));
  const problem = unnamed
    ? `It cannot name ${describePrincipal(unnamed.holder)}.`
    : firstError((problems) =>
        checkResource({ kind, uid, grants, exclusive: true }, context.model, NO_FOLDERS, problems),
      );
  if (problem !== undefined) {
    const message = `The code leaves its grants alone. ${problem} ${describeGrants(grants)}`;
    return { comment: context.note('left-out', place, message) };
  }
  const filters = writeFilters(inventory, resource, place);
  const plain = filters.calls ? grants.filter(({ holder }) => !labelRules.some(({ team }) => team === holder)) : grants;
  const byLevel = groupBy(plain, ({ level }) => level);
  const calls = levelsOf(kind).map((level) =>
    methodCalls('grant', byLevel.get(level)?.map((grant) => granteeOf(grant) ?? '') ?? [], text(level)),
  );
  return {
    comment: `Its list of grants is complete. ${describeOpenness(resource)} ${filters.comment}`.trim(),
    calls: [calls, filters.calls ?? ''],
  };
}

/** All or nothing too, since one resource holds all the rules. */
function writeFilters(inventory: Inventory, { grants, labelRules = [] }: Resource, place: string): WrittenList {
  const calls = labelRules.map(({ team, selectors }): Code | undefined => {
    const level = grants.find(({ holder }) => holder === team)?.level;
    const principal = inventory.organization.principals.find(({ key }) => key === team);
    const variable = principal && !inventory.problemWithName(principal) ? inventory.principal(team) : undefined;
    const isWritable = (level ?? 'Query') === 'Query' && selectors.every((each) => normalSelector(each) !== undefined);
    if (!variable || !isWritable || !inventory.isDefault) return undefined;
    return call(
      '.grantFilteredQuery',
      variable,
      object({ anyOf: list(selectors.map(text)), withoutQuery: level === undefined || undefined }),
    );
  });
  if (calls.every((each) => each !== undefined)) return { comment: '', calls };
  const teams = listOf(labelRules.map(({ team }) => describePrincipal(team)));
  return {
    comment: inventory.context.note(
      'left-out',
      place,
      `The code cannot write the label rules of ${teams}, and leaves them alone.`,
    ),
  };
}

function describeOpenness({ kind, grants, parent }: Resource): string {
  if (kind === 'service account') return 'Whoever has one can act as the account.';
  const basics = grants.flatMap(({ holder }) => basicRoleOf(holder) ?? []);
  if (basics.length > 0) return `It is open to every ${listOf(basics)}.`;
  return parent ? 'It is also open to whoever reaches the folders above.' : 'It is open to no basic role.';
}

export function describeGrants(grants: readonly Grant[]): string {
  const each = grants.map(({ holder, level }) => `${level} to ${describePrincipal(holder)}`);
  return each.length > 0 ? `It grants ${listOf(each)}.` : 'It has no grants of its own.';
}
