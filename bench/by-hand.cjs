// The same access in plain cdktf: a lookup for each team and role, and an item for each holder.
// These classes do less than generated bindings, and load faster, so the comparison favours this side.
const { TerraformDataSource, TerraformProvider, TerraformResource } = require('cdktf');

const withAttributes = (Base) =>
  class extends Base {
    constructor(scope, id, terraformResourceType, attributes) {
      super(scope, id, { terraformResourceType, terraformProviderSource: 'grafana/grafana' });
      this.attributes = attributes;
    }

    synthesizeAttributes() {
      return this.attributes;
    }
  };
const [Provider, Resource, Lookup] = [TerraformProvider, TerraformResource, TerraformDataSource].map(withAttributes);
const FOLDER_ACTIONS = [
  'folders:read',
  'alert.rules:read',
  'alert.rules:create',
  'alert.rules:write',
  'alert.rules:delete',
];

function start(stack, url, names) {
  new Provider(stack, 'grafana', 'grafana', { url });
  const ids = new Map(
    names.map((name) => [name, new Lookup(stack, name, 'grafana_team', { name }).getStringAttribute('id')]),
  );
  return (role, teams) => {
    const uid = role.getStringAttribute('uid');
    for (const team of teams)
      new Resource(stack, `${role.node.id}-${team}`, 'grafana_role_assignment_item', {
        role_uid: uid,
        team_id: ids.get(team),
      });
  };
}

exports.teams = (stack, { url, names, referenced }) => {
  const assign = start(stack, url, [...names, 'sre']);
  names.forEach((name, index) => {
    if (!referenced) {
      const folder = new Resource(stack, `folder-${name}`, 'grafana_folder', {
        uid: name,
        title: name,
        prevent_destroy_if_not_empty: true,
      });
      new Resource(stack, `private-${name}`, 'grafana_folder_permission', {
        folder_uid: folder.getStringAttribute('uid'),
      });
    }
    const permissions = [
      ...FOLDER_ACTIONS.map((action) => ({ action, scope: `folders:uid:${name}` })),
      { action: 'datasources:query', scope: 'datasources:uid:mimir' },
    ];
    assign(
      new Resource(stack, `alerts-${name}`, 'grafana_role', { name: `custom:alerting:${name}:edit`, permissions }),
      [name, names[(index + 1) % names.length], 'sre'],
    );
  });
  assign(new Lookup(stack, 'explorer', 'grafana_role', { name: 'fixed:datasources:explorer' }), names);
};

exports.holders = (stack, { url, names }) => {
  const assign = start(stack, url, names);
  for (let index = 0; index < 20; index++) {
    assign(
      new Resource(stack, `role-${index}`, 'grafana_role', {
        name: `custom:role-${index}`,
        permissions: [{ action: 'orgs:read' }],
      }),
      names,
    );
  }
};
