import { hasUnknown } from '../../../support/unknown';
import { fields, isUnderstood, type Values } from '../syntax/block';

const REFERENCE = /(?<![\w.-])(data\.)?([a-z]\w*)\.([A-Za-z_][\w-]*)/g;

/**
 * The variables, locals and other resources that some values come from, and those that they come from in turn.
 * Their values show only in a plan.
 */
export function inputsOf(configuration: Values, values: readonly unknown[]): string[] {
  const inputs = new Set<string>();
  const pending = [...unknownTexts(values)];
  for (let text = pending.pop(); text !== undefined; text = pending.pop()) {
    for (const [address, data, type = '', name = ''] of text.matchAll(REFERENCE)) {
      if (inputs.has(address) || isReadElsewhere(type, name, data !== undefined)) continue;
      const section =
        type === 'var'
          ? configuration.variable
          : type === 'local'
            ? configuration.locals
            : fields(configuration[data ? 'data' : 'resource'])[type];
      if (!Object.hasOwn(fields(section), name)) continue;
      const definition = JSON.stringify(fields(section)[name], (key, value: unknown) =>
        key === '//' ? undefined : value,
      );
      inputs.add(address);
      pending.push(definition);
    }
  }
  return [...inputs];
}

/** Modules, Grafana's resources and the lookups that we understand are read as blocks of their own. */
function isReadElsewhere(type: string, name: string, isData: boolean): boolean {
  if (type.startsWith('grafana_')) return !isData || isUnderstood(type) || /^grafana_(folder|team|user)s$/.test(type);
  return type === 'module' || (type === 'local' && name.endsWith('_team_ids'));
}

function unknownTexts(value: unknown, found = new Set<string>()): Set<string> {
  if (typeof value === 'string' && hasUnknown(value)) found.add(value);
  else if (typeof value === 'object' && value !== null)
    for (const item of Object.values(value)) unknownTexts(item, found);
  return found;
}
