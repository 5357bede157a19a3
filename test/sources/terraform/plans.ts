// Small plans in the shape of `terraform show -json`. The tests in test/e2e read real ones.

export function resource(address: string, actions: string[], before: any, after: any, more: any = {}) {
  const [type, name] = address.replace(/^data\./, '').split('.');
  return {
    address,
    mode: address.startsWith('data.') ? 'data' : 'managed',
    type,
    name,
    change: { actions, before, after, after_unknown: {}, ...more },
  };
}

export const unchanged = (address: string, values: any) => resource(address, ['no-op'], values, values);

export const KNOWN = [
  unchanged('grafana_team.ops', { id: '1:7', team_id: 7, name: 'Ops', org_id: '1', members: [], admins: [] }),
  unchanged('data.grafana_organization_user.a', { id: '0:2', user_id: 2, email: 'a@example.com' }),
  unchanged('grafana_role.r', {
    id: '0:r',
    uid: 'r',
    name: 'custom:r',
    permissions: [{ action: 'orgs:read', scope: '' }],
  }),
];

/** `expressions` are those of the configuration, by address. Whatever stays is configured. */
export function plan(changes: any[], expressions: Record<string, any> = {}, providers: Record<string, string> = {}) {
  const resources = changes
    .filter(({ change }) => change.after)
    .map(({ address }) => ({
      address,
      provider_config_key: providers[address] ?? 'grafana',
      expressions: expressions[address] ?? {},
    }));
  return {
    format_version: '1.2',
    planned_values: {},
    resource_changes: changes,
    configuration: { root_module: { resources } },
  };
}
