import { basicRoleName, basicRoleUid, EDITABLE_BASIC_ROLES } from '../../../catalog/names';
import {
  baseExpression,
  editedPermissionsExpression,
  PERMISSION_CONTENT,
  recordExpression,
} from '../../../model/edit-record';
import { fromTemplate, toExpression } from '../../../model/template';
import { fields, text, texts, type Values } from '../syntax/block';

const STRING = /"(?:[^"\\]|\\.)*"/g;

/**
 * The body of one of our `grafana_role` blocks as a `BASIC_ROLE_EDIT`. Terraform works the role out at plan time, from
 * locals. Undefined for any other block, and for ours once an override has changed how it is worked out.
 */
export function basicRoleEditOf(configuration: Values, name: string, body: Values): Values | undefined {
  const role = EDITABLE_BASIC_ROLES.find((candidate) => basicRoleUid(candidate) === body.uid);
  const { for_each, content } = fields(fields(body.dynamic).permissions);
  if (!role || body.permissions !== undefined || for_each !== `\${${editedPermissionsExpression(name)}}`)
    return undefined;

  const local = (suffix: string): unknown => fields(configuration.locals)[`${name}_${suffix}`];
  const add = local('add');
  const remove = local('remove');
  const [lookup = '', lookupName = ''] = /data\.grafana_role\.([\w-]+)/.exec(text(local('base')) ?? '') ?? [];
  const isOurs =
    Array.isArray(add) &&
    Array.isArray(remove) &&
    JSON.stringify(content) === JSON.stringify(PERMISSION_CONTENT) &&
    local('base') === `\${${baseExpression(lookup, name)}}` &&
    fields(fields(fields(configuration.data).grafana_role)[lookupName]).name === basicRoleName(role) &&
    restoresOnly(text(local('record')) ?? '', lookup, texts(remove) ?? []);
  return isOurs ? { provider: body.provider, role, add, remove } : undefined;
}

/** What a record calls removed goes back into the role. Without a stored record, that may only be what is removed again. */
function restoresOnly(record: string, lookup: string, remove: readonly string[]): boolean {
  const [, added = '', removed = ''] = /, \{ added = \[(.*)\], removed = \[(.*)\] \}\)\}$/s.exec(record) ?? [];
  const isLiteralList = (list: string): boolean => /^[, ]*$/.test(list.replace(STRING, ''));
  const allowed = new Set(remove.map((key) => toExpression(fromTemplate(key))));
  return (
    record === `\${${recordExpression(lookup, `{ added = [${added}], removed = [${removed}] }`)}}` &&
    isLiteralList(added) &&
    isLiteralList(removed) &&
    (removed.match(STRING) ?? []).every((key) => allowed.has(key))
  );
}
