/** Names that Grafana's own documentation has printed, with the real ones. */
export const MISPRINTS: ReadonlyMap<string, string> = new Map([
  ['fixes:folders:writer', 'fixed:folders:writer'],
  ['fixed:licensing:viewer', 'fixed:licensing:reader'],
  ['fixed:datasources:id:reader', 'fixed:datasources.id:reader'],
  ['fixed:teams:reader', 'fixed:teams:read'],
  ['fixed:alerting.provisioning.status:writer', 'fixed:alerting.provisioning.provenance:writer'],
  ['annotations.create', 'annotations:create'],
  ['alert.rule:read', 'alert.rules:read'],
  ['alert.rule:create', 'alert.rules:create'],
  ['alert.rule:write', 'alert.rules:write'],
  ['alert.rule:delete', 'alert.rules:delete'],
  ['alert.notifications:writefor', 'alert.notifications:write'],
  ['dashboards:edit', 'dashboards:write'],
]);

/** What to use in place of a retired role or action, by the start of its name. */
export const REPLACEMENTS: readonly (readonly [prefix: string, advice: string])[] = [
  ['fixed:annotations.dashboard:', 'Grant View or Edit on the folder instead.'],
  ['fixed:apikeys:', 'Use service accounts and "fixed:serviceaccounts:reader" or "fixed:serviceaccounts:writer".'],
  ['apikeys:', 'Use service accounts and the "serviceaccounts:" actions.'],
];
