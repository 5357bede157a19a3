import { basicRoleUid, EDITABLE_BASIC_ROLES } from '../../catalog/names';
import { parsePermission, type Permission } from '../../catalog/permission';
import { editedPermissionsExpression } from '../../model/edit-record';
import type { BasicRoleEdit } from '../../model/model';
import { fromTemplate } from '../../model/template';
import { fields, texts, type Values } from './block';

/**
 * The edit that one of our `grafana_role` blocks makes. Terraform works the role out at plan time, from two locals.
 * Undefined for any other block, and for ours once an override has changed how it is worked out.
 */
export function basicRoleEditOf(configuration: Values, name: string, body: Values): BasicRoleEdit | undefined {
  const role = EDITABLE_BASIC_ROLES.find((candidate) => basicRoleUid(candidate) === body.uid);
  const source = fields(fields(body.dynamic).permissions).for_each;
  if (!role || body.permissions !== undefined || source !== `\${${editedPermissionsExpression(name)}}`)
    return undefined;
  const local = (suffix: string): Permission[] =>
    (texts(fields(configuration.locals)[`${name}_${suffix}`]) ?? []).map((key) => parsePermission(fromTemplate(key)));
  return { role, add: local('add'), remove: local('remove') };
}
