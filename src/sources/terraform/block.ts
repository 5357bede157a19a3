import { isRecord } from '../../support/collections';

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
  /** It leaves the state and stays in Grafana. */
  readonly forgotten?: boolean;
  /** Its values do not say what it does. */
  readonly opaque?: boolean;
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

const UNDERSTOOD =
  /^grafana_(role(_assignment(_item)?)?|team(_external_group)?|user|(folder|data_source|service_account)(_permission(_item)?)?|dashboard_permission(_item)?)$/;
const BEARS_ON_ACCESS =
  /permission|role|team|user|member|service_account|organization$|sso|scim|lbac|access_policy|public|api_key|token/;

export function isUnderstood(type: string): boolean {
  return UNDERSTOOD.test(type);
}

export function bearsOnAccess(type: string): boolean {
  return type.startsWith('grafana_') && (isUnderstood(type) || BEARS_ON_ACCESS.test(type));
}
