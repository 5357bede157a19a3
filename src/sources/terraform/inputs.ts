import type { OpaqueResource } from '../../model/model';
import { digest } from '../../support/digest';
import { hasUnknown } from '../../support/unknown';
import { bearsOnAccess, fields, type Values } from './block';

const REFERENCE = /(?<![\w.-])(data\.)?([a-z]\w*)\.([A-Za-z_][\w-]*)/g;

/**
 * The variables, locals and other resources that some values come from, and those that they come from in turn.
 * Their values show only in a plan, so all that can be told is whether their definitions change.
 */
export function inputsOf(configuration: Values, values: readonly unknown[]): OpaqueResource[] {
  const inputs = new Map<string, string>();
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
      inputs.set(address, digest(definition));
      pending.push(definition);
    }
  }
  return [...inputs].map(([address, content]) => ({ address, digest: content }));
}

/** Modules, Grafana's resources and the lookups that we understand are compared as blocks of their own. */
function isReadElsewhere(type: string, name: string, isData: boolean): boolean {
  if (type.startsWith('grafana_')) return !isData || bearsOnAccess(type) || type === 'grafana_folders';
  return type === 'module' || (type === 'local' && name.endsWith('_team_ids'));
}

function unknownTexts(value: unknown, found = new Set<string>()): Set<string> {
  if (typeof value === 'string' && hasUnknown(value)) found.add(value);
  else if (typeof value === 'object' && value !== null)
    for (const item of Object.values(value)) unknownTexts(item, found);
  return found;
}
