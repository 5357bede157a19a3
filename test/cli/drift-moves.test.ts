/** @module-tag slow */
import { TerraformResource } from 'cdktf';
import { Dashboard, Folder } from 'cdktf-grafana-rbac';
import { expect, test } from 'vitest';
import { byPrincipal, cli, synthesized, type Declare } from '../helpers';
import { connectedStandIn } from '../sources/live/servers';

/** Each says that something is in the folder `secret`. */
const STATEMENTS: Record<string, Declare> = {
  'a referenced dashboard': (grafana) =>
    Dashboard.fromUid(grafana, 'it', { folder: Folder.fromUid(grafana, 'secret') }),
  'a referenced folder': (grafana) => Folder.fromUid(grafana, 'it', { parent: Folder.fromUid(grafana, 'secret') }),
  "the stack's own dashboard": (grafana, stack) => {
    const own = new TerraformResource(stack, 'own', {
      terraformResourceType: 'grafana_dashboard',
      provider: grafana.provider,
    });
    own.addOverride('folder', 'secret');
    own.addOverride('config_json', '{"uid":"it"}');
    Dashboard.fromUid(grafana, own.getStringAttribute('uid'));
  },
};

async function driftWithItIn(folder: string, declare: Declare) {
  const server = await connectedStandIn();
  for (const uid of ['secret', 'closed', 'wiki']) server.addFolder({ uid, title: uid });
  for (const uid of ['secret', 'closed']) server.setGrants({ folder: uid }, {});
  server.addDashboard({ uid: 'it', title: 'It', folder });
  server.addFolder({ uid: 'it', title: 'It', parent: folder });
  const outdir = synthesized(
    (grafana, stack) => [
      Folder.fromUid(grafana, 'wiki', { parent: null, private: false }),
      ...['secret', 'closed'].map((uid) => Folder.fromUid(grafana, uid, { parent: null, private: true })),
      declare(grafana, stack),
    ],
    { url: server.url },
  );
  const { code, stdout } = await cli('drift', outdir, '--format', 'json');
  return { code, ...byPrincipal(JSON.parse(stdout)) };
}

test.each(Object.keys(STATEMENTS))('%s that is not in the folder which the code states is drift', async (name) => {
  const declare = STATEMENTS[name]!;
  expect((await driftWithItIn('secret', declare)).code).toBe(0);
  const opened = await driftWithItIn('wiki', declare);
  expect([opened.code, Object.keys(opened.gains).sort()]).toEqual([1, ['basic:Editor', 'basic:Viewer']]);
  expect(await driftWithItIn('closed', declare)).toMatchObject({
    code: 1,
    widening: false,
    unclear: [{ text: expect.stringMatching(/It in folder secret, and in Grafana it is in folder closed/) }],
  });
});

test('where the code states no folder, any will do', async () => {
  const unplaced: Declare = (grafana) => [Dashboard.fromUid(grafana, 'it'), Folder.fromUid(grafana, 'it')];
  expect((await driftWithItIn('wiki', unplaced)).code).toBe(0);
});
