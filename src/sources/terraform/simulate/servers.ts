import type { InstanceManifest } from '../../../model/manifest';
import { serverKey } from '../../../model/merge';
import { getOrAdd } from '../../../support/collections';
import { digest } from '../../../support/digest';
import { hasUnknown } from '../../../support/unknown';
import type { Side } from '../comparison/planned-block';
import { PRINCIPAL_ID, ProviderGroups, SERVER_SETTINGS } from '../comparison/servers';
import type { Output } from '../output/output';
import type { Stack } from '../output/stack';
import { text, type Values } from '../syntax/block';

/** Where one provider configuration deploys to. */
export interface Destination {
  /** The same for all that reach one Grafana. */
  readonly server: string;
  /** For people. */
  readonly name: string;
  readonly defaultOrgId: number;
  readonly hasUrl: boolean;
  /** Only where the configuration is that of a `GrafanaInstance`. */
  readonly manifest?: InstanceManifest;
}

/** The destination of every provider configuration of both outputs. */
export class Destinations {
  private readonly sides: Record<Side, Map<string, Destination>>;
  /** Asked several times for every block. */
  private readonly found: Record<Side, Map<Stack, Map<string, Destination>>> = { before: new Map(), after: new Map() };

  constructor(outputs: Readonly<Record<Side, Output>>) {
    const before = destinationsIn(outputs.before);
    const after = destinationsIn(outputs.after);
    const renamed = new Map<string, string>();
    for (const [key, is] of after) {
      const was = before.get(key);
      if (!was) continue;
      // Without two URLs to tell them apart it is one server. The change of its provider block is reviewed by itself.
      if (!was.hasUrl) renamed.set(was.server, is.server);
      else if (!is.hasUrl) after.set(key, { ...is, server: was.server });
      // Which organization the credentials belong to is only a statement, so an edit of it is not believed.
      after.set(key, { ...(after.get(key) ?? is), defaultOrgId: was.defaultOrgId });
    }
    for (const [key, was] of before) before.set(key, { ...was, server: renamed.get(was.server) ?? was.server });
    this.sides = { before, after };
  }

  of(side: Side, stack: Stack, provider: string): Destination {
    const ofStack = getOrAdd(this.found[side], stack, () => new Map<string, Destination>());
    return getOrAdd(ofStack, provider, () => {
      const name = `${stack.name}/provider ${provider}`;
      return (
        this.sides[side].get(`${stack.name}\0${provider}`) ?? { server: name, name, defaultOrgId: 1, hasUrl: false }
      );
    });
  }

  all(side: Side): { stack: string; provider: string; destination: Destination }[] {
    return [...this.sides[side]].map(([key, destination]) => {
      const [stack = '', provider = ''] = key.split('\0');
      return { stack, provider, destination };
    });
  }
}

function destinationsIn(output: Output): Map<string, Destination> {
  return new Map(
    output.stacks.flatMap((stack) =>
      destinationsOf(stack, output).map(([provider, destination]) => [`${stack.name}\0${provider}`, destination]),
    ),
  );
}

function destinationsOf(stack: Stack, output: Output): [string, Destination][] {
  const instances = stack.file.manifest?.instances ?? [];
  const manifestOf = (provider: string): InstanceManifest | undefined =>
    instances.find((each) => each.provider === provider);
  const settingsOf = (provider: string): Values =>
    Object.fromEntries(
      SERVER_SETTINGS.map((name) => [name, output.evaluate(stack.providers.get(provider)?.[name], stack)]),
    );
  const providers = new Set([
    ...instances.map(({ provider }) => provider),
    ...stack.grafanaBlocks.map((address) => stack.providerOf(address)),
  ]);
  const groups = new ProviderGroups();
  for (const provider of providers)
    groups.add(provider, JSON.stringify([settingsOf(provider), manifestOf(provider)?.defaultOrgId ?? 1]));
  for (const address of groups.leaders().length > 1 ? stack.grafanaBlocks : []) {
    for (const [, source = ''] of JSON.stringify(stack.definition(address)).matchAll(PRINCIPAL_ID))
      if (stack.definition(source) !== undefined) groups.join(stack.providerOf(address), stack.providerOf(source));
  }
  return [...providers].map((provider) => {
    const leader = groups.leaderOf(provider);
    const manifest = manifestOf(leader);
    const { url: given, ...credentials } = settingsOf(leader);
    const url = text(given);
    const hasUrl = url !== undefined && !hasUnknown(url) && URL.canParse(url);
    // Other credentials may belong to another organization, and only a manifest says which.
    const isOurs = manifest !== undefined || Object.values(credentials).every((value) => value === undefined);
    const server = hasUrl
      ? `${serverKey({ url, name: url })} ${isOurs ? '' : digest(credentials)}`
      : `${stack.name} ${digest([url, credentials])}`;
    const name = `${stack.name}/${manifest?.name ?? `provider ${leader}`}`;
    const defaultOrgId = (manifestOf(provider) ?? manifest)?.defaultOrgId ?? 1;
    return [provider, { server, name, defaultOrgId, hasUrl, manifest: manifestOf(provider) }];
  });
}
