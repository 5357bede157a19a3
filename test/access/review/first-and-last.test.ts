import { BasicRole, Folder, Team } from 'cdktf-grafana-rbac';
import { describe, expect, test } from 'vitest';
import { cli, reviewOf, scratchDirectory, synth, synthesized, type Declare } from '../../helpers';

describe('--from-nothing', () => {
  const first = () =>
    synthesized((grafana) =>
      new Folder(grafana, 'F', { uid: 'f', title: 'F', private: true }).grant(
        'Admin',
        new Team(grafana, 'T', { name: 't' }),
      ),
    );

  test('reviews and gates the first deploy', async () => {
    expect(Object.keys((await reviewOf('--from-nothing', first())).gains)).toEqual(['team:t']);
    expect((await cli('review', '--from-nothing', first(), '--fail-on', 'high')).code).toBe(1);
  });

  test('is the only way to it, so that a mistyped path fails', async () => {
    for (const args of [
      ['nowhere', first()],
      [scratchDirectory(), first()],
      ['--from-nothing', 'nowhere'],
      ['--from-nothing', first(), first()],
    ])
      expect((await cli('review', ...args)).code).toBe(2);
  });
});

test.each(['Viewer', 'Editor'] as const)(
  'undoing confineAlerting on %s can pass both the gate and strict',
  async (role) => {
    const confined = synthesized((grafana) => new BasicRole(grafana, 'Role', { role, confineAlerting: true }));
    const undone =
      (...rules: string[]): Declare =>
      (grafana) => {
        const basic = new BasicRole(grafana, 'Role', { role });
        for (const rule of rules) basic.acknowledge({ rule, reason: 'Back to the defaults.' });
      };
    const gate = async (declare: Declare) =>
      (await cli('review', confined, synthesized(declare, { strict: true }), '--fail-on', 'high')).code;
    expect([await gate(undone()), await gate(undone('sensitive-basic-role'))]).toEqual([1, 0]);
    expect(synth(undone('install-plugins')).warnings).toEqual([expect.stringContaining('there is no such finding')]);
  },
);
