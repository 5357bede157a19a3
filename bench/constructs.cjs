const {
  AlertingFolderRole,
  BasicRole,
  CustomRole,
  DataSource,
  FixedRole,
  Folder,
  GrafanaInstance,
  Team,
  User,
} = require('cdktf-grafana-rbac');

/** Each team has a folder, a fixed role, and an alerting role that it shares with the next team and with sre. */
exports.teams = (stack, { url, names, referenced, change }) => {
  const grafana = new GrafanaInstance(stack, 'grafana', { url, version: '13.0' });
  const dataSources = [DataSource.fromUid(grafana, 'mimir')];
  const team = (name) => Team.fromName(grafana, name);
  names.forEach((name, index) => {
    const folder = referenced
      ? Folder.fromUid(grafana, name)
      : new Folder(grafana, `Folder-${name}`, { uid: name, title: name, private: true });
    const holders = [
      name,
      names[(index + 1) % names.length],
      'sre',
      ...(change === 'holder' && index === 0 ? ['audit'] : []),
    ];
    new AlertingFolderRole(grafana, `Alerts-${name}`, { folder, access: 'edit', dataSources }).assignTo(
      ...holders.map(team),
    );
    FixedRole.fromName(
      grafana,
      change === 'everybody' ? 'fixed:reports:writer' : 'fixed:datasources:explorer',
    ).assignTo(team(name));
  });
  if (change === 'viewer') new BasicRole(grafana, 'Viewer', { role: 'Viewer', add: [{ action: 'reports:create' }] });
};

/** Each team has three listed members and Edit on its folder. With `everybody`, they are all in one team with View on each. */
exports.members = (stack, { url, names, everybody, change }) => {
  const grafana = new GrafanaInstance(stack, 'grafana', { url, version: '13.0' });
  const dataSources = [DataSource.fromUid(grafana, 'mimir')];
  const estate = names.map((name) => {
    // The code knows the basic role of two in three.
    const members = ['Viewer', 'Editor', undefined].map((basicRole, index) =>
      User.fromEmail(grafana, `${name}-${index}@example.com`, { basicRole }),
    );
    const team = new Team(grafana, `Team-${name}`, { name, members, admins: [] });
    const folder = new Folder(grafana, `Folder-${name}`, { uid: name, title: name, private: true });
    folder.grant('Edit', team);
    new AlertingFolderRole(grafana, `Alerts-${name}`, { folder, access: 'edit', dataSources }).assignTo(team);
    return { members, team, folder };
  });
  if (change === 'holder') estate[0].folder.grant('View', estate[1].team);
  if (!everybody) return estate;
  const members = estate.flatMap((each) => each.members);
  const all = new Team(grafana, 'Everybody', { name: 'everybody', members, admins: [] });
  for (const { folder } of estate) folder.grant('View', all);
  return estate;
};

/** Every team holds each of 20 roles. */
exports.holders = (stack, { url, names }) => {
  const grafana = new GrafanaInstance(stack, 'grafana', { url, version: '13.0' });
  const teams = names.map((name) => Team.fromName(grafana, name));
  for (let index = 0; index < 20; index++) {
    new CustomRole(grafana, `Role${index}`, {
      name: `custom:role-${index}`,
      permissions: [{ action: 'orgs:read' }],
    }).assignTo(...teams);
  }
};
