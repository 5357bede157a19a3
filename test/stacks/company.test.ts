import { Testing } from 'cdktf';
import { accessMatchers, accessSnapshot } from 'cdktf-grafana-rbac/testing';
import { describe, expect, test } from 'vitest';
import { CompanyStack } from '../../stacks/company-stack';
import { PRODUCTION, STAGING } from '../../stacks/environments';
import type { ProductArea } from '../../stacks/product-area';

expect.extend(accessMatchers);

describe.each([
  ['staging', STAGING],
  ['production', PRODUCTION],
])('%s', (name, environment) => {
  const stack = new CompanyStack(Testing.app(), name, environment);
  const { grafana, payments, search, cards, onCall, auditor } = stack;

  test('the Terraform', async () => {
    await expect(Testing.synth(stack)).toMatchFileSnapshot(`__snapshots__/${name}.tf.json`);
  });

  test('the access', async () => {
    await expect(accessSnapshot(grafana)).toMatchFileSnapshot(`__snapshots__/${name}.access.txt`);
  });

  test("each team's folder is isolated, but for on-call and audit", () => {
    for (const { folder, team, pipeline } of [payments, search]) {
      expect(folder).toBeIsolatedTo([team, pipeline, onCall, auditor], { areas: 'all' });
      expect(folder).not.toBeIsolatedTo([team, pipeline, onCall]);
      expect(folder).not.toBeIsolatedTo([team, pipeline, auditor]);
    }
  });

  test('the team and on-call silence its alerts, and nobody else', () => {
    expect(grafana).toAllowOnly([payments.team, onCall, 'basic:Admin'], 'silence', cards);
    expect(grafana).not.toAllowOnly([payments.team, 'basic:Admin'], 'silence', cards);
    expect(grafana).not.toAllowOnly([payments.team, onCall, auditor, 'basic:Admin'], 'silence', cards);
  });

  test("a team has its own rules, silences, contact point and routing, and not another's", () => {
    const rights = (area: ProductArea) =>
      [
        ['read-rules', area.folder],
        ['silence', area.folder],
        ['alert.notifications.receivers:write', area.pager.scope],
        ['notifications.alerting.grafana.app/routingtrees:update', area.routes.scope],
      ] as [any, any][];
    for (const right of rights(payments)) {
      expect(payments.team).toBeAllowed(...right);
      expect(search.team).toBeDenied(...right);
    }
  });

  test("a pipeline deploys its own team's rules and no other's", () => {
    const deploy = {
      operation: 'create',
      via: 'provisioning',
      dataSources: ['mimir'],
      contactPoint: 'payments-pager',
    } as const;
    expect(payments.pipeline).toBeAllowed({ alertRule: { ...deploy, folder: cards } });
    expect(search.pipeline).toBeDenied({ alertRule: { ...deploy, folder: cards } });
  });

  test('people edit rules by hand in staging only', () => {
    const edit = { alertRule: { operation: 'update', folder: cards, dataSources: ['mimir', 'ledger'] } } as const;
    if (name === 'staging') expect(payments.team).toBeAllowed(edit);
    else expect(payments.team).toBeDenied(edit);
  });

  test('on-call silences a product alert, but not everything', () => {
    const sre = { in: grafana, principal: 'team:sre' };
    expect(sre).toBeAllowed({ silence: { operation: 'create', folder: cards } });
    expect(sre).toBeDenied({ silence: { operation: 'create' } });
  });

  test('only payments queries the ledger, and no Editor reads its rules', () => {
    expect(grafana).toAllowOnly(
      [payments.team, payments.pipeline, 'basic:Admin'],
      'datasources:query',
      'datasources:uid:ledger',
    );
    expect({ in: grafana, principal: 'basic:Editor' }).toBeDenied({
      alertRule: { operation: 'read', folder: payments.folder },
    });
  });
});
