export interface Environment {
  readonly url: string;
  readonly version: string;
  /** The release of the Grafana provider. */
  readonly providerVersion: string;
  /** People edit alert rules by hand here. Elsewhere only their pipelines do. */
  readonly editsByHand: boolean;
}

// Staging gets each Grafana release first.
export const STAGING: Environment = {
  url: 'https://grafana.staging.example.com',
  version: '13.2',
  providerVersion: '4.45.1',
  editsByHand: true,
};
export const PRODUCTION: Environment = {
  url: 'https://grafana.example.com',
  version: '13.1',
  providerVersion: '4.45.1',
  editsByHand: false,
};
