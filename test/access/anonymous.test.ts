import { Access, BasicRole, Folder, Team } from 'cdktf-grafana-rbac';
import { accessMatchers } from 'cdktf-grafana-rbac/testing';
import { expect, test } from 'vitest';
import { cli, newInstance, reviewOf, synth, synthesized } from '../helpers';

expect.extend(accessMatchers);

function estate(grafana: any, isOpen = true) {
  const staff = new Folder(grafana, 'Staff', { uid: 'staff', title: 'Staff', private: true });
  const ops = new Team(grafana, 'Ops', { name: 'ops', members: [], admins: [] });
  for (const role of ['Viewer', 'Editor'] as const) new BasicRole(grafana, role, { role, confineAlerting: 'all' });
  staff.grant('View', ops, ...(isOpen ? (['Viewer'] as const) : []));
  return { staff, ops };
}

test('a listed basic role does not cover anonymous visitors', () => {
  for (const anonymousRole of ['Viewer', undefined] as const) {
    const { grafana } = newInstance({ anonymousRole });
    const { staff, ops } = estate(grafana);
    const listed = [ops, 'basic:Viewer', 'basic:Admin'] as const;
    const covers = accessMatchers.toAllowOnly.call({}, grafana, listed, 'view-dashboards', staff).pass;
    const { leaks } = Access.of(grafana).checkIsolation(staff, listed, { areas: ['rules'] });
    expect([covers, leaks.map(({ principal }) => principal)]).toEqual(
      anonymousRole ? [false, ['anonymous:visitor']] : [true, []],
    );
    if (anonymousRole) expect(grafana).toAllowOnly([...listed, 'anonymous:visitor'], 'view-dashboards', staff);
    else expect({ in: grafana, principal: 'anonymous:visitor' }).toBeDenied('view-dashboards', staff);
  }
});

test('can points to the principal and the prop, and answers from the manifest', async () => {
  const can = (who: string, props = {}) =>
    cli('can', who, 'view-dashboards', 'staff', '--dir', synthesized(estate as any, props));
  expect(await can('anonymous')).toMatchObject({
    code: 2,
    stderr: expect.stringMatching(/anonymous:visitor.*anonymousRole/),
  });
  expect(await can('anonymous:visitor')).toMatchObject({ code: 1, stdout: expect.stringContaining('anonymousRole') });
  expect((await can('anonymous:visitor', { anonymousRole: 'Viewer' })).code).toBe(0);
  expect((await can('anonymous:visitor', { anonymousRole: 'Viewer', anonymousOrgId: 2 })).code).toBe(1);
});

test('a grant to their basic role is called public, also where the same change takes the prop out', async () => {
  const before = synthesized((grafana) => estate(grafana, false), { anonymousRole: 'Viewer' });
  for (const anonymousRole of ['Viewer', undefined] as const) {
    const review = await reviewOf(
      before,
      synthesized((grafana) => estate(grafana), { anonymousRole }),
    );
    expect(review.changes[0].findings.map(({ rule }: any) => rule)).toContain('public-access');
    expect(review.gains['anonymous:visitor']).toContain('dashboards:read folders:uid:staff');
  }
});

test.each([
  [{ anonymousRole: 'viewer' }, '"anonymousRole" must be'],
  [{ anonymousOrgId: 2 }, '"anonymousRole" must be'],
  [{ anonymousRole: 'Viewer', anonymousOrgId: 0 }, '"anonymousOrgId" must be'],
])('%j is refused', (props, message) => expect(() => synth(() => undefined, props as any)).toThrow(message));
