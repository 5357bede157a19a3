import { hasUnknown } from '../../../support/unknown';

/** Every customer of these has the same host, so it does not say whose the other end is. */
const SERVICES = `atlassian.net chat.googleapis.com dingtalk.com discord.com grafana.com grafana.net logic.azure.com
  opsgenie.com pagerduty.com powerplatform.com qyapi.weixin.qq.com slack.com victorops.com webexapis.com
  webhook.office.com`.split(/\s+/);
const INTERNAL = /^[^.[]+$|\.(svc|local|internal|lan)$|^(10|127|192\.168|172\.(1[6-9]|2\d|3[01]))(\.\d+)+$/;
const COUNTRY_SUFFIX = /^(ac|co|com|edu|gov|ne|net|or|org)\.[a-z]{2}$/;

/** Some domains, such as the company's own, or all that the earlier side names. */
export class KnownHosts {
  private readonly domains: ReadonlySet<string>;

  constructor(hosts: readonly string[]) {
    this.domains = new Set(hosts.filter((host) => !hasUnknown(host)).map(domainOf));
  }

  /** With no domain to go by, as in a first deploy, nothing is. */
  isOutside(host: string): boolean {
    if (this.domains.size === 0 || hasUnknown(host) || INTERNAL.test(host)) return false;
    return !this.domains.has(domainOf(host)) && !SERVICES.some((each) => `.${host}`.endsWith(`.${each}`));
  }
}

function domainOf(host: string): string {
  if (/^[\d.]+$/.test(host)) return host;
  const labels = host.split('.');
  return labels.slice(COUNTRY_SUFFIX.test(labels.slice(-2).join('.')) ? -3 : -2).join('.');
}
