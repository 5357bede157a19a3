import { join } from 'node:path';
import { App, LocalBackend, TerraformResource, TerraformStack } from 'cdktf';
import {
  BasicRole,
  ContactPoint,
  CustomRole,
  Dashboard,
  DataSource,
  FixedRole,
  Folder,
  GrafanaInstance,
  NotificationRole,
  Organization,
  PolicyTree,
  ServiceAccount,
  Team,
  User,
} from 'cdktf-grafana-rbac';
import { PIN } from '../tools';
import { DASHBOARDS, LEAVER, OPTIONAL, STACKS, type Code, type List, type Principal, type Stack } from './code';

export function synthesize(code: Code, url: string, root: string, outdir: string): void {
  const app = new App({ outdir, stackTraces: false });
  for (const name of STACKS) {
    const stack = new TerraformStack(app, name);
    new LocalBackend(stack, { path: join(root, `${name}.tfstate`) });
    declareStack(code, name, new GrafanaInstance(stack, 'grafana', { url, version: '13.0', ...PIN }));
  }
  app.synth();
}

const toPermission = (key: string, botScope?: () => string): any => {
  const [action, scope] = key.split(' ');
  return { action, ...(scope && { scope: scope === '@bot' ? botScope!() : scope }) };
};

const isOptional = ({ kind, name }: List) => OPTIONAL.includes(`${kind}:${name}`);

function declareStack(code: Code, stack: Stack, grafana: GrafanaInstance): void {
  const scopeOf = (org: number) => (org === 1 ? grafana : Organization.fromId(grafana, org));
  const userOf = (org: number, email: string) => User.fromEmail(scopeOf(org), email, { optional: email === LEAVER });

  const isPrivate = (account: string) =>
    code.lists.some((each) => each.name === account && each.stack === stack && each.whole) || undefined;
  const own = (key: string, { org, kind, name, renamedFrom, adopt, ...each }: Principal) => {
    const [scope, id] = [scopeOf(org), key.replace('/', '-')];
    if (kind !== 'team') {
      return new ServiceAccount(scope, id, {
        name,
        renamedFrom,
        adopt,
        role: each.role,
        disabled: each.disabled,
        private: isPrivate(key),
      });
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
      : Folder.fromUid(scopeOf(org), name, { private: whole, optional: isOptional(list) });
    folders.set(list, folder);
    return folder;
  };

  const dashboardOf = (list: List): Dashboard => {
    const { org, name, whole } = list;
    const parent = lists.find((each) => each.org === org && each.name === DASHBOARDS[name]);
    const options = { folder: parent ? folderOf(parent) : null, private: whole || undefined, name };
    if (name !== 'own') return Dashboard.fromUid(scopeOf(org), name, { ...options, optional: isOptional(list) });
    const block = new TerraformResource(TerraformStack.of(grafana), `own-${org}`, {
      terraformResourceType: 'grafana_dashboard',
      provider: grafana.provider,
    });
    if (org !== 1) block.addOverride('org_id', String(org));
    block.addOverride('folder', options.folder!.securedUid);
    block.addOverride('config_json', JSON.stringify({ uid: name, title: name }));
    return Dashboard.fromUid(scopeOf(org), block.getStringAttribute('uid'), options);
  };
  const resourceOf = (list: List) => {
    const { org, kind, name, whole } = list;
    if (kind === 'folder') return folderOf(list);
    if (kind === 'dashboard') return dashboardOf(list);
    if (kind === 'data-source')
      return DataSource.fromUid(scopeOf(org), name, { private: whole, optional: isOptional(list) });
    const account = code.principals[name]!;
    if (!account.owner) ServiceAccount.fromName(scopeOf(org), account.name, { private: isPrivate(name) });
    return holderOf(name);
  };
  const roleOf = ({ org, name, owned, global, whole, permissions, notifications }: List) => {
    const scope = scopeOf(org);
    if (!owned) return FixedRole.fromName(scope, name as any, { exclusive: whole });
    if (permissions) {
      const botScope = () => holderOf(`${org}/bot`).scope;
      return new CustomRole(scope, name, {
        name,
        global,
        permissions: permissions.map((key) => toPermission(key, botScope)),
      });
    }
    return new NotificationRole(scope, name, {
      name,
      access: notifications!.access,
      contactPoints: notifications!.contactPoints.map((each) => ContactPoint.fromName(scope, each)),
      policyTrees: notifications!.policyTrees.map((each) => PolicyTree.fromName(scope, each)),
    });
  };

  for (const list of lists) {
    if (list.kind === 'role') roleOf(list).assignTo(...Object.keys(list.entries).map(holderOf));
    else if (list.filters) {
      const logs = resourceOf(list);
      for (const [key, { anyOf }] of Object.entries(list.filters))
        logs.grantFilteredQuery(holderOf(key), { anyOf, withoutQuery: !list.entries[key] });
    } else {
      const resource = resourceOf(list);
      for (const [key, level] of Object.entries(list.entries)) resource.grant(level, holderOf(key));
    }
  }

  if (stack === 'platform') {
    const { add, remove } = code.viewer;
    new BasicRole(grafana, 'Viewer', {
      role: 'Viewer',
      add: add.map((key) => toPermission(key)),
      remove: remove.map((key) => toPermission(key)),
    });
  }
}
