import type { GrafanaConstruct } from './private/base/grafana-construct';
import { mistake } from './private/diagnostics/mistake';

/** The Terraform resource behind an owned construct. It can be passed to `dependsOn`. */
export interface RawResource {
  /** Such as `grafana_folder.grafana_payments`. */
  readonly address: string;
  /** A token for the whole resource, which is what `dependsOn` reads. */
  readonly fqn: string;
  /** A token for one of its attributes. Whatever uses it waits for the resource. */
  getString(attribute: string): string;
  /** Sets an attribute, by its dotted Terraform path, past all checks. A review still sees the result. */
  addOverride(path: string, value: unknown): void;
}

/** @internal `address` is absent for a reference. */
export function rawResource(owner: GrafanaConstruct, address: (() => string) | undefined): RawResource {
  if (!address) throw mistake(`${owner.node.path}: a reference has no Terraform resource. Only "new" makes one.`);
  return {
    get address(): string {
      return address();
    },
    get fqn(): string {
      return owner._token(address());
    },
    getString: (attribute) => owner._token(`${address()}.${attribute}`),
    addOverride(path, value): void {
      owner._organization.instance.overrides.add({ address, path, value });
    },
  };
}
