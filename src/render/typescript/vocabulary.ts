import type { Catalog } from '../../catalog/catalog';
import { ACTION_GROUPS } from '../../catalog/data/actions';
import { CLOUD_ROLES, FIXED_ROLES } from '../../catalog/data/fixed-roles';
import { PLUGIN_ACTIONS } from '../../catalog/data/plugin-actions';
import type { Permission } from '../../catalog/permission';
import { prefixOf } from '../../model/checks/permissions';
import { getOrAdd, sortedUnique } from '../../support/collections';
import { call, code, list, object, optionalList, text, type Code, type CodeStatement, type Variable } from './code';
import type { Names } from './names';

const CORE_ACTIONS = new Set<string>(ACTION_GROUPS.flatMap(({ actions }) => actions));
const KNOWN_PLUGIN_ACTIONS = new Set(
  Object.entries(PLUGIN_ACTIONS).flatMap(([plugin, suffixes]) => suffixes.map((suffix) => plugin + suffix)),
);

/** Whether some version of Grafana itself has the action. */
export function isCoreAction(action: string): boolean {
  return CORE_ACTIONS.has(action);
}

/** Whether the type `Action` takes it without a declaration. */
export function isTypedAction(action: string): boolean {
  return isCoreAction(action) || KNOWN_PLUGIN_ACTIONS.has(action) || /-app[.:]/.test(action);
}

/** Whether the type `FixedRoleName` takes it without a declaration. */
export function isTypedRole(name: string): boolean {
  return FIXED_ROLES.has(name) || CLOUD_ROLES.some((role) => role === name) || name.startsWith('plugins:');
}

/**
 * Writes actions and the names of Grafana's roles, and declares those that would not compile. A declaration repeats
 * whatever the catalog knows, so it changes no fixed or basic role and `from` gives what was expected.
 */
export class Vocabulary {
  private readonly actions = new Map<string, { variable: Variable; scopes: Set<string> }>();
  private readonly roles = new Map<string, Variable>();

  constructor(
    private readonly grafana: Variable,
    private readonly catalog: Catalog,
    private readonly names: Names,
  ) {}

  action({ action, scope }: Permission): Code {
    if (isTypedAction(action)) return text(action);
    const { variable, scopes } = getOrAdd(this.actions, action, () => ({
      variable: this.variable(action, 'action'),
      scopes: new Set<string>(),
    }));
    if (scope !== '' && scope !== '*') scopes.add(prefixOf(scope));
    return variable;
  }

  declaredRole(name: string): Variable {
    return getOrAdd(this.roles, name, () => this.variable(name, 'role'));
  }

  /** Call it last, when every use is known. */
  declarations(): CodeStatement[] {
    const actions = [...this.actions].map(([action, { variable, scopes }]) => {
      const prefixes = optionalList((this.catalog.action(action)?.scopes ?? sortedUnique(scopes)).map(text));
      const declaration = call(
        code`${this.grafana}.declareAction`,
        text(action),
        prefixes && object({ scopes: prefixes }),
      );
      return { code: declaration, declares: variable };
    });
    const roles = [...this.roles].map(([name, variable]) => {
      const entries = this.catalog
        .role(name)
        ?.permissions?.map(({ action, scope }) => object({ action: text(action), scope: scope !== '' && text(scope) }));
      const options = entries && object({ permissions: list(entries) });
      return { code: call(code`${this.grafana}.declareRole`, text(name), options), declares: variable };
    });
    return [...actions, ...roles].map((statement, index) => ({
      ...statement,
      comments: index === 0 ? ['Names that the built-in catalog lacks. Check that they are not misspelt.'] : [],
    }));
  }

  private variable(name: string, noun: string): Variable {
    return { name: this.names.take(name, noun), lookup: [], shared: true };
  }
}
