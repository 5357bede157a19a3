// The form of the table that says what each attribute of the provider means for access. It lists what is understood,
// never what is dangerous: a type or an attribute that it lacks is not understood.

/** The reasons for which a change gives nobody anything. */
export const HARMLESS_RULES = {
  label: 'Names and descriptions give no access.',
  computed: 'The provider fills these in.',
  setting: 'These settings give no access.',
  content: 'What a dashboard, rule or notification says does not decide who may see it.',
  timing: 'These decide when something is sent, and not to whom.',
  connection: 'These settings of a connection do not decide where it leads.',
  secret: 'A new secret goes where the old one went.',
  'other-product': "These configure another product, not Grafana's roles and permissions.",
  terraform: 'These only steer Terraform or the provider.',
  'let-go': 'Terraform stops managing these, and leaves them in Grafana.',
  'unrelated-module': 'These modules are given no Grafana provider or value.',
} as const;

export type HarmlessRule = keyof typeof HARMLESS_RULES;

/** It decides who holds what. `read`: a reader turns it into changes. `unread`: none does, so it is not understood. */
const HOLDING = ['read', 'unread'] as const;

/**
 * It decides where data goes. A review shows the host of a `url`, each address of `mail`, a `recipient` as it is, and
 * nothing of what is `hidden`. A `script` leads to each URL in it, and a `link` to its host once it has a template that
 * fills in data. `flow` is for what has a reader of its own in `flows`, such as a route's matchers.
 */
const DESTINATIONS = ['url', 'mail', 'recipient', 'hidden', 'script', 'link', 'flow'] as const;

export type Destination = (typeof DESTINATIONS)[number];
export type Meaning = (typeof HOLDING)[number] | Destination | HarmlessRule;

export function isDestination(meaning: Meaning | undefined): meaning is Destination {
  return DESTINATIONS.some((each) => each === meaning);
}

export function isHarmless(meaning: Meaning | undefined): meaning is HarmlessRule {
  return meaning !== undefined && Object.hasOwn(HARMLESS_RULES, meaning);
}

/** The rows of a type's attributes, or of those of a block inside it. */
export interface BlockRules {
  readonly meanings: ReadonlyMap<string, Meaning>;
  readonly blocks: ReadonlyMap<string, BlockRules>;
  /** For a type of another product: the meaning of all other attributes. */
  readonly otherwise?: HarmlessRule;
}

export type Test = (before: unknown, after: unknown) => boolean;

export interface TypeRules extends BlockRules {
  /**
   * What it means when one is made or destroyed. `read`: a reader says. `harmless`: nothing, but for where it sends
   * data. `credential`: making one is not understood, and destroying one only takes access away.
   */
  readonly existence: 'read' | 'harmless' | 'credential' | 'unclear';
  /** Attributes whose change takes access away when the test passes. */
  readonly narrowsIf?: Readonly<Record<string, Test>>;
  /** Attributes whose change is not understood when the test passes. */
  readonly unreadIf?: Readonly<Record<string, Test>>;
}

/** Names, with a space between them. */
type Names = string;

export interface Row extends Partial<Record<Meaning, Names>> {
  readonly blocks?: Readonly<Record<Names, Row>>;
  /** The name under which the block holds others like itself. */
  readonly nests?: string;
  readonly otherwise?: HarmlessRule;
}

type TypeRow = Row & Pick<TypeRules, 'narrowsIf' | 'unreadIf'>;

const MEANINGS = [...HOLDING, ...DESTINATIONS, ...(Object.keys(HARMLESS_RULES) as HarmlessRule[])];
const EVERY_TYPE: Row = { computed: 'id', terraform: 'depends_on lifecycle provider' };

const split = (names: Names = ''): string[] => names.split(/\s+/).filter(Boolean);

/** Several rows as one. */
export function joined(...rows: Row[]): Row {
  const names = MEANINGS.map((meaning) => [meaning, rows.map((row) => row[meaning] ?? '').join(' ')] as const);
  const blocks = Object.fromEntries(rows.flatMap((row) => Object.entries(row.blocks ?? {})));
  return { ...rows.at(-1), ...Object.fromEntries(names), blocks };
}

function blockRules(row: Row, otherwise = row.otherwise): BlockRules {
  const meanings = new Map(MEANINGS.flatMap((meaning) => split(row[meaning]).map((name) => [name, meaning] as const)));
  const blocks = new Map(byName(row.blocks ?? {}, (inner) => blockRules(inner, otherwise)));
  const rules = { meanings, blocks, otherwise };
  if (row.nests) blocks.set(row.nests, rules);
  return rules;
}

function byName<From, To>(table: Readonly<Record<Names, From>>, convert: (row: From) => To): [string, To][] {
  return Object.entries(table).flatMap(([names, row]) => {
    const converted = convert(row);
    return split(names).map((name): [string, To] => [name, converted]);
  });
}

export function typeRules(existence: TypeRules['existence'], row: TypeRow): TypeRules {
  return { ...blockRules(joined(EVERY_TYPE, row)), existence, narrowsIf: row.narrowsIf, unreadIf: row.unreadIf };
}

/** The keys are types without their `grafana_`. */
export function types(
  existence: TypeRules['existence'],
  table: Readonly<Record<Names, TypeRow>>,
): [string, TypeRules][] {
  return byName(table, (row) => typeRules(existence, row)).map(([name, rules]) => [`grafana_${name}`, rules]);
}

/** What every App Platform resource has. */
export function appPlatform(spec: Row, metadata: Row = { read: 'uid folder_uid' }): Row {
  return {
    // The reader of synthesized output gives every block an org_id.
    computed: 'org_id',
    blocks: {
      metadata: joined({ computed: 'annotations url uuid version' }, metadata),
      options: { terraform: 'allow_ui_updates manager_identity overwrite' },
      spec,
    },
  };
}
