import { toExpression } from './template';

// The local behind a folder's `securedUid`. The writer and the readers share it.

/** How the local's name ends. */
export const SECURED_UID = '__secured_uid';

/** `try` gives its first operand. The others are there so that whatever uses the local waits for them. */
export function securedUidTemplate(uid: string, awaited: readonly string[]): string {
  return `\${try(${[toExpression(uid), ...awaited].join(', ')})}`;
}

/** The uid as a template. Undefined for any other value, and where the uid is neither text nor a plain reference. */
export function readSecuredUid(value: unknown): string | undefined {
  const [, text, reference] =
    /^\$\{try\((?:"([\w-]+)"|([\w.-]+))(?:, grafana_folder(?:_permission)?\.[\w-]+)*\)\}$/.exec(String(value)) ?? [];
  return text ?? (reference && `\${${reference}}`);
}
