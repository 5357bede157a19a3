import type { Catalog } from './catalog';
import { basicRoleName, isPluginAction, type BasicRoleName } from './names';

/** Why a basic role may hold an action that the catalog does not list for it. */
export interface UnlistedDefault {
  readonly reason: string;
  /** Servers are known to give such actions, so "not listed" says nothing. Otherwise it only cannot be ruled out. */
  readonly isUsual: boolean;
}

/** What Admin holds on one Cloud stack beyond a self-hosted Admin's defaults. */
const OF_CLOUD_ADMIN =
  /^(banners:|ldap\.|migrationassistant:|plugins:install$|((teams|users)\.)?roles:|settings:|status:|support\.bundles:)/;

/** Enterprise documents these actions, and not who gets them. */
const UNDOCUMENTED = /^(banners:|groupsync\.|status:)/;

/** A 13.3 server gives these, on scopes that are not known and through no role that is. */
const SEEN_ON_13: Partial<Record<BasicRoleName, RegExp>> = {
  Viewer: /^rules\.alerting\.grafana\.app\/configs:get$/,
  Editor: /^rules\.alerting\.grafana\.app\/configs:get$/,
  Admin: /^(rules\.alerting\.grafana\.app\/configs|settings):/,
};

export function unlistedDefault(catalog: Catalog, role: BasicRoleName, action: string): UnlistedDefault | undefined {
  const { target, version } = catalog;
  if (role === 'None' || target.pulled || target.roles?.some(({ name }) => name === basicRoleName(role)))
    return undefined;
  if (version.isCloud && role === 'Grafana Admin') return undefined;
  if (isPluginAction(action) || action === 'plugins.app:access')
    return { reason: `What the server's plugins give to ${role} is not known.`, isUsual: isPluginAction(action) };
  if (version.isCloud && role === 'Admin')
    return { reason: 'Grafana Cloud gives Admin more than is published.', isUsual: OF_CLOUD_ADMIN.test(action) };
  const isUnpublished =
    target.actions?.some((declared) => declared.action === action) ||
    (target.edition === 'enterprise' && role.endsWith('Admin') && UNDOCUMENTED.test(action)) ||
    (version.atLeast('13.0') && SEEN_ON_13[role]?.test(action));
  return isUnpublished
    ? { reason: `Whether Grafana gives ${action} to ${role} is not known.`, isUsual: false }
    : undefined;
}
