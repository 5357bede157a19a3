import {
  LEGACY_PROVIDER,
  NEWEST_TESTED_PROVIDER,
  OLDEST_PROVIDER,
  ProviderRelease,
} from '../../../model/provider-release';
import { quote } from '../../../support/words';
import type { GrafanaInstanceProps } from '../../grafana-instance-props';
import type { Declarations } from '../diagnostics/declarations';

/** The release that the instance's own props ask for. */
export function statedProviderVersion({ providerVersion, legacyProvider }: GrafanaInstanceProps): string | undefined {
  return providerVersion ?? (legacyProvider ? LEGACY_PROVIDER : undefined);
}

/** The release that the instance deploys with. */
export function providerReleaseOf(props: GrafanaInstanceProps): ProviderRelease {
  return ProviderRelease.of(statedProviderVersion(props) ?? ownProviderConstraint(props));
}

/** What cdktf writes into `required_providers` for the user's own provider. Generated bindings name one release. */
function ownProviderConstraint({ provider }: GrafanaInstanceProps): string | undefined {
  const { providerVersion, providerVersionConstraint } = provider?.terraformGeneratorMetadata ?? {};
  return providerVersion || providerVersionConstraint;
}

export function checkProviderVersion(props: GrafanaInstanceProps, declarations: Declarations): void {
  const { providerVersion, legacyProvider, provider } = props;
  if (providerVersion === undefined) return;
  const release = ProviderRelease.of(providerVersion);
  const refuse = (message: string): void => declarations.error('invalid-provider-version', message);
  if (release.pinned !== providerVersion) {
    refuse(`"providerVersion" must be one exact release, in quotes, such as "${NEWEST_TESTED_PROVIDER}".`);
  } else if (!release.isSupported) {
    refuse(
      `This package cannot deploy with provider ${providerVersion}. Write a 4.x release from ${OLDEST_PROVIDER}, such as "${NEWEST_TESTED_PROVIDER}".`,
    );
  } else if (legacyProvider && providerVersion !== LEGACY_PROVIDER) {
    refuse(`"legacyProvider" stands for providerVersion: "${LEGACY_PROVIDER}". Take it out.`);
  } else if (provider && ProviderRelease.of(ownProviderConstraint(props)).pinned !== providerVersion) {
    refuse(
      `Your own "provider" decides the release, and asks for ${quote(ownProviderConstraint(props) ?? 'any')}. ` +
        'Pin it where you generate its bindings, and leave "providerVersion" out.',
    );
  }
}
