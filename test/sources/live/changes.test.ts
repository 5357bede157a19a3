/** @module-tag slow */
import type { StandInGrafana } from 'cdktf-grafana-rbac/testing';
import { describe, expect, test } from 'vitest';
import { readLiveModel } from '../../../src/cli/live';
import { readPages } from '../../../src/sources/live/http/pages';
import { cli } from '../../helpers';
import { withToken } from '../../testing/stand-in/client';
import { Gateway } from './gateway';
import { captureStderr, connectedStandIn, connectTo, failureOf } from './servers';

// Somebody changes Grafana while it is being read.

/** Sends `request` to the server just before the first read whose URL matches. */
async function changeBefore(server: StandInGrafana, read: RegExp, request: string, body?: object) {
  const gateway = await Gateway.before(server);
  let change: Promise<unknown> | undefined;
  gateway.faultFor = (_, url) => async (response, reply) => {
    if (read.test(url)) change ??= withToken(server, server.token)(request, body);
    await change;
    gateway.forget();
    const { status, text } = await reply();
    response.writeHead(status).end(text);
  };
  connectTo(gateway.url, server.token);
  return async () => expect(await change).toMatchObject({ status: 200 });
}

describe('a list of several pages', () => {
  const numbers = (length: number) => Array.from({ length }, (_, index) => index);
  /** `change` gets the list before each request, with that request's number. */
  const read = (all: number[], tellsTotal: boolean, change: (all: number[], request: number) => void) => {
    let request = 0;
    return readPages<number>({
      place: 'the list',
      keyOf: (each) => each,
      readPage: async (page) => {
        change(all, ++request);
        return { items: all.slice((page - 1) * 1000, page * 1000), total: tellsTotal ? all.length : undefined };
      },
    });
  };
  const CHANGES: Record<string, (all: number[]) => unknown> = {
    'loses its first entry': (all) => all.shift(),
    'loses one and gains one, which keeps the total': (all) => all.push(all.shift()! + 9000),
    'gains one at the start': (all) => all.unshift(9000),
    'has its last entry renamed to the start': (all) => all.unshift(all.pop()!),
  };

  describe.each([true, false])('that tells its total: %s', (tellsTotal) => {
    test.each(Object.keys(CHANGES))('keeps every lasting entry when it %s, before any request', async (name) => {
      for (const length of [1000, 1001, 1002, 2001]) {
        for (let when = 1; when <= 8; when++) {
          const all = numbers(length);
          const found = await read(all, tellsTotal, (list, request) => request === when && CHANGES[name]!(list));
          const lasting = all.filter((each) => each < length);
          expect(lasting.filter((each) => !found.includes(each))).toEqual([]);
          expect(new Set(found).size).toBe(found.length);
        }
      }
    });

    test('is read although it keeps growing, and refused when it keeps shrinking', async () => {
      const growing = (all: number[], request: number) => request % 3 === 0 && all.push(9000 + request);
      expect(await read(numbers(1500), tellsTotal, growing)).toEqual(expect.arrayContaining(numbers(1500)));
      expect(await failureOf(read(numbers(1500), tellsTotal, (all) => all.shift()))).toMatch(/changed.*Try again/);
    });
  });

  test('of service accounts keeps the Admin that slips onto the first page', { tags: 'slow' }, async () => {
    const server = await connectedStandIn();
    const ids = numbers(1001).map(
      (index) =>
        server.addServiceAccount({ name: `a${String(index).padStart(4, '0')}`, role: index < 1000 ? 'None' : 'Admin' })
          .id,
    );
    const changed = await changeBefore(server, /serviceaccounts\/search\?page=2/, `DELETE /serviceaccounts/${ids[0]}`);
    const { code, stdout } = await cli('who-can', 'teams:create', '--live');
    expect([code, stdout]).toEqual([0, expect.stringContaining('a1000')]);
    await changed();
  });
});

describe('an object that is deleted after it was listed', () => {
  async function estate() {
    const server = await connectedStandIn();
    for (const name of ['gone', 'kept']) {
      server.addTeam({ name, externalGroups: [name] });
      server.addServiceAccount({ name });
      server.putRole({ name, uid: name });
      server.addFolder({ uid: name, title: name });
      server.addDashboard({ uid: name, title: name });
      server.addDataSource({ uid: name, name });
    }
    return server;
  }

  test.each([
    [/teams\/1\/members/, '/teams/1'],
    [/teams\/1\/groups/, '/teams/1'],
    [/roles\/gone$/, '/access-control/roles/gone'],
    [/parentUid=gone/, '/folders/gone'],
    [/access-control\/folders\/gone/, '/folders/gone'],
    [/access-control\/dashboards\/gone/, '/dashboards/uid/gone'],
    [/access-control\/datasources\/gone/, '/datasources/uid/gone'],
  ])('is left out, when that happens before %s', async (read, path) => {
    captureStderr();
    const changed = await changeBefore(await estate(), read, `DELETE ${path}`);
    const during = await readLiveModel({ allDashboards: true });
    await changed();
    expect(during).toEqual(await readLiveModel({ allDashboards: true }));
  });

  test.each([
    [/roles\/gone\/assignments/, '/access-control/roles/gone'],
    [/access-control\/serviceaccounts\/3/, '/serviceaccounts/3'],
  ])('leaves nothing else unread, when that happens before %s', async (read, path) => {
    const changed = await changeBefore(await estate(), read, `DELETE ${path}`);
    const { listedKinds, unseen } = await readLiveModel();
    await changed();
    expect(await readLiveModel()).toMatchObject({ listedKinds, unseen });
  });
});

test('a folder that moves to where the walk has been is found, with what it holds', async () => {
  const server = await connectedStandIn();
  for (const [uid, parent] of [['a'], ['b', 'a'], ['moved', 'b'], ['inner', 'moved']])
    server.addFolder({ uid: uid!, title: uid!, parent });
  const changed = await changeBefore(server, /parentUid=b/, 'POST /folders/moved/move', { parentUid: '' });
  const folders = (await readLiveModel()).organizations[0]!.resources.filter(({ kind }) => kind === 'folder');
  await changed();
  expect(Object.fromEntries(folders.map(({ uid, parent }) => [uid, parent]))).toEqual({
    a: null,
    b: 'a',
    moved: null,
    inner: 'moved',
  });
});
