import { ABILITIES, describeAbilities, type AbilityId } from '../../access/abilities/abilities';
import type { AbilityEffect, Change, Idleness, Named, Step } from '../../access/compare/change';
import { ORG_ROLES } from '../../catalog/names';
import { basicRoleOf, principalKind, principalName, principalNoun, type PrincipalKey } from '../../model/principal';
import { groupBy, indexBy } from '../../support/collections';
import { unreachable } from '../../support/errors';
import { count, listOf } from '../../support/words';
import { describeFlow } from './flow-sentence';
import { describeLabelRule } from './label-rule-sentence';
import { name, phraseList, type Part, type Phrase } from './phrase';
import { CAVEATS, type Wording } from './wording';

const MOST_STATEMENTS = 2;
const MOST_MERGED_STATEMENTS = 6;
const MOST_SOURCES = 3;
const MOST_ACTORS = 6;

/** A change in words, in parts, so that like changes can share a line: `gets Edit on`, `folder Risk`, `: can edit …`. */
export interface Sentence {
  readonly lead: Phrase;
  readonly object?: Named;
  /** What it brings, in words that hold for any object. */
  readonly tail: Phrase;
  /** What it brings, in words that name things. A line for several changes leaves it out. */
  readonly detail: Phrase;
}

export function describeNamed({ noun, name: own }: Named): Phrase {
  return [`${noun} `, name(own)];
}

export function describeHolder(key: PrincipalKey): Phrase {
  const role = basicRoleOf(key);
  if (role) return [`every ${role}`];
  return [`${principalKind(key) === 'group' ? 'group' : principalNoun(key)} `, name(principalName(key))];
}

export function sentenceOf(change: Change, wording: Wording): Sentence {
  const { lead, object, tail = [], detail = [] } = partsOf(change, wording);
  const idle = change.idleness ? idlenessOf(change.idleness, change.step) : [];
  return { lead, object, tail: [...tail, ...idle], detail };
}

export function caveatsOf({ caveats }: Pick<Change, 'caveats'>): Phrase {
  return caveats.length > 0 ? [` (${caveats.map((caveat) => CAVEATS[caveat]).join('; ')})`] : [];
}

export function describeActors(actors: readonly PrincipalKey[]): Phrase {
  if (actors.length === 0) return [];
  return ['. Whoever can act as the account gains the same: ', ...phraseList(actors.map(describeHolder), MOST_ACTORS)];
}

/** What several roles allow, on one line. The riskiest of each comes before the second of any. */
export function mergedEffects(changes: readonly Change[], wording: Wording): Phrase {
  const [first] = changes;
  if (first?.step.kind !== 'assignment' || first.direction !== 'widens') return [];
  const ranked = changes.flatMap(({ statements }) => statements.map((statement, rank) => ({ statement, rank })));
  const ordered = ranked.sort((a, b) => a.rank - b.rank).map(({ statement }) => statement);
  const statements = [...indexBy(ordered, ({ text }) => text).values()];
  const merged = { ...first, statements, abilities: changes.flatMap(({ abilities }) => abilities) };
  const most = Math.min(MOST_MERGED_STATEMENTS, MOST_STATEMENTS * changes.length);
  return statements.length > 0 ? [`: ${wording.can} `, ...statementsOf(merged, most), ...unlockedBy(merged)] : [];
}

function partsOf(change: Change, wording: Wording): Partial<Sentence> & Pick<Sentence, 'lead'> {
  const { step, direction, principals } = change;
  const isGain = direction === 'widens';
  const verb = (...words: string[]): Part => ({ verb: words.join(' ') });
  const can = `${isGain ? wording.can : wording.cannot} `;
  const effects = change.statements.length > 0 ? [`: ${can}`, ...statementsOf(change), ...unlockedBy(change)] : [];
  switch (step.kind) {
    case 'assignment':
      return {
        lead: [verb(step.isGiven ? wording.gets : wording.loses, '')],
        object: step.role,
        detail: isGain ? effects : [],
      };
    case 'role edit': {
      if (principals.length === 0) return { lead: [step.role.isNew ? 'makes ' : 'edits '], object: step.role };
      if (direction === 'none') return { lead: [verb('holds the edited ')], object: step.role };
      const through = step.role.noun === 'role' ? [', through ', ...describeNamed(step.role)] : [];
      return { lead: [can, ...statementsOf(change), ...through], detail: unlockedBy(change) };
    }
    case 'grant': {
      const { from, to, resource } = step;
      const level = (text = ''): Part => (/^[A-Za-z]+$/.test(text) ? text : name(text));
      const lead =
        from && to
          ? wording.exchanges(level(from), level(to))
          : [verb(to ? wording.gets : wording.loses, ''), level(to ?? from)];
      return { lead: [...lead, ' on '], object: resource, tail: isGain ? abilitiesOf(change.abilities, wording) : [] };
    }
    case 'membership': {
      const { from, to, team } = step;
      const asAdmin = verb(to === 'Admin' ? wording.becomes : wording.ceases, 'admin of ');
      const lead = to === 'Admin' || (from && to) ? asAdmin : verb(to ? wording.joins : wording.leaves, '');
      return { lead: [lead], object: team, detail: broughtBy(change) };
    }
    case 'basic role': {
      const { from, to } = step;
      const lead =
        from && to
          ? wording.exchanges(from, to)
          : [verb(to ? wording.gets : wording.loses, `basic role ${to ?? from}`)];
      // An edited lower role can have what a higher one lacks.
      const isRise = ORG_ROLES.indexOf(to ?? 'None') > ORG_ROLES.indexOf(from ?? 'None');
      return { lead, detail: isRise === isGain ? [] : effects };
    }
    case 'server admin':
      return { lead: [verb(step.isGiven ? wording.becomes : wording.ceases, 'Grafana Admin')] };
    case 'account':
      return { lead: [verb('is', step.becomes)], detail: broughtBy(change) };
    case 'sign-in': {
      const { formerName = principalName(principals[0] ?? 'user:') } = step;
      const what = `a new ${listOf(step.attributes)}`;
      const isSame = `user:${formerName}` === principals[0];
      const lead = isSame
        ? [verb('gets', what)]
        : [verb('takes over the account of '), name(formerName), `, with ${what}`];
      return { lead, detail: change.through.length > 0 ? ['. Whoever signs in so has ', ...sourcesOf(change)] : [] };
    }
    case 'move': {
      const place = (folder: Named | null): Phrase => (folder ? describeNamed(folder) : ['the top level']);
      const route = [...(step.from === undefined ? [] : [' from ', ...place(step.from)]), ' to ', ...place(step.to)];
      const unseen = direction === 'narrows' ? [', away from grants that are not known'] : [];
      if (principals.length === 0) return { lead: ['moves '], object: step.what, tail: [...route, ...unseen] };
      const tail = [`, which ${step.from === undefined ? 'may move' : wording.moves}`, ...route];
      return { lead: [verb(isGain ? wording.gains : wording.loses, '')], object: step.what, tail };
    }
    case 'rename': {
      const tail = [principals.length > 0 ? ', which was called ' : ' from ', name(step.formerName)];
      const lead = principals.length > 0 ? verb(isGain ? wording.gains : wording.loses, '') : 'renames ';
      return { lead: [lead], object: step.what, tail };
    }
    case 'label rule':
      return { ...describeLabelRule(step, change), object: step.resource };
    case 'token': {
      if (principals.length === 0) return { lead: ['rotates '], object: { noun: 'token', name: change.address ?? '' } };
      const lead = [verb('gets', TOKENS[step.is]), step.expires || !isGain ? '' : ', which never expires'];
      return { lead, detail: change.through.length > 0 ? ['. Whoever has it has ', ...sourcesOf(change)] : [] };
    }
    case 'data flow':
      return { lead: describeFlow(step) };
    case 'closed list':
      return { lead: ['sets all grants on '], object: step.resource, tail: [': anyone with another grant loses that'] };
    case 'default grants':
      return {
        lead: ['will lose the default grants on '],
        object: step.resource,
        tail: [', once remove-default-grants has run'],
      };
    case 'stack move': {
      const blocks = phraseList(
        step.addresses.map((address) => [name(address)]),
        MOST_SOURCES,
      );
      const route = [' from ', name(step.from), ' to ', name(step.to)];
      const advice = '). Move their state too, or Terraform destroys them and what they hold, and makes them anew';
      return { lead: [`moves ${count(step.addresses.length, 'block')}`, ...route, ' (', ...blocks, advice] };
    }
    case 'deletion': {
      const contents = DELETED_WITH.get(step.what.noun) ?? 'grants';
      const [lead, tail] = step.isMadeAgain
        ? ['replaces ', `, dropping its ${contents}`]
        : ['deletes ', `, with its ${contents}`];
      return { lead: [lead], object: step.what, tail: [tail] };
    }
    case 'revocation':
      return {
        lead: [step.attributes ? `cuts back ${listOf(step.attributes)} of ` : 'deletes '],
        object: { noun: 'resource', name: step.block },
      };
    case 'deferred lookup': {
      const tail = [
        ': it stays as it is, unless ',
        name(step.lookup),
        ' used to look for another name than ',
        name(step.name),
      ];
      return { lead: ['a deferred lookup feeds '], object: { noun: 'resource', name: step.block }, tail };
    }
    case 'other':
      return { lead: [can, ...statementsOf(change)] };
    default:
      return unreachable(step);
  }
}

const TOKENS = {
  first: 'a first token',
  further: 'a further token',
  'longer-lived': 'a token that may live longer than the one it replaces',
  rotated: 'a new token in place of an old one',
} as const;

const DELETED_WITH = new Map([
  ['team', 'members and grants'],
  ['user', 'teams and grants'],
  ['service account', 'tokens and grants'],
  ['role', 'assignments'],
  ['organization', 'users and all that it holds'],
]);

function statementsOf({ statements }: Change, most = MOST_STATEMENTS): Phrase {
  return phraseList(
    statements.map(({ text }) => [{ prose: text }]),
    most,
    '; ',
    statements.length > most + 1 ? '; and ' : '; ',
  );
}

function sourcesOf({ through }: Change): Phrase {
  return phraseList(
    through.map((label) => [{ prose: label }]),
    MOST_SOURCES,
  );
}

function broughtBy(change: Change): Phrase {
  if (change.through.length === 0) return [];
  return [', and so ', { verb: change.direction === 'widens' ? 'has ' : 'lacks ' }, ...sourcesOf(change)];
}

/** `edit dashboards and alert rules, and silence alerts`. Editing a thing stands for viewing it too. */
function abilityWords(effects: readonly AbilityEffect[]): string {
  const ids = new Set(effects.map(({ ability }) => ability));
  const byObject = groupBy(
    ABILITIES.filter(({ id }) => ids.has(id)),
    ({ object }) => object,
  );
  return describeAbilities([...byObject.values()].flatMap((same) => same.slice(-1)));
}

/** Provisioning is only another way to edit rules, and a rule is shown with its alerts. */
const IMPLIED_BY: Partial<Record<AbilityId, AbilityId>> = {
  'provision-rules': 'edit-rules',
  'see-alerts': 'read-rules',
};

function worthSaying(effects: readonly AbilityEffect[]): readonly AbilityEffect[] {
  const ids = new Set<AbilityId | undefined>(effects.map(({ ability }) => ability));
  return effects.filter(({ ability }) => !ids.has(IMPLIED_BY[ability]));
}

function abilitiesOf(all: readonly AbilityEffect[], { can }: Wording): Phrase {
  const effects = worthSaying(all);
  const own = abilityWords(effects.filter(({ withOtherRights }) => !withOtherRights));
  const unlocked = abilityWords(effects.filter(({ withOtherRights }) => withOtherRights));
  const clauses = [own && `${can} ${own}`, unlocked && `with its other rights ${can} ${unlocked} there`].filter(
    Boolean,
  );
  return clauses.length > 0 ? [`: ${clauses.join('; ')}`] : [];
}

/** A role's own permissions are in its statements. These take others too, and so are easy to miss. */
function unlockedBy({ abilities, direction }: Change): Phrase {
  const unlocked =
    direction === 'widens' ? worthSaying(abilities).filter(({ withOtherRights }) => withOtherRights) : [];
  if (unlocked.length === 0) return [];
  const folders = [...groupBy(unlocked, ({ folder }) => folder).keys()].map((folder): Phrase =>
    folder === undefined ? ['every folder'] : ['folder ', name(folder)],
  );
  return [`. With its other rights it can ${abilityWords(unlocked)} in `, ...phraseList(folders, MOST_SOURCES)];
}

function idlenessOf(idleness: Idleness, step: Step): Phrase {
  switch (idleness.because) {
    case 'held': {
      const isTaken = (step.kind === 'assignment' && !step.isGiven) || (step.kind === 'grant' && !step.to);
      const sources = phraseList(
        idleness.through.map((label) => [{ prose: label }]),
        MOST_SOURCES,
      );
      return [`: ${isTaken ? 'still' : 'already'} held through `, ...sources];
    }
    case 'disabled':
      return [': the account is disabled'];
    case 'empty':
      return [': it has no permissions'];
    case 'no holders':
      return [step.kind === 'deletion' ? ': nobody loses anything by that' : ': nobody holds it'];
    case 'same access':
      return [': nobody gains or loses by that'];
    default:
      return unreachable(idleness);
  }
}
