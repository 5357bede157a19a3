import { join } from 'node:path';
import { Dashboard, Folder, ServiceAccount, Team } from 'cdktf-grafana-rbac';
import { expect } from 'vitest';
import { Rehearsal, Terraform, type Declare } from '../e2e/terraform';
import { cli, reviewOf, scratchDirectory } from '../helpers';
import { synthesize, transpile } from '../render/typescript/generated';
import { connectTo } from '../sources/live/servers';
import { onEachServer } from './servers';
import type { Api, Session } from './session';

// The product itself, on a server that may hold other things too. It uses only what open source has.

/** SQLite may report a locked database under more. */
const GENTLY = '-parallelism=2';
const ACCOUNTS = { viewer: 'Viewer', editor: 'Editor', nobody: 'None', member: 'None', keeper: 'None' } as const;
const TO_READ_ROLES = [
  { action: 'roles:read', scope: 'roles:*' },
  { action: 'users.roles:read', scope: 'users:*' },
  { action: 'teams.roles:read', scope: 'teams:*' },
];

/** Points the commands at the server, as the user or as a new Admin account. Returns the credentials. */
async function signIn(s: Session, auth: 'a token' | 'basic auth'): Promise<string> {
  const roles = s.server.licence.has('role API') ? TO_READ_ROLES : undefined;
  const credentials = auth === 'a token' ? (await s.account('Admin', roles)).token : s.target.auth;
  connectTo(s.target.url, credentials);
  return credentials;
}

async function json(...words: string[]): Promise<any> {
  const { code, stdout, stderr } = await cli(...words, '--format', 'json');
  if (code === 2) throw new Error(stderr);
  return JSON.parse(stdout);
}

async function differences(directory: string): Promise<string[]> {
  const { changes, unclear } = await json('drift', directory);
  return [...changes, ...unclear].map(({ text }) => text);
}

/** An open folder, a private one with another inside, a team, and accounts with different rights on them. */
async function estate(s: Session, createsTeam: boolean) {
  const id = s.name();
  const [open, closed, inner, board] = ['open', 'closed', 'inner', 'board'].map((name) => `${id}-${name}`) as string[];
  for (const uid of [open, closed]) s.undoWith(`DELETE /folders/${uid}`);
  if (!createsTeam) await s.must('POST /teams', { name: id });
  const declare =
    (withBoard: boolean): Declare =>
    (grafana) => {
      const team = createsTeam ? new Team(grafana, 'Team', { name: id, members: [] }) : Team.fromName(grafana, id);
      const accounts = Object.fromEntries(
        Object.entries(ACCOUNTS).map(([name, role]) => [
          name,
          new ServiceAccount(grafana, name, { name: `${id}-${name}`, role }),
        ]),
      );
      new Folder(grafana, 'Open', { uid: open!, title: open! });
      const parent = new Folder(grafana, 'Closed', { uid: closed!, title: closed!, private: true });
      parent.grant('Edit', team, accounts.member!);
      new Folder(grafana, 'Inner', { uid: inner!, title: inner!, parent }).grant('Admin', accounts.keeper!);
      if (withBoard) Dashboard.fromUid(grafana, board!, { folder: parent }).grant('View', accounts.viewer!);
    };
  return { id, open: open!, closed: closed!, inner: inner!, board: board!, declare };
}

/** Each question, with a request that Grafana answers with 200 only to those who may. */
function questions({ open, closed, inner, board }: Awaited<ReturnType<typeof estate>>) {
  return [
    ...[open, closed, inner].flatMap((uid) => [
      ['folders:read', `folders:uid:${uid}`, `GET /folders/${uid}`],
      ['folders:write', `folders:uid:${uid}`, `PUT /folders/${uid}`, { title: uid, overwrite: true }],
      ['folders.permissions:read', `folders:uid:${uid}`, `GET /access-control/folders/${uid}`],
    ]),
    ['dashboards:read', `dashboards:uid:${board}`, `GET /dashboards/uid/${board}`],
    ['dashboards.permissions:read', `dashboards:uid:${board}`, `GET /access-control/dashboards/${board}`],
  ] as [action: string, scope: string, request: string, body?: object][];
}

async function expectSameAnswers(s: Session, made: Awaited<ReturnType<typeof estate>>, directory: string) {
  const { serviceAccounts } = await s.must(`GET /serviceaccounts/search?query=${made.id}-`);
  expect(serviceAccounts).toHaveLength(Object.keys(ACCOUNTS).length);
  const clients = new Map<string, Api>();
  for (const { id, name } of serviceAccounts) {
    const api = s.as(await s.token(id));
    // Grafana keeps a basic role's grants in a cache for a minute.
    await api('GET /access-control/user/permissions?reloadcache=true');
    clients.set(`service-account:${name}`, api);
  }
  const answers = new Set<boolean>();
  for (const [action, scope, request, body] of questions(made)) {
    const byServer: string[] = [];
    for (const [key, api] of clients) {
      const { status } = await api(request, body);
      expect([200, 403, 404], `${request} as ${key}`).toContain(status);
      answers.add(status === 200);
      if (status === 200) byServer.push(key);
    }
    for (const source of [['--live'], ['--dir', directory]]) {
      const { principals } = (await json('who-can', action, scope, ...source)).instances[0];
      const byUs = principals.map(({ principal }) => principal).filter((key) => clients.has(key));
      expect(byUs.sort(), `who-can ${action} ${scope} ${source[0]}`).toEqual(byServer.sort());
    }
  }
  expect(answers).toEqual(new Set([true, false]));
}

await onEachServer((assume, { version, edition, email }) => {
  for (const auth of ['a token', 'basic auth'] as const) {
    const needs = { feature: 'nested folders', ...(auth === 'basic auth' && { auth: 'basic' }) } as const;

    assume(`a deploy by ${auth} does what the code says`, { ...needs, provider: '4.29.0' }, async (s) => {
      const token = await signIn(s, auth);
      // The provider can create a team only as an account, or as Grafana's first admin.
      const made = await estate(s, auth === 'a token' || email === 'admin@localhost');
      const rehearsal = new Rehearsal({ url: s.target.url, token }, { version, edition });
      const { outdir, root, terraform } = rehearsal;
      const deploy = async (declare: Declare, ...flags: string[]) => {
        rehearsal.synth(declare);
        const verdict = await json('preflight', outdir, ...flags);
        expect(verdict).toMatchObject({ deployable: true, missingPermissions: [] });
        await terraform.apply(GENTLY);
      };
      rehearsal.synth(() => {});
      const others = await differences(outdir);

      await deploy(made.declare(false));
      await s.must('POST /dashboards/db', {
        dashboard: { uid: made.board, title: made.board },
        folderUid: made.closed,
      });
      await deploy(made.declare(true), '--state', join(root, 'terraform.tfstate'));
      expect(await differences(outdir)).toEqual(others);
      await expectSameAnswers(s, made, outdir);

      await s.must(`POST /access-control/folders/${made.closed}/builtInRoles/Viewer`, { permission: 'View' });
      const found = (await differences(outdir)).filter((text) => !others.includes(text));
      expect(found).toEqual([expect.stringMatching(new RegExp(`Viewer.*${made.closed}`))]);
      await terraform.apply(GENTLY);
      expect(await differences(outdir)).toEqual(others);

      const imported = scratchDirectory();
      synthesize(transpile((await json('import', '--all-dashboards')).code), imported);
      expect((await differences(imported)).filter((text) => text.includes(made.id))).toEqual([]);
      await expectSameAnswers(s, made, imported);

      await deploy(made.declare(false));
      await s.must(`DELETE /dashboards/uid/${made.board}`);
      await terraform.succeed('destroy', '-input=false', '-auto-approve', GENTLY);
      expect((await s.api(`GET /folders/${made.closed}`)).status).toBe(404);
    });

    // It only plans, since the imported app takes over all that the server has.
    assume(
      `the app from an import by ${auth} plans no change in access`,
      { ...needs, provider: '4.42.0' },
      async (s) => {
        const env = { GRAFANA_URL: s.target.url, GRAFANA_AUTH: await signIn(s, auth) };
        const { uid } = await s.folder();
        await s.must(`POST /access-control/folders/${uid}/teams/${await s.team()}`, { permission: 'Edit' });
        const imported = scratchDirectory();
        synthesize(transpile((await json('import')).code), imported);
        const plan = await new Terraform(join(imported, 'stacks', 'grafana'), env).plan();
        expect(plan.json.resource_changes).toContainEqual(
          expect.objectContaining({
            type: 'grafana_folder',
            change: expect.objectContaining({ importing: { id: uid } }),
          }),
        );
        expect(await reviewOf(plan.path)).toMatchObject({ widening: false, gains: {}, losses: {} });
      },
    );
  }
});
