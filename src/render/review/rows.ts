import type { Change, Direction, Named } from '../../access/compare/change';
import type { Review } from '../../access/compare/review';
import { gravestFirst, rankOf, type Risk } from '../../access/risk/findings';
import { principalKind, principalName, principalNoun, type PrincipalKey } from '../../model/principal';
import { groupBy, indexBy, sortedUnique } from '../../support/collections';
import { count } from '../../support/words';
import { inPlural, name, phraseList, plainText, type Phrase } from './phrase';
import {
  caveatsOf,
  describeActors,
  describeHolder,
  describeNamed,
  mergedEffects,
  sentenceOf,
  type Sentence,
} from './sentence';
import type { Wording } from './wording';

const MOST_NAMED = 4;
/** From this many, changes that differ in both holder and object share a line. A grave one keeps its own for longer. */
const FEWEST_PAIRS = { ordinary: 4, grave: 13 };

/** One line of a review, for one change or for several that are alike. */
export interface Row {
  readonly instance: string;
  readonly direction: Direction;
  readonly who: Phrase;
  readonly what: Phrase;
  /** Each rule once, the gravest open one first. */
  readonly findings: readonly Risk[];
  readonly changes: readonly Change[];
}

interface Worded {
  readonly change: Change;
  readonly sentence: Sentence;
  /** All that makes it like another, apart from who and what it is about. */
  readonly pattern: string;
}

type Group = readonly [Worded, ...Worded[]];

export function rowOf(change: Change, wording: Wording): Row {
  return row([worded(change, wording)], wording);
}

/**
 * In the order of the changes. One holder's like changes share a line. So do holders with the same changes, and then
 * many holders that each have the like change to an object of their own.
 */
export function rowsOf(changes: readonly Change[], wording: Wording): Row[] {
  const objectsOf = (group: Group): string =>
    JSON.stringify(
      distinctObjects(group)
        .map((object) => object.name)
        .sort(),
    );
  const kindOf = ([{ change }]: Group): string => change.principals.map(principalKind).join();
  const merged = (groups: Iterable<Group>, keyOf: (group: Group) => string): Group[] =>
    [...groupBy(groups, keyOf).values()].map(joined);
  const byHolder = groupBy(
    changes.map((change) => worded(change, wording)),
    ({ pattern, change }) => `${pattern}\0${change.principals.join()}`,
  );
  const alike = groupBy(byHolder.values(), (group) => {
    const [{ pattern, change, sentence }] = group;
    return [pattern, kindOf(group), change.isNewPrincipal, sentence.object?.isNew, distinctObjects(group).length].join(
      '\0',
    );
  });
  const rows: Row[] = [];
  const rest: Group[] = [];
  for (const groups of alike.values()) {
    const { findings, principals } = groups[0][0].change;
    const isGrave = findings.some(({ severity }) => rankOf(severity) >= rankOf('high'));
    const isMany = new Set(groups.map(objectsOf)).size >= FEWEST_PAIRS[isGrave ? 'grave' : 'ordinary'];
    if (isMany && principals.length === 1) rows.push(pairsRow(joined(groups), distinctObjects(groups[0]).length));
    else for (const group of groups) rest.push(group);
  }
  for (const group of merged(rest, (each) => `${each[0].pattern}\0${objectsOf(each)}`)) rows.push(row(group, wording));
  const positions = new Map(changes.map((change, index) => [change, index]));
  const positionOf = ({ changes: [first] }: Row): number => (first && positions.get(first)) ?? 0;
  return rows.sort((a, b) => positionOf(a) - positionOf(b));
}

function joined([first, ...others]: readonly [Group, ...Group[]]): Group {
  return [...first, ...others.flat()];
}

function worded(change: Change, wording: Wording): Worded {
  const sentence = sentenceOf(change, wording);
  const { instance, direction, caveats, findings } = change;
  const risks = distinctFindings(findings).map(({ rule, acknowledged }) => `${rule} ${acknowledged}`);
  const words = [sentence.lead, sentence.tail].map(plainText);
  return {
    change,
    sentence,
    pattern: [instance, direction, ...words, sentence.object?.noun, ...caveats, ...risks, change.actors?.length].join(
      '\0',
    ),
  };
}

function row(group: Group, wording: Wording): Row {
  const [{ change, sentence }] = group;
  const principals = [...new Set(group.flatMap((each) => each.change.principals))];
  const objects = distinctObjects(group);
  const details = new Set(group.map((each) => plainText(each.sentence.detail)));
  const what = [
    ...sentence.lead,
    ...describeObjects(objects),
    ...sentence.tail,
    ...(details.size === 1
      ? sentence.detail
      : mergedEffects(
          group.map((each) => each.change),
          wording,
        )),
  ];
  return finished(group, describeHolders(principals, change), principals.length > 1 ? inPlural(what) : what);
}

function pairsRow(group: Group, objectsEach: number): Row {
  const [{ change, sentence }] = group;
  const { noun = '', isNew } = sentence.object ?? {};
  const objects = phraseList(
    distinctObjects(group).map((object) => [name(object.name)]),
    MOST_NAMED - 1,
  );
  const what = [
    'each ',
    ...inPlural(sentence.lead),
    `${count(objectsEach, isNew ? `new ${noun}` : noun).replace(/^1 /, 'one ')} (`,
    ...objects,
    ')',
    ...sentence.tail,
  ];
  return finished(group, describeHolders([...new Set(group.flatMap((each) => each.change.principals))], change), what);
}

function finished(group: Group, who: Phrase, what: Phrase): Row {
  const changes = group.map(({ change }) => change);
  const [{ change }] = group;
  const findings = distinctFindings(changes.flatMap((each) => each.findings));
  return {
    instance: change.instance,
    direction: change.direction,
    who,
    what: [
      ...what,
      ...caveatsOf(change),
      ...describeActors(sortedUnique(changes.flatMap(({ actors = [] }) => actors))),
    ],
    findings,
    changes,
  };
}

function distinctObjects(group: Group): Named[] {
  return [
    ...indexBy(
      group.flatMap(({ sentence }) => sentence.object ?? []),
      (object) => object.name,
    ).values(),
  ];
}

function describeObjects(objects: readonly Named[]): Phrase {
  const [first, ...others] = objects;
  if (!first || others.length === 0) return first ? describeNamed(first) : [];
  return named(
    first.noun,
    objects.map((object) => object.name),
  );
}

/** `teams a and b`, or `40 teams (a, b, c and 37 more)`. */
function named(noun: string, names: readonly string[]): Phrase {
  const list = phraseList(
    names.map((each) => [name(each)]),
    MOST_NAMED - 1,
  );
  return names.length > MOST_NAMED ? [`${count(names.length, noun)} (`, ...list, ')'] : [`${noun}s `, ...list];
}

/** Each kind is named by itself, so that forty teams cannot hide one person among them. */
function describeHolders(principals: readonly PrincipalKey[], { members, isNewPrincipal }: Change): Phrase {
  const [only] = principals.length === 1 ? principals : [];
  if (only) return [isNewPrincipal ? 'new ' : '', ...describeHolder(only), describeMembers(members)];
  const kinds = [...groupBy(principals, principalKind)].flatMap(([kind, same]) =>
    same.length === 1 || kind === 'basic' || kind === 'holders' || kind === 'sign-in'
      ? same.map(describeHolder)
      : [named(kind === 'group' ? kind : principalNoun(same[0]), same.map(principalName))],
  );
  return phraseList(kinds, MOST_NAMED + 2);
}

function describeMembers(members: readonly PrincipalKey[] = []): string {
  const groups = members.filter((member) => principalKind(member) === 'group').length;
  const parts = [
    members.length > groups && count(members.length - groups, 'member'),
    groups > 0 && count(groups, 'group'),
  ];
  return members.length > 0 ? ` (${parts.filter(Boolean).join(', ')})` : '';
}

/** Each rule once, however many holders it matched. Findings with different acknowledgements stay apart. */
export function distinctFindings(findings: readonly Risk[]): Risk[] {
  return [...groupBy(findings, ({ rule, acknowledged }) => `${rule} ${acknowledged}`).values()]
    .map(([first]) => first)
    .sort(gravestFirst);
}

export const SIGNS: Readonly<Record<Direction, string>> = { widens: '+', narrows: '-', none: '=', unproven: '?' };

/** One change as one line of plain text. */
export function describeChange(change: Change, wording: Wording): string {
  const { who, what } = rowOf(change, wording);
  return `${plainText(who)} ${plainText(what)}`.trim();
}

/** All that `--accept` lets pass, a sentence each. */
export function acceptedIn({ accepted, acceptedChanges }: Review, wording: Wording): Review['accepted'] {
  const worded = acceptedChanges.map((change) => ({
    instance: change.instance,
    address: change.address,
    text: `${change.address}: ${describeChange(change, wording)}.`,
  }));
  return [...accepted, ...worded];
}
