import { camelCase } from '../../../support/words';
import { route, type Call, type Route } from '../http/router';
import { found } from '../refusal';
import { MAIN_ORG_ID, type ServerStore } from '../store/server-store';

export const OAUTH_PROVIDERS = ['azuread', 'generic_oauth', 'github', 'gitlab', 'google', 'okta'];
const MASK = '*********';

export function signInRoutes({ catalog }: ServerStore): Route[] {
  const settings = route('GET /admin/settings', serverSettings);
  if (!catalog.version.has('sign-in settings API')) return [settings];
  return [
    settings,
    route('GET /v1/sso-settings', listSignIns),
    route('GET /v1/sso-settings/:provider', (call, provider) =>
      signInJson(call, providerFor(call, 'settings:read', provider)),
    ),
    route('PUT /v1/sso-settings/:provider', putSignIn, 204),
    route('DELETE /v1/sso-settings/:provider', deleteSignIn, 204),
  ];
}

function providerFor({ caller }: Call, action: string, provider: string): string {
  caller.require(action, `settings:auth.${provider}:*`);
  return found(
    OAUTH_PROVIDERS.find((each) => each === provider),
    'The provider',
  );
}

function signInJson({ store }: Call, provider: string): object {
  const stored = store.signIns.get(provider);
  const settings = { enabled: false, ...stored, ...(Boolean(stored?.clientSecret) && { clientSecret: MASK }) };
  return { id: provider, provider, source: stored ? 'database' : 'system', settings };
}

function listSignIns(call: Call): object[] {
  call.caller.require('settings:read');
  return OAUTH_PROVIDERS.filter((provider) => call.caller.can('settings:read', `settings:auth.${provider}:*`)).map(
    (provider) => signInJson(call, provider),
  );
}

function putSignIn(call: Call, provider: string): void {
  // Grafana takes a key in either spelling, and answers in this one.
  const settings = Object.entries(call.body.object('settings').values).map(
    ([key, value]) => [camelCase(key), value] as const,
  );
  call.store.signIns.set(providerFor(call, 'settings:write', provider), Object.fromEntries(settings));
}

function deleteSignIn(call: Call, provider: string): void {
  call.store.signIns.delete(providerFor(call, 'settings:write', provider));
}

function serverSettings({ caller, store }: Call): object {
  caller.require('settings:read');
  const { anonymousRole } = store.settings;
  const org_name = store.organizations.get(MAIN_ORG_ID)?.name;
  const sections = {
    'auth.anonymous': { enabled: String(anonymousRole !== undefined), org_name, org_role: anonymousRole ?? 'Viewer' },
    users: { auto_assign_org_role: 'Viewer' },
  };
  return Object.fromEntries(
    Object.entries(sections).filter(([name]) => caller.can('settings:read', `settings:${name}:*`)),
  );
}
