import type { TerraformVariable } from 'cdktf';
import { Catalog, type Target } from '../../../catalog/catalog';
import { readCatalogFile } from '../../../catalog/catalog-file';
import { ORG_ROLES } from '../../../catalog/names';
import { Version } from '../../../catalog/version';
import type { Problems } from '../../../model/checks/problem';
import { emptyModel, ensureOrganization, type AccessModel } from '../../../model/model';
import { LEGACY_PROVIDER } from '../../../model/provider-release';
import { InputError } from '../../../support/errors';
import { expressionOf, hasUnknown } from '../../../support/unknown';
import { choiceOf, quote } from '../../../support/words';
import { resolveTokens } from '../../../terraform/tokens';
import type { GrafanaInstanceProps } from '../../grafana-instance-props';
import type { InstanceState } from '../base/organization-scope';
import { Declarations } from '../diagnostics/declarations';
import { joinCarriedEdits } from '../permissions/carry-up';
import { checkProviderVersion } from './provider-version';

// prettier-ignore
const INSTANCE_PROPS = [
  'version', 'url', 'edition', 'auth', 'name', 'defaultOrgId', 'provider', 'providerVersion', 'legacyProvider',
  'catalog', 'editorsCanAdmin', 'viewersCanEdit', 'historyInAnnotations', 'historyDataSources',
  'externalAlertmanager', 'anonymousRole', 'anonymousOrgId', 'riskRules', 'strict',
];

/** What one instance's constructs declare, before it is merged. Undefined if its version or catalog is invalid. */
export function declaredModel(instance: InstanceState, problems: Problems): AccessModel | undefined {
  const { construct, stack, settings } = instance;
  let catalog: Catalog;
  try {
    catalog = Catalog.of(targetOf(instance, problems));
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    problems.error('invalid-target', construct.node.path, error.message);
    return undefined;
  }
  const model = emptyModel({
    name: construct.node.path,
    source: 'code',
    target: catalog.target,
    defaultOrgId: settings.defaultOrgId,
  });
  const own = new Declarations(construct, settings.defaultOrgId, model, catalog, problems, stack);
  own.checkProps(instance.props, INSTANCE_PROPS);
  if (hasUnknown(own.text('name', settings.name)))
    own.error('unknown-until-apply', '"name" is part of every address, so it cannot be a token.', 'name');
  model.url = urlOf(instance, own);
  for (const uid of own.list('historyDataSources', instance.props.historyDataSources))
    model.historyDataSources.push(own.text('historyDataSources', uid));
  checkCredentials(instance, own);
  checkProviderVersion(instance.props, own);
  for (const { reference, options } of instance.strayOptions.entries) {
    const declarations = new Declarations(reference, settings.defaultOrgId, model, catalog, problems, stack);
    declarations.checkProps(options, [], { level: 'warning' });
  }

  for (const { orgId, declared, construct: organization } of instance.organizations.entries) {
    ensureOrganization(model, orgId);
    if (orgId !== settings.defaultOrgId && catalog.version.isCloud) {
      problems.error(
        'second-cloud-organization',
        organization.node.path,
        'A Grafana Cloud stack has one organization. Declare a GrafanaInstance for each stack.',
      );
    }
    for (const each of declared.entries) each._declare(new Declarations(each, orgId, model, catalog, problems, stack));
  }
  model.basicRoleEdits = joinCarriedEdits(model.basicRoleEdits);
  const editsRoles = model.basicRoleEdits.length > 0 || model.roles.some(({ owned }) => owned);
  const hasChosenProvider = (instance.props.providerVersion ?? instance.props.legacyProvider) !== undefined;
  if (editsRoles && !catalog.version.has('role updates without a version') && !hasChosenProvider) {
    own.warn(
      'untested-version',
      `The provider does not test ${catalog.label}. If it refuses role updates, write providerVersion: "${LEGACY_PROVIDER}"; if not, a later release.`,
    );
  }
  return model;
}

function targetOf({ props, actions, roles, construct }: InstanceState, problems: Problems): Target {
  const { version, edition = 'enterprise', editorsCanAdmin, viewersCanEdit, defaultOrgId = 1 } = props;
  const parsed = Version.parse(version);
  if (edition !== 'enterprise' && edition !== 'oss')
    throw new InputError('"edition" must be "enterprise" or "oss". For Cloud, write version: "cloud".');
  if (!Number.isSafeInteger(defaultOrgId) || defaultOrgId < 1)
    throw new InputError('"defaultOrgId" must be a whole number from 1.');
  const pulled = props.catalog === undefined ? undefined : readCatalogFile(props.catalog);
  if (pulled && !parsed.isCloud && Version.parse(pulled.grafanaVersion).release !== parsed.release) {
    problems.warn(
      'outdated-catalog',
      construct.node.path,
      `The catalog is from Grafana ${pulled.grafanaVersion}, and "version" is ${quote(version)}. Pull it again.`,
    );
  }
  const target = {
    version,
    edition,
    editorsCanAdmin,
    viewersCanEdit,
    historyInAnnotations: props.historyInAnnotations,
    externalAlertmanager: props.externalAlertmanager,
    anonymous: anonymousAccessOf(props, defaultOrgId),
    pulled: pulled && true,
    actions: pulled?.actions ?? [],
    roles: [...(pulled?.roles ?? []), ...roles.entries],
  };
  const declared = actions.entries.map(({ action, scopes, areas }) => {
    const known = scopes ? undefined : Catalog.of(target).action(action);
    return { action, scopes: scopes ?? known?.scopes ?? [], scopesIncomplete: known?.scopesIncomplete, areas };
  });
  return { ...target, actions: [...target.actions, ...declared] };
}

function anonymousAccessOf(
  { anonymousRole: role, anonymousOrgId }: GrafanaInstanceProps,
  defaultOrgId: number,
): Target['anonymous'] {
  if (role === undefined && anonymousOrgId === undefined) return undefined;
  if (role === undefined || !ORG_ROLES.includes(role))
    throw new InputError(
      `"anonymousRole" must be ${choiceOf(ORG_ROLES)}. If anonymous access is off, leave it and "anonymousOrgId" out.`,
    );
  const orgId = anonymousOrgId ?? defaultOrgId;
  if (!Number.isSafeInteger(orgId) || orgId < 1)
    throw new InputError('"anonymousOrgId" must be a whole number from 1.');
  return { role, orgId };
}

export function givenUrl({ url, provider }: GrafanaInstanceProps): string | undefined {
  return url ?? (provider as { urlInput?: string } | undefined)?.urlInput;
}

function urlOf({ props }: InstanceState, declarations: Declarations): string | undefined {
  const url = declarations.optionalText('url', givenUrl(props));
  if (url === undefined) return undefined;
  // No message repeats the URL, since it may hold a password.
  if (/^[^/]*\/\/[^/]*@/.test(url))
    declarations.error(
      'secret-in-output',
      '"url" holds credentials, which would land in the output. Put them in GRAFANA_AUTH.',
      'url',
    );
  else if (hasUnknown(url) || (/^https?:\/\/[^?#]+$/.test(url) && URL.canParse(url))) return url;
  else declarations.error('invalid-url', '"url" must be like "https://grafana.example.com", without a query.');
  return undefined;
}

/** The `auth` prop as model text. */
export function authOf({ props: { auth }, stack }: InstanceState): string | undefined {
  return auth === undefined ? undefined : resolveTokens(typeof auth === 'string' ? auth : auth.stringValue, stack);
}

function checkCredentials(instance: InstanceState, declarations: Declarations): void {
  const { auth, provider } = instance.props;
  const text = authOf(instance);
  if (text === undefined) return;
  if (provider)
    declarations.error(
      'auth-beside-provider',
      'With your own "provider", give the credentials there and leave "auth" out.',
    );
  // A user name may be text, as in `admin:${password}`.
  const secret = expressionOf(text) ?? expressionOf(text.slice(text.indexOf(':') + 1));
  if (secret === undefined || /^"/.test(secret)) {
    declarations.error(
      'secret-in-output',
      '"auth" is the secret itself, which would land in the output. Leave it out and set GRAFANA_AUTH, or pass a sensitive TerraformVariable.',
      'auth',
    );
    return;
  }
  const variables = typeof auth === 'object' ? [auth] : instance.stack.node.findAll().filter(isVariable);
  const variable = variables.find(({ friendlyUniqueId }) => secret === `var.${friendlyUniqueId}`);
  if (variable?.default)
    declarations.error(
      'secret-in-output',
      'The variable for "auth" has a default, which would land in the output. Take the default out.',
      'auth',
    );
  else if (variable && !variable.sensitive)
    declarations.warn(
      'auth-not-sensitive',
      'The variable for "auth" is not sensitive, so Terraform may print it. Write sensitive: true.',
    );
}

// By shape, since the app may have loaded another copy of cdktf, or its fork.
function isVariable(construct: object): construct is TerraformVariable {
  return 'sensitive' in construct && 'default' in construct && 'friendlyUniqueId' in construct;
}
