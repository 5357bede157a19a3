import { TerraformProvider } from 'cdktf';
import type { Construct } from 'constructs';
import { UNPINNED_PROVIDERS, type ProviderRelease } from '../model/provider-release';
import type { Body } from './configuration';

export interface ProviderSettings {
  readonly alias: string;
  readonly release: ProviderRelease;
}

/** Binds the Grafana provider without `cdktf get`. The stack's emitter writes its block, so that their order is fixed. */
export class GrafanaProvider extends TerraformProvider {
  constructor(
    scope: Construct,
    id: string,
    private readonly settings: ProviderSettings,
  ) {
    super(scope, id, {
      terraformResourceType: 'grafana',
      terraformProviderSource: 'grafana/grafana',
      terraformGeneratorMetadata: {
        providerName: 'grafana',
        providerVersionConstraint: settings.release.pinned ?? UNPINNED_PROVIDERS,
      },
    });
  }

  override get alias(): string {
    return this.settings.alias;
  }

  override toTerraform(): Body {
    const { terraform } = super.toTerraform() as Body;
    return { terraform };
  }

  /** The provider block: these attributes, under any overrides. */
  block(attributes: Body): Body {
    return { ...attributes, ...(this.rawOverrides as Body), alias: this.alias };
  }
}
