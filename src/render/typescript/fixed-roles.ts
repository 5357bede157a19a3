import { unknownRoleMessage } from '../../catalog/explain';
import { checkCatalogRole } from '../../model/checks/roles';
import { sortedBy } from '../../support/collections';
import { call, code, imported, methodCalls, text, type Statement } from './code';
import { describeHolders, holdersOf, type Holding } from './holders';
import { firstError, nameObstacle } from './obstacles';
import { isTypedRole } from './vocabulary';

/** The holders of fixed and plugin roles. Holders that come later, from outside the code, are left alone. */
export function writeFixedRoles(holdings: readonly Holding[]): Statement[] {
  return sortedBy(holdings, ({ list }) => list.role).map(writeFixedRole);
}

function writeFixedRole(holding: Holding): Statement {
  const { inventory, list } = holding;
  const { script } = inventory;
  const { role: name, place = inventory.placeOf('role', name) } = list;
  const unfit = nameObstacle(name);
  if (unfit) return { comments: [script.note('left-out', place, `${unfit} ${describeHolders([holding])}`)] };

  const { named, obstacle } = holdersOf([holding]);
  const comments = obstacle ? [script.note('left-out', place, obstacle)] : [];
  if (named.length === 0) return { comments };
  const isUnknown = firstError((problems) => checkCatalogRole(name, script.catalog, place, problems)) !== undefined;
  if (isUnknown) {
    const outcome = script.isLive ? 'The server has it, so it is declared.' : 'A plan fails unless the server has it.';
    comments.push(script.note('unchecked', place, `${unknownRoleMessage(name, script.catalog)} ${outcome}`));
  }
  const written = isUnknown || !isTypedRole(name) ? script.vocabulary.declaredRole(name) : text(name);
  const reference = call(code`${imported('FixedRole')}.fromName`, inventory.scope, written);
  return { comments, code: [reference, methodCalls('adoptHolders', named)] };
}
