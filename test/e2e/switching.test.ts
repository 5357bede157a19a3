import { DataSource, FixedRole, Folder, Team } from 'cdktf-grafana-rbac';
import { expect, test } from 'vitest';
import { reviewOf } from '../helpers';
import { Rehearsal, type Declare } from './terraform';
import { unlistedTeam } from './tools';

const EXPLORER = 'fixed:datasources:explorer';
const TEAMS = ['a', 'b', 'c', 'd'];
const DEFAULTS = { 'basic:Editor': 'Edit', 'basic:Viewer': 'View' };
const keys = (names: string[]) => names.map((name) => `team:${name}`);
const level = (names: string[], given: string) => Object.fromEntries(keys(names).map((key) => [key, given]));

async function start() {
  const rehearsal = await Rehearsal.start();
  for (const name of [...TEAMS, 'other']) rehearsal.server.addTeam({ name });
  rehearsal.server.addDataSource({ uid: 'mimir', name: 'Mimir' });
  rehearsal.server.latencyMs = 5;
  return rehearsal;
}

const estate =
  (closed: boolean, names = TEAMS): Declare =>
  (grafana) => {
    const teams = names.map((name) => Team.fromName(grafana, name));
    FixedRole.fromName(grafana, EXPLORER, { exclusive: closed }).assignTo(...teams);
    new Folder(grafana, 'Folder', { uid: 'f', title: 'F', private: closed || undefined }).grant('Edit', ...teams);
    DataSource.fromUid(grafana, 'mimir', { private: closed }).grant('Query', ...teams);
  };

function expectAccess({ server }: Rehearsal, closed: boolean, names = TEAMS) {
  const { holders, folders, dataSources } = server.state();
  expect(holders[EXPLORER]).toEqual(keys(names));
  expect(folders[0]!.grants).toEqual({ ...level(names, 'Edit'), ...(!closed && DEFAULTS) });
  expect(dataSources[0]!.grants).toEqual({
    ...level(names, 'Query'),
    ...(!closed && { 'basic:Editor': 'Query', 'basic:Viewer': 'Query' }),
  });
}

test('ten switches each way lose no grant, not even for a moment', async () => {
  const rehearsal = await start();
  await rehearsal.deploy(estate(false));
  let checked = 0;
  rehearsal.server.onRequest = ({ method }) => {
    if (method === 'GET') return;
    const { holders, folders, dataSources } = rehearsal.server.state();
    expect(holders[EXPLORER]).toEqual(keys(TEAMS));
    expect(folders[0]!.grants).toMatchObject(level(TEAMS, 'Edit'));
    expect(dataSources[0]!.grants).toMatchObject(level(TEAMS, 'Query'));
    checked++;
  };
  for (let round = 0; round < 10; round++) {
    for (const closed of [true, false]) {
      await rehearsal.deploy(estate(closed));
      expectAccess(rehearsal, closed);
    }
  }
  expect(checked).toBeGreaterThan(100);
});

test('closing a list while its holders change gives exactly the new holders', async () => {
  const rehearsal = await start();
  for (let round = 0; round < 5; round++) {
    await rehearsal.deploy(estate(false, ['a', 'b', 'c']));
    rehearsal.server.setHolders({ role: EXPLORER, holders: keys(['a', 'b', 'c', 'other']) });
    await rehearsal.deploy(estate(true, ['c', 'd']));
    expectAccess(rehearsal, true, ['c', 'd']);
    await rehearsal.deploy(estate(false, ['c', 'd']));
  }
});

test('opening a list while a holder is dropped is refused, since the holder would stay', async () => {
  const rehearsal = await start();
  await rehearsal.deploy(estate(true));
  const output = await rehearsal.refused(estate(false, ['a']));
  expect(output.match(/Instance cannot be destroyed/g)).toHaveLength(3);
  expect(output).toContain('switch_and_change_holders_in_separate_deploys');

  await rehearsal.deploy(estate(true, ['a']));
  await rehearsal.deploy(estate(false, ['a']));
  expectAccess(rehearsal, false, ['a']);
});

test('the plan that takes a list over shows who loses access', async () => {
  const rehearsal = await start();
  await rehearsal.deploy(estate(false));
  rehearsal.server.setHolders({ role: EXPLORER, holders: keys([...TEAMS, 'other']) });
  rehearsal.server.setGrants({ folder: 'f' }, { ...level([...TEAMS, 'other'], 'Edit'), ...DEFAULTS });
  rehearsal.server.setGrants({ dataSource: 'mimir' }, level([...TEAMS, 'other'], 'Query'));

  const { gains, losses } = await reviewOf((await rehearsal.synth(estate(true)).plan()).path);
  const other = `team:${unlistedTeam(rehearsal.server, 'other')}`;
  expect(gains).toEqual({});
  expect(Object.keys(losses).sort()).toEqual(['basic:Editor', 'basic:Viewer', other]);
  expect(losses[other]).toEqual(
    expect.arrayContaining([
      'datasources:explore',
      'folders:write folders:uid:f',
      'datasources:query datasources:uid:mimir',
    ]),
  );
});

test("somebody else's folder with our uid is not taken over unasked", async () => {
  const rehearsal = await start();
  rehearsal.server.addFolder({ uid: 'f', title: 'Theirs' });
  expect(await rehearsal.refused(estate(true))).toContain('The folder exists already: write adopt: true');
  expect(rehearsal.writes).toEqual([]);
});
