import { unknownRoleMessage } from '../../catalog/explain';
import { checkCatalogRole } from '../../model/checks/roles';
import { sortedBy } from '../../support/collections';
import { call, code, imported, methodCalls, text, type CodeStatement } from './code';
import { describeHolders, holdersOf, type LocatedHolderList } from './holders';
import { firstError, nameProblem } from './problems';
import { isTypedRole } from './vocabulary';

/** The holders of fixed and plugin roles. Holders that come later, from outside the code, are left alone. */
export function writeFixedRoles(lists: readonly LocatedHolderList[]): CodeStatement[] {
  return sortedBy(lists, ({ list }) => list.role).map(writeFixedRole);
}

function writeFixedRole(located: LocatedHolderList): CodeStatement {
  const { inventory, list } = located;
  const { context } = inventory;
  const { role: name, place = inventory.placeOf('role', name) } = list;
  const unfit = nameProblem(name);
  if (unfit) return { comments: [context.note('left-out', place, `${unfit} ${describeHolders([located])}`)] };

  const { named, problem } = holdersOf([located]);
  const comments = problem ? [context.note('left-out', place, problem)] : [];
  if (named.length === 0) return { comments };
  const isUnknown = firstError((problems) => checkCatalogRole(name, context.catalog, place, problems)) !== undefined;
  if (isUnknown) {
    const outcome = context.isLive ? 'The server has it, so it is declared.' : 'A plan fails unless the server has it.';
    comments.push(context.note('unchecked', place, `${unknownRoleMessage(name, context.catalog)} ${outcome}`));
  }
  const written = isUnknown || !isTypedRole(name) ? context.vocabulary.declaredRole(name) : text(name);
  const reference = call(code`${imported('FixedRole')}.fromName`, inventory.scope, written);
  return { comments, code: [reference, methodCalls('adoptHolders', named)] };
}
