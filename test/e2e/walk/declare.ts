import { join } from 'node:path';
import { App, LocalBackend, TerraformStack } from 'cdktf';
import {
  BasicRole,
  CustomRole,
  DataSource,
  FixedRole,
  Folder,
  GrafanaInstance,
  Organization,
  ServiceAccount,
  Team,
  User,
} from 'cdktf-grafana-rbac';
import { LEAVER, STACKS, type Code, type List, type Principal, type Stack } from './code';

export function synthesize(code: Code, url: string, root: string, outdir: string): void {
  const app = new App({ outdir, stackTraces: false });
  for (const name of STACKS) {
    const stack = new TerraformStack(app, name);
    new LocalBackend(stack, { path: join(root, `${name}.tfstate`) });
    declareStack(code, name, new GrafanaInstance(stack, 'grafana', { url, version: '13.0' }));
  }
  app.synth();
}

const toPermission = (key: string): any => {
  const [action, scope] = key.split(' ');
  return { action, ...(scope && { scope }) };
};

function declareStack(code: Code, stack: Stack, grafana: GrafanaInstance): void {
  const scopeOf = (org: number) => (org === 1 ? grafana : Organization.fromId(grafana, org));
  const userOf = (org: number, email: string) => User.fromEmail(scopeOf(org), email, { optional: email === LEAVER });

  const own = (key: string, { org, kind, name, renamedFrom, adopt, ...each }: Principal) => {
    const [scope, id] = [scopeOf(org), key.replace('/', '-')];
    if (kind !== 'team') {
      return new ServiceAccount(scope, id, { name, renamedFrom, adopt, role: each.role, disabled: each.disabled });
    }
    const [members, admins] = [each.members, each.admins].map((all) => all?.map((email) => userOf(org, email)));
    return new Team(scope, id, { name, renamedFrom, adopt, members, admins, externalGroups: each.groups });
  };
  const refer = ({ org, kind, name, renamedFrom, optional }: Principal) =>
    kind === 'user'
      ? userOf(org, name)
      : (kind === 'team' ? Team : ServiceAccount).fromName(scopeOf(org), name, { renamedFrom, optional });

  const principals = new Map<string, any>();
  for (const [key, each] of Object.entries(code.principals)) {
    if (each.owner === stack) principals.set(key, own(key, each));
    // An object that is handed over stays only while a reference names it.
    else if (!each.owner && each.from === stack) principals.set(key, refer(each));
  }
  const holderOf = (key: string) => principals.get(key) ?? (code.principals[key] ? refer(code.principals[key]) : key);

  const lists = code.lists.filter((each) => each.stack === stack);
  const folders = new Map<List, Folder>();
  const folderOf = (list: List): Folder => {
    const { org, name, whole } = list;
    const parent = lists.find((each) => each.org === org && each.name === list.parent);
    const props = { uid: name, title: name, private: whole };
    if (folders.has(list)) return folders.get(list)!;
    const folder = list.owned
      ? new Folder(scopeOf(org), name, { ...props, parent: parent && folderOf(parent) })
      : Folder.fromUid(scopeOf(org), name, { private: whole });
    folders.set(list, folder);
    return folder;
  };

  for (const list of lists) {
    const { name, global, whole } = list;
    const scope = scopeOf(list.org);
    if (list.kind === 'role') {
      const role = list.owned
        ? new CustomRole(scope, name, { name, global, permissions: list.permissions!.map(toPermission) })
        : FixedRole.fromName(scope, name as any, { exclusive: whole });
      role.assignTo(...Object.keys(list.entries).map(holderOf));
    } else {
      const resource = list.kind === 'folder' ? folderOf(list) : DataSource.fromUid(scope, name, { private: whole });
      for (const [key, level] of Object.entries(list.entries)) resource.grant(level as any, holderOf(key));
    }
  }

  if (stack === 'platform') {
    const { add, remove } = code.viewer;
    new BasicRole(grafana, 'Viewer', { role: 'Viewer', add: add.map(toPermission), remove: remove.map(toPermission) });
  }
}
