import { Access, BasicRole, CustomRole, Folder, Team, User, type WhoCanOutput } from 'cdktf-grafana-rbac';
import { accessMatchers, StandInGrafana } from 'cdktf-grafana-rbac/testing';
import fc from 'fast-check';
import { afterEach, expect, test, vi } from 'vitest';
import { ABILITIES, describeAbilities } from '../../src/access/abilities/abilities';
import { RightsTable } from '../../src/access/audit/rights-table';
import { OrgAccess } from '../../src/access/engine/org-access';
import { folderRows } from '../../src/render/folder-table';
import { readSynthesized } from '../../src/sources/terraform/output/synthesized';
import { csvReport } from '../csv';
import { cli, jsonOf, newInstance, reviewOf, synthesized, type Declare } from '../helpers';

// test/access/reference holds the evaluator to Grafana's rules. This file holds every command to the evaluator.

afterEach(() => void vi.unstubAllEnvs());

const FOLDERS = ['top', 'inner', 'apart'];
const TEAMS = ['open', 'listed'];
const ALERTING = ['read-rules', 'edit-rules', 'provision-rules', 'silence'];
const pick = <const T>(...values: T[]) => fc.constantFrom(...values);
const permission = fc.oneof(
  fc.record({ action: pick('folders:read'), scope: pick(...FOLDERS.map((uid) => `folders:uid:${uid}`)) }),
  fc.record({
    action: pick('folders:read', 'dashboards:read', 'alert.rules:read', 'alert.silences:read', 'alert.silences:create'),
    scope: pick('folders:*', ...FOLDERS.map((uid) => `folders:uid:${uid}`)),
  }),
);
const estates = fc.record({
  memberRole: pick('None', 'Viewer', 'Editor'),
  roles: fc.array(
    fc.record({
      team: pick(...TEAMS),
      permissions: fc.uniqueArray(permission, { minLength: 1, maxLength: 3, selector: JSON.stringify as any }),
    }),
    { maxLength: 3 },
  ),
  grants: fc.uniqueArray(
    fc.record({ team: pick(...TEAMS), folder: pick(...FOLDERS), level: pick('View', 'Edit', 'Admin') }),
    {
      maxLength: 2,
      selector: ({ team, folder }) => team + folder,
    },
  ),
});
type Estate = typeof estates extends fc.Arbitrary<infer T> ? T : never;

/** Without `isGranted`, the same teams, folders and roles, and nobody holds anything. */
const declared =
  ({ memberRole, roles, grants }: Estate, isGranted = true): Declare =>
  (grafana) => {
    const member = User.fromEmail(grafana, 'ann@example.com', { basicRole: memberRole });
    const teams: any = {
      open: new Team(grafana, 'Open', { name: 'open' }),
      listed: new Team(grafana, 'Listed', { name: 'listed', members: [member], admins: [] }),
    };
    const folders: any = {};
    for (const uid of FOLDERS)
      folders[uid] = new Folder(grafana, uid, {
        uid,
        title: uid,
        private: true,
        parent: uid === 'inner' ? folders.top : undefined,
      });
    new BasicRole(grafana, 'Editor', {
      role: 'Editor',
      remove: [{ action: 'alert.instances:create' }, { action: 'alert.instances:write' }],
    });
    for (const [index, { team, permissions }] of roles.entries()) {
      const role = new CustomRole(grafana, `Role${index}`, {
        name: `custom:${index}`,
        uid: `r${index}`,
        permissions: permissions as any,
      });
      if (isGranted) role.assignTo(teams[team]);
    }
    for (const { team, folder, level } of isGranted ? grants : []) folders[folder].grant(level, teams[team]);
  };

async function serving({ memberRole, roles, grants }: Estate) {
  const server = await StandInGrafana.start();
  vi.stubEnv('GRAFANA_URL', server.url);
  vi.stubEnv('GRAFANA_AUTH', server.token);
  server.addUser({ email: 'ann@example.com', role: memberRole });
  server.addTeam({ name: 'open' });
  server.addTeam({ name: 'listed', members: ['ann@example.com'] });
  for (const uid of FOLDERS) {
    server.addFolder({ uid, title: uid, parent: uid === 'inner' ? 'top' : undefined });
    const own = grants.filter(({ folder }) => folder === uid).map(({ team, level }) => [`team:${team}`, level]);
    server.setGrants({ folder: uid }, Object.fromEntries(own));
  }
  for (const [index, { team, permissions }] of roles.entries()) {
    server.putRole({ name: `custom:${index}`, uid: `r${index}`, permissions });
    server.setHolders({ role: `custom:${index}`, holders: [`team:${team}`] });
  }
  return server;
}

/** What the changes of a review or a drift say that a team gains in a folder, also through the folder above. */
function gainsIn({ changes }: any, team: string, folder: string, field: string): any[] {
  return changes
    .filter(({ direction, principals }: any) => direction === 'widens' && principals.includes(`team:${team}`))
    .flatMap((change: any) => change[field])
    .filter((gain: any) => [null, folder, folder === 'inner' && 'top'].includes(gain.folder));
}

const seen = { allowed: 0, denied: 0, withBasicRole: 0, leaks: 0 };

async function expectOneAnswer(estate: Estate) {
  const server = await serving(estate);
  const [bare, directory] = [false, true].map((isGranted) =>
    synthesized(declared(estate, isGranted), { url: server.url }),
  ) as [string, string];
  const drift = JSON.parse((await cli('drift', bare, '--format', 'json').finally(() => server.stop())).stdout);
  const review = await reviewOf(bare, directory);
  const { rows } = await csvReport(directory);
  const summary = [...folderRows(new RightsTable(OrgAccess.all(readSynthesized(directory)[0]!)[0]!))];
  const { grafana, stack } = newInstance();
  declared(estate)(grafana, stack);
  const access = Access.of(grafana);

  for (const folder of FOLDERS) {
    const { leaks } = access.checkIsolation(folder, [], { areas: ['rules', 'alerts'] });
    for (const { id } of ABILITIES) {
      const who = (await jsonOf<WhoCanOutput>('who-can', id, folder, '--dir', directory)).instances[0];
      for (const team of TEAMS) {
        const principal = `team:${team}` as const;
        const { allowed, unseen } = access.can(principal, id, folder);
        const roles = /basic role is (.*)\./.exec(unseen[0] ?? '')?.[1]?.split(/, | or /) ?? [];
        const row = rows.find(
          (each) => each.principal === principal && each.scope === `folders:uid:${folder}` && each.ability === id,
        );
        const named = (result: any) => gainsIn(result, team, folder, 'abilities').some(({ ability }) => ability === id);
        const asked = `${principal} ${id} ${folder}`;
        expect(
          {
            whoCan: who.principals.some((each: any) => each.principal === principal),
            matcher: accessMatchers.toBeAllowed.call({}, { in: grafana, principal }, id, folder).pass,
            report: row?.status === 'held',
            review: named(review),
            drift: named(drift),
          },
          asked,
        ).toEqual({ whoCan: allowed, matcher: allowed, report: allowed, review: allowed, drift: allowed });
        seen[allowed ? 'allowed' : 'denied']++;
        if (ALERTING.includes(id) && (allowed || roles.length > 0)) {
          expect(
            leaks.some(
              (leak) => leak.principal === principal || (team === 'listed' && leak.principal.startsWith('user:')),
            ),
            `proof: ${asked}`,
          ).toBe(true);
          seen.leaks++;
        }
        if (allowed) continue;
        const reviewed = gainsIn(review, team, folder, 'abilitiesWithBasicRole').flatMap((gain) =>
          gain.ability === id ? gain.basicRoles : [],
        );
        // A review takes no stated basic role for a fact, since the change under review could have written it.
        if (team === 'listed') expect(reviewed, `review: ${asked}`).toEqual(expect.arrayContaining(roles));
        else expect(new Set(reviewed), `review: ${asked}`).toEqual(new Set(roles));
        expect(/basic role (.*?)\./.exec(row?.note ?? '')?.[1]?.split(/, | or /) ?? [], `report: ${asked}`).toEqual(
          roles,
        );
        seen.withBasicRole += roles.length;
      }
    }
    for (const leak of leaks) {
      const { allowed, unseen } = access.can(leak.principal as any, leak.ability as any, leak.folder);
      expect(allowed || /basic role is/.test(unseen[0] ?? ''), `proof: ${JSON.stringify(leak)}`).toBe(true);
    }
  }

  // The summary has what each folder adds to what holds everywhere.
  for (const team of TEAMS) {
    const everywhere = ABILITIES.filter(({ id }) =>
      rows.some(
        (row) =>
          row.principal === `team:${team}` &&
          row.resource === 'any other folder' &&
          row.ability === id &&
          row.status === 'held',
      ),
    );
    const added = ABILITIES.filter(
      (each) => !everywhere.includes(each) && access.can(`team:${team}`, each.id, 'apart').allowed,
    );
    const said = summary
      .find(({ title }) => title === 'apart')
      ?.rows.find(({ who }) => who.includes(`team ${team}`))?.can;
    const words = added.length === ABILITIES.length ? 'do everything' : describeAbilities(added);
    expect(said === 'nothing by itself' ? '' : (said ?? ''), `summary: ${team}`).toBe(words);
  }
}

const holdToOneAnswer = (numRuns: number, seed: number) =>
  fc.assert(fc.asyncProperty(estates, expectOneAnswer), { numRuns, seed, endOnFailure: true });

test(
  'can, who-can, the matchers, the review, drift, the summary, the report and the proof agree',
  { tags: 'slow' },
  async () => {
    await holdToOneAnswer(8, 1);
    for (const amount of Object.values(seen)) expect(amount).toBeGreaterThan(0);
  },
);

test('they agree on many estates', { tags: 'slow', timeout: 300_000 }, () =>
  holdToOneAnswer(80, Number(process.env.AGREEMENT_SEED ?? 2)),
);

test('a team that may only open a folder: its Editors can edit the rules, in can and in the review', async () => {
  const estate = (memberRole: Estate['memberRole'], team: string): Estate => ({
    memberRole,
    roles: [{ team, permissions: [{ action: 'folders:read', scope: 'folders:uid:apart' }] }],
    grants: [],
  });
  const [bare, directory] = [false, true].map((isGranted) =>
    synthesized(declared(estate('None', 'open'), isGranted)),
  ) as [string, string];
  expect((await cli('can', 'team:open', 'edit-rules', 'apart', '--dir', directory)).stdout).toContain(
    'if their basic role is Editor',
  );
  expect((await cli('review', bare, directory)).stdout).toMatch(/Editors?\b.*\balert rules/s);
  expect(gainsIn(await reviewOf(bare, directory), 'open', 'apart', 'abilitiesWithBasicRole')).toContainEqual({
    ability: 'edit-rules',
    folder: 'apart',
    basicRoles: ['Editor'],
  });
  // With a listed member whose basic role is None, nobody can.
  await expectOneAnswer(estate('None', 'listed'));
  const answer = await cli(
    'can',
    'team:listed',
    'edit-rules',
    'apart',
    '--dir',
    synthesized(declared(estate('None', 'listed'))),
    '--format',
    'json',
  );
  expect(JSON.parse(answer.stdout).instances[0]).toMatchObject({ allowed: false, proven: true });
});
