import type { ResourceKind } from '../../catalog/resource-kinds';
import { NEWEST_RELEASE } from '../../catalog/version';
import type { AccessModel } from '../../model/model';
import { describePrincipal, principalKind, type PrincipalKey } from '../../model/principal';
import { showUnknown } from '../../support/unknown';
import { capitalized, listOf, quote, someOf } from '../../support/words';

type Source = AccessModel['source'];
type Keys = readonly PrincipalKey[];

const SOURCES = {
  code: 'the code',
  plan: 'the plan',
  state: 'the state',
  live: 'the server',
  provisioning: 'the files',
};
const PULL = 'Give the instance a "catalog" from "grafana-rbac pull".';
const who = describePrincipal;
const whoAll = (keys: Keys): string => someOf(keys.map(who));
const either = (items: readonly string[]): string => listOf(items, Infinity, 'or');

/** Every reason for doubt, and its sentence. A `name` is a resource in words, such as `folder Cards`. */
// prettier-ignore
const SENTENCES = {
  // The source as a whole
  'said by source': (sentence: string) => sentence,
  'not understood': (addresses: readonly string[]) => `The effect of ${someOf(addresses)} on access is not understood.`,
  'access from elsewhere': (source: Source) =>
    `This is what ${SOURCES[source]} ${source === 'state' ? 'holds' : 'states'}. For access given in other ways, ask the server with --live.`,

  // The catalog
  'outdated catalog': (version: string) => `${version} is newer than the built-in roles of ${NEWEST_RELEASE}. ${PULL}`,
  'approximate catalog': (version: string) =>
    `The built-in roles of ${version} are approximate. "grafana-rbac pull" makes them exact.`,
  'missing basic role': (role: string) =>
    `The pulled catalog lacks the basic role ${role}, so what it allows is not known. Write the file again with "grafana-rbac pull".`,
  'unlisted default': (reason: string) => `${reason} ${PULL}`,
  'changed near version': (role: string, action: string, version: string) =>
    `Whether ${role} has ${action} changed in or near ${version}. ${PULL}`,
  'plugin version': (role: string) =>
    `The permissions of ${role} are as published, and the server's version of the plugin may differ. ${PULL}`,
  'stock basic role': (role: string, version: string) => `The ${role} is taken to be that of ${version}, with no edits from elsewhere.`,
  'plugin levels': () => 'A plugin may add its own actions to the levels of a folder.',

  // Principals
  'unknown role': (role: string, holder: PrincipalKey) => `The permissions of ${role}, which ${who(holder)} holds, are not known.`,
  'unnamed principal': (key: PrincipalKey, action?: string) =>
    `${who(key)}${action ? ` has ${action}, and who that is` : ' may be one of the others: who it is'} cannot be told from here.`,
  'unmanaged principal': (key: PrincipalKey, source: Source) =>
    `${who(key)} is not managed by ${SOURCES[source]}, and may hold other roles.`,
  'unknown basic role': (key: PrincipalKey, roles: readonly string[] = [], action?: string) =>
    `The basic role of ${who(key)} is not known, and ${action ? `${either(roles)} would allow ${action}` : 'adds to this'}.`,
  'unknown members': (groups: Keys, action?: string) =>
    `Not all members of ${whoAll(groups)} are known${action ? `, and they have ${action}` : ''}.`,
  'role from sign-in': (key: PrincipalKey, provider: string) =>
    `${who(key)} gets that basic role at the next sign-in with ${provider}, unless another group or setting decides otherwise.`,
  'anonymous as stated': (source: Source) =>
    `Anonymous access is taken to be as ${SOURCES[source]} says in "anonymousRole", and off without it. "grafana-rbac drift" checks that.`,
  'unknown teams': () => 'It may be in teams whose members are not all known.',
  'members have basic roles': () => "A team's members also have their own basic role.",
  'with basic role': (key: PrincipalKey, roles: readonly string[]) =>
    `${['team', 'group'].includes(principalKind(key)) ? 'anybody in ' : ''}${who(key)} can, if their basic role is ${either(roles)}.`,

  // Resources
  'unknown scope': (source: string, action: string, held: string, asked: string, isByName: boolean) =>
    `${source} has ${action} on ${held}, which may turn out to cover ${asked}.${isByName ? ' Refer to data sources with fromUid() to tell them apart.' : ''}`,
  'label rules': (name: string) =>
    `Label rules confine some teams on ${name}, and anybody else with Query sees all of it. Grafana enforces them in closed code, so that is not proven.`,
  'unknown uid': (kind: ResourceKind) =>
    `Its uid is not known until apply. It may turn out to be another ${kind}, and share its rights.`,
  'others with unknown uid': (names: readonly string[]) =>
    `Once its uid is known, ${listOf(names, 5, 'or')} may turn out to be this one. The rights on it then count here.`,
  'unresolved scope': (scope: string) => `What ${scope} names is not known. Ask by uid.`,
  'unmentioned resource': (kind: ResourceKind, uid: string, source: Source, suggestion = '') =>
    `${SOURCES[source]} mentions no ${kind} ${quote(uid)}.${suggestion || ' Refer to it with fromUid() to ask about it.'}`,
  'unlisted resources': (kind: ResourceKind) => `There may be a ${kind} that is not listed here, with grants of its own.`,
  'unknown folder': (name: string) => `The folder of ${name} and its own grants are not known. Ask about its folder.`,
  'unknown parent': (name: string) =>
    `The folders above ${name} are not known, and their grants reach it.`,
  'unread grants': (name: string) => `Grants on ${name} itself are not read.`,
  'other grants': (name: string, source: Source) => `There may be grants on ${name} outside ${SOURCES[source]}.`,
  'grants anywhere': (kinds: string, action: string, source: Source) =>
    `A grant on a ${kinds} outside ${SOURCES[source]} would also give ${action}.`,
  'default on each new': (role: string, level: string, kind: ResourceKind) => `Grafana grants ${role} ${level} on each new ${kind}.`,
  'assumed defaults': (name: string) => `${name} is not private, so it is taken to have Grafana's default grants.`,
  'unread defaults': (name: string) => `Grants on ${name} are not read, so it is taken to have Grafana's default ones.`,
  'defaults called removed': (names: readonly string[]) =>
    `The code says that the default grants on ${someOf(names)} are removed, and that is believed. "grafana-rbac drift" checks it.`,
  'rests on defaults': () => "It rests on Grafana's default grants, which somebody may have changed.",

  // Isolation
  'earlier grants': (name: string) => `${name} may have grants that the code does not make. Write private: true on it.`,
  'unplaced above': (name: string): string => `${SENTENCES['unknown parent'](name)} Give it a "parent", or parent: null.`,
  'unplaced inside': (name: string) => `Others reach ${name}, which may lie inside this one. Give it a "parent", or parent: null.`,
  'several teams': (holders: Keys, does: string) =>
    `Somebody who has the rights of ${whoAll(holders)} together can ${does}, and who is in which team is not known.`,
  'conditional reach': (key: PrincipalKey, does: string, actions: readonly string[], condition: string, fix: string) =>
    `${who(key)} can ${does}, through ${listOf(actions)}, if ${condition}. ${fix}`,
  'unknown action': (keys: Keys, action: string, options: string) =>
    `What ${action} does to alerting is not known, and ${whoAll(keys)} may use it. If it does nothing there, write ` +
    `grafana.declareAction(${quote(action)}, ${options}). Otherwise list the areas that it opens.`,
  'no contact point': (role: PrincipalKey) =>
    `The code names no contact point, and ${who(role)} can edit each by its default grant. Give those that its rules ` +
    "use to its role, as ContactPoint.fromName(grafana, name, { defaultGrants: 'removed' }).",
  'may silence': (key: PrincipalKey, action: string) =>
    `${who(key)} has ${action}, and so can silence it as soon as it can read any folder's silences.`,
  'may move rules': (key: PrincipalKey) =>
    `${who(key)} has alert.rules:delete there. That lets somebody who knows the uid of a rule move it out, even of a folder that they cannot open.`,
  'may become admin': (key: PrincipalKey, action: string, orgId?: number) =>
    `${who(key)} has ${action}${orgId === undefined ? '' : ` in organization ${orgId}`}, and with it may become an Admin.`,
  'may act as admin': (key: PrincipalKey, name: string, isDisabled: boolean) =>
    `${who(key)} can act as ${name}, ${isDisabled ? 'and enable it' : 'whose basic role is not known'}.`,
  'lesser reach': (keys: Keys, does: string, actions: readonly string[], condition?: string) =>
    `${whoAll(keys)} ${condition ? 'could' : 'can'} ${does}, through ${listOf(actions)}${condition ? `, if ${condition}. That is taken not to be so` : ''}.`,
  'part of a reach': (keys: Keys, actions: readonly string[]) =>
    `${whoAll(keys)} may use ${listOf(actions)} on it, which is not enough alone.`,
  'open area': (area: string, keys: Keys, actions: readonly string[]) =>
    `The area ${quote(area)} was not asked about, and is or may be open to ${whoAll(keys)}, through ${listOf(actions)}.`,
  'all count': (kinds: readonly string[]) =>
    `No role names both this folder and a ${either(kinds)}, so all of those count. The proof's options can name them.`,
  'one policy tree': (version: string) =>
    `${version} has one policy tree for all teams, so whoever routes does so for everybody. A rule that names its contact point needs no route.`,
  'grants by hand': (names: readonly string[]) =>
    `A deploy leaves grants that are made by hand on ${someOf(names)}, which is not private.`,
  'undeclared access': (name: string) =>
    `Roles, grants and folders inside ${name} that these constructs do not declare are not known. "grafana-rbac drift" finds them.`,

  // What an audit does not ask
  'general folder': () => 'The General folder is not listed.',
  'rule queries': () => 'Saving an alert rule also takes the right to query its data sources, which is listed apart.',
};

type Code = keyof typeof SENTENCES;

/** A reason why an answer may be wrong. */
export interface Doubt {
  readonly code: Code;
  /** What it is about: the arguments of its sentence. */
  readonly subject: readonly unknown[];
  /** The answer is undecided, and not merely unproven. */
  readonly blocksVerdict: boolean;
}

export function doubt<C extends Code>(code: C, ...subject: Parameters<(typeof SENTENCES)[C]>): Doubt {
  return { code, subject, blocksVerdict: false };
}

export function blocking(given: Doubt): Doubt {
  return { ...given, blocksVerdict: true };
}

export function isUndecided(doubts: readonly Doubt[]): boolean {
  return doubts.some(({ blocksVerdict }) => blocksVerdict);
}

/** A sentence for each, without repeats. Those that block the verdict come first. */
export function sentencesOf(doubts: readonly Doubt[]): string[] {
  const ordered = doubts.toSorted((a, b) => Number(b.blocksVerdict) - Number(a.blocksVerdict));
  const sentences = ordered.map(({ code, subject }) =>
    (SENTENCES[code] as (...subject: unknown[]) => string)(...subject),
  );
  return [...new Set(sentences)].map((sentence) => showUnknown(capitalized(sentence)));
}
