import { closest } from '../support/words';
import { PLUGIN_ROLES } from './data/plugin-roles';

/** Shorter ids, such as "irm", "slo" and "k8s", are all within two letters of some other plugin's. */
const SHORTEST_COMPARED = 6;

const partsOf = (name: string): string[] => /^plugins:([^:]+):(.+)$/.exec(name)?.slice(1) ?? [];
const coreOf = (plugin: string): string => plugin.toLowerCase().replace(/^grafana-|-app$/g, '');
const lettersOf = (text: string): string => [...text].sort().join('');

/** The listed plugin role that an unlisted one most likely misspells. Each part is compared alone, as the rest is alike. */
export function misspeltPluginRole(name: string): string | undefined {
  const [plugin, role] = partsOf(name);
  if (plugin === undefined || role === undefined || PLUGIN_ROLES.has(name)) return undefined;
  const meant = listedPlugin(plugin);
  const roles = [...PLUGIN_ROLES].flatMap(([listed, data]) => (data.plugin === meant ? partsOf(listed).slice(1) : []));
  const match = closest(role, roles);
  return match && `plugins:${meant}:${match}`;
}

function listedPlugin(plugin: string): string | undefined {
  const byCore = new Map([...PLUGIN_ROLES.values()].map((data) => [coreOf(data.plugin), data.plugin]));
  const core = coreOf(plugin);
  const cores = [...byCore.keys()];
  const match =
    core.length < SHORTEST_COMPARED
      ? cores.find((listed) => lettersOf(listed) === lettersOf(core))
      : closest(core, cores);
  return match && byCore.get(match);
}
