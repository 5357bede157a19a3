import { isCountIf, isOnceIf, MISSING_VARIABLE, readConditionalList } from '../../../model/conditions';
import { CLEARED_GUARD_SUFFIX } from '../../../model/provider-kinds';
import { readSecuredUid, SECURED_UID } from '../../../model/secured-uid';
import { mapStrings } from '../../../model/template';
import { isRecord } from '../../../support/collections';
import { fields, items, text, type Values } from '../syntax/block';

const LISTS = ['teams', 'users', 'service_accounts', 'members', 'admins'];
const FIRST_INSTANCE = /(?<![\w.-])(data\.grafana_\w+\.[\w-]+)\[0\]/g;
const SECURED_LOCAL = new RegExp(String.raw`(?<!\$)\$\{local\.([\w-]+${SECURED_UID})\}`, 'g');

/**
 * A stack's Terraform JSON as we would have written it without `optional` and `securedUid`: the code grants the same,
 * whoever exists on the day. Anything that is not exactly one of our forms stays as it is.
 */
export function inPlainForm(configuration: Values): Values {
  return withoutConditions(withPlainUids(configuration));
}

function withPlainUids(configuration: Values): Values {
  const locals = fields(configuration.locals);
  if (!Object.keys(locals).some((name) => name.endsWith(SECURED_UID))) return configuration;
  return mapStrings(configuration, (each) =>
    each.replace(SECURED_LOCAL, (whole, name: string) => readSecuredUid(locals[name]) ?? whole),
  );
}

function withoutConditions(configuration: Values): Values {
  // With a default that names references, the conditions would no longer say only whether those exist.
  const skipped = fields(fields(configuration.variable)[MISSING_VARIABLE]).default;
  if (!Array.isArray(skipped) || skipped.length > 0) return configuration;

  const counted = new Set<string>();
  const convert = (section: unknown, prefix: string): Values =>
    mapValues(section, (bodies, type) =>
      type.startsWith('grafana_')
        ? mapValues(bodies, (body, name) => {
            if (isCountIf(fields(body).count)) counted.add(`${prefix}${type}.${name}`);
            return plainBody(fields(body));
          })
        : bodies,
    );
  const resource = convert(configuration.resource, '');
  const data = convert(withoutGuardLookups(configuration.data), 'data.');
  const countedAt = (address: unknown): string | undefined => {
    const base = /^(.*)\[0\]$/.exec(text(address) ?? '')?.[1];
    return base !== undefined && counted.has(base) ? base : undefined;
  };
  const imports = items(configuration.import)
    ?.map(fields)
    .map((block) => {
      const to = countedAt(block.to);
      return to !== undefined && isOnceIf(block.for_each) ? { to, id: block.id } : block;
    });
  const moved = items(configuration.moved)
    ?.map(fields)
    .filter(({ from, to }) => countedAt(to) !== from);
  return mapStrings({ ...configuration, resource, data, import: imports, moved }, (each) =>
    each.replace(FIRST_INSTANCE, (whole, address: string) => (counted.has(address) ? address : whole)),
  );
}

/** These only make a plan fail. See terraform/list-guard. */
function withoutGuardLookups(data: unknown): Values {
  const kept = Object.entries(fields(fields(data).grafana_folders)).filter(
    ([name]) => !name.endsWith(CLEARED_GUARD_SUFFIX),
  );
  return { ...fields(data), grafana_folders: Object.fromEntries(kept) };
}

function plainBody(written: Values): Values {
  const body = { ...written };
  if (isCountIf(body.count)) delete body.count;
  for (const list of LISTS) {
    const entries = readConditionalList(body[list]);
    if (entries) body[list] = entries.map(({ entry }) => entry);
  }
  const { permissions: blocks, ...others } = fields(body.dynamic);
  const isOurs = (block: unknown): boolean => {
    const { for_each, content, ...rest } = fields(block);
    return isOnceIf(for_each) && isRecord(content) && Object.keys(rest).length === 0;
  };
  if (Array.isArray(blocks) && blocks.every(isOurs) && Object.keys(others).length === 0) {
    body.permissions = [...(items(body.permissions) ?? []), ...blocks.map((block) => fields(block).content)];
    delete body.dynamic;
  }
  return body;
}

function mapValues(record: unknown, convert: (value: unknown, key: string) => unknown): Values {
  return Object.fromEntries(Object.entries(fields(record)).map(([key, value]) => [key, convert(value, key)]));
}
