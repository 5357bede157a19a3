import { PROVIDER_KINDS } from '../../../model/provider-kinds';
import { isRecord } from '../../../support/collections';
import { replaceUnknown, unknownValue } from '../../../support/unknown';

export type Values = Record<string, unknown>;

/** A Terraform resource or data source of the Grafana provider, from a configuration or from one side of a plan. */
export interface Block {
  readonly address: string;
  readonly type: string;
  readonly isData: boolean;
  /** The provider configuration: `grafana` or `grafana.alias`. */
  readonly provider: string;
  /** Absent for the credentials' own organization. */
  readonly orgId?: number;
  /** Strings are model text: what is unknown is a placeholder. */
  readonly values: Values;
  /** Terraform makes it, so it starts with Grafana's defaults. */
  readonly isNew?: boolean;
  readonly adopted?: boolean;
  /** A value was named by what is likely, and not sure. */
  readonly isGuessed?: boolean;
  /** It leaves the state and stays in Grafana. */
  readonly forgotten?: boolean;
  /** Its values do not say what it does. */
  readonly isComputed?: boolean;
}

export function text(value: unknown): string | undefined {
  return typeof value === 'number' ? String(value) : typeof value === 'string' && value !== '' ? value : undefined;
}

/** Undefined for an attribute that is not set. Nested blocks and unknown lists may be written without a list. */
export function items(value: unknown): unknown[] | undefined {
  return value === undefined || value === null ? undefined : Array.isArray(value) ? value : [value];
}

export function texts(value: unknown): string[] | undefined {
  return items(value)?.flatMap((item) => text(item) ?? []);
}

export function fields(value: unknown): Values {
  return isRecord(value) ? value : {};
}

/** The object that an attribute holds as JSON. Undefined where it is hidden, unknown or something else. */
export function parseJsonText(json: unknown): Values | undefined {
  if (typeof json !== 'string') return undefined;
  try {
    // An expression may hold quotes of its own.
    const parsed: unknown = JSON.parse(replaceUnknown(json, (each) => JSON.stringify(unknownValue(each)).slice(1, -1)));
    return isRecord(parsed) ? parsed : undefined;
  } catch {
    return undefined;
  }
}

/** Placeholders stay as they are, so that they are still found. */
export function toJsonText(values: Values): string {
  return replaceUnknown(JSON.stringify(values), (each) => unknownValue(String(JSON.parse(`"${each}"`))));
}

/** The one block of this name, which may be written with or without a list. */
export function single(value: unknown): Values {
  return fields(items(value)?.[0]);
}

/** For a key that a user chose, which may be one that every object inherits, such as `constructor`. */
export function own(record: unknown, key: string | undefined): unknown {
  return key !== undefined && Object.hasOwn(fields(record), key) ? fields(record)[key] : undefined;
}

/** Types of our own. The first is the `grafana_role` that a `BasicRole` writes, with `role`, `add` and `remove`. */
export const BASIC_ROLE_EDIT = 'basic role edit';
/** A `grafana_organization` whose id has been worked out. */
export const ORGANIZATION_USERS = 'organization users';

export const SIGN_IN_TYPE = 'grafana_sso_settings';
export const LABEL_RULES_TYPE = 'grafana_data_source_config_lbac_rules';

const UNDERSTOOD = new Set([
  SIGN_IN_TYPE,
  LABEL_RULES_TYPE,
  BASIC_ROLE_EDIT,
  ORGANIZATION_USERS,
  ...['role', 'role_assignment', 'role_assignment_item', 'team', 'team_external_group', 'user'].map(
    (name) => `grafana_${name}`,
  ),
  ...['organization_user', 'service_account', 'folder', 'data_source'].map((name) => `grafana_${name}`),
  ...Object.values(PROVIDER_KINDS).flatMap(({ listType }) => [listType, `${listType}_item`]),
]);

/** Whether the readers make a model of it. */
export function isUnderstood(type: string): boolean {
  return UNDERSTOOD.has(type);
}
