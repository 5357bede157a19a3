import { TerraformResource } from 'cdktf';
import { signInRoleSettings, type GrafanaInstance } from 'cdktf-grafana-rbac';

/** Who gets which basic role. The resource owns all the provider's settings, so it is ours and not the library's. */
export class SignIn extends TerraformResource {
  constructor(grafana: GrafanaInstance, editors: readonly string[]) {
    super(grafana, 'SignIn', { terraformResourceType: 'grafana_sso_settings', provider: grafana.provider });
    this.overrideLogicalId('company');
    this.addOverride('provider_name', 'generic_oauth');
    this.addOverride('oauth2_settings', {
      name: 'Company login',
      // A public client. For one with a secret, pass a sensitive TerraformVariable as client_secret.
      client_id: 'grafana',
      use_pkce: true,
      auth_url: 'https://login.example.com/authorize',
      token_url: 'https://login.example.com/token',
      api_url: 'https://login.example.com/userinfo',
      scopes: 'openid email groups',
      groups_attribute_path: 'groups',
      allow_sign_up: true,
      ...signInRoleSettings({
        groupsClaim: 'groups',
        roles: { Admin: ['idp-grafana-admins'], Editor: editors },
        otherwise: 'Viewer',
      }),
    });
  }
}
