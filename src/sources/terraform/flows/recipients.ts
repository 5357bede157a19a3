import { groupBy, isRecord, sortedUnique } from '../../../support/collections';
import { hasUnknown } from '../../../support/unknown';
import { listOf } from '../../../support/words';
import type { Leaf } from '../attributes/leaves';
import { isDestination, type Destination } from '../attributes/rows';
import { texts } from '../syntax/block';
import { hostOf } from '../syntax/url';

/** Somewhere that data goes. */
export interface Recipient {
  /** For people. It holds no secret, no expression, and of a URL only the host. */
  readonly shown: string;
  /** The hosts and mail domains in it. One that is hidden is a placeholder. */
  readonly hosts?: readonly string[];
  /** All that decides where it leads, by attribute. These are compared and never shown. */
  readonly details?: ReadonlyMap<string, string>;
}

const MAIL = /^[^\s@]+@([\w.-]+)$/;
const OWN_READER: readonly Destination[] = ['mail', 'link', 'flow'];
const CREDENTIAL_HEADER = /auth|token|key|secret|password|signature/i;

/** One for each mail address, or else one for all the leaves. `service` names where they lead if they do not say. */
export function recipientsIn(leaves: readonly Leaf[], service = ''): Recipient[] {
  const valuesOf = (wanted: Leaf['meaning']): string[] =>
    leaves.filter(({ meaning }) => meaning === wanted).flatMap(({ value }) => texts(value) ?? []);
  const deciding = leaves.filter(({ meaning }) => isDestination(meaning) && !OWN_READER.includes(meaning));
  const details = new Map(
    [...groupBy(deciding, ({ path }) => path)].map(([path, same]) => [
      path,
      JSON.stringify(same.map(({ value }) => stable(value))),
    ]),
  );
  const addresses = valuesOf('mail').flatMap((list) => (hasUnknown(list) ? [list] : list.split(/[;,\n]/)));
  if (addresses.length > 0) return addresses.flatMap((each) => mailRecipient(each.trim(), details));

  const hosts = valuesOf('url').map(hostOf);
  const places = sortedUnique(hosts.map((host) => (host === undefined || hasUnknown(host) ? 'a hidden host' : host)));
  const names = valuesOf('recipient').map((name) => (hasUnknown(name) ? 'a hidden recipient' : name));
  const place = places.length > 0 ? listOf(places) : service;
  const shown = [names.join(' '), place].filter(Boolean).join(' at ');
  return shown === '' ? [] : [{ shown, hosts: hosts.flatMap((host) => host ?? []), details }];
}

/** The hosts of the links that are filled in with data. */
export function linkedHosts(links: readonly unknown[]): string[] {
  const filled = links.flatMap((link) => texts(link) ?? []).filter((link) => /^\w+:\/\/.*(\{\{|\$\{)/s.test(link));
  return sortedUnique(
    filled.map(hostOf).map((host) => (host === undefined || hasUnknown(host) ? 'a hidden host' : host)),
  );
}

function mailRecipient(address: string, details: ReadonlyMap<string, string>): Recipient[] {
  const domain = hasUnknown(address) ? undefined : MAIL.exec(address)?.[1];
  if (domain !== undefined) return [{ shown: address.toLowerCase(), hosts: [domain.toLowerCase()], details }];
  return address === '' ? [] : [{ shown: 'a hidden address', details: new Map([...details, ['address', address]]) }];
}

/** A header that carries a credential is a secret. Any other may choose a tenant. */
export function splitHeaders({ value, ...leaf }: Leaf): Leaf[] {
  if (!isRecord(value)) return [{ ...leaf, value, meaning: 'hidden' }];
  const groups = groupBy(Object.entries(value), ([name]) => (CREDENTIAL_HEADER.test(name) ? 'secret' : 'hidden'));
  return [...groups].map(([meaning, entries]) => ({ ...leaf, meaning, value: Object.fromEntries(entries) }));
}

/** Without the differences that only come from how a value is written or planned. */
export function stable(value: unknown): unknown {
  if (Array.isArray(value)) return value.map(stable);
  if (!isRecord(value)) return String(value);
  return sortedUnique(Object.keys(value)).map((key) => [key, stable(value[key])]);
}
