// What the page gets. Every answer is worked out beforehand: the page only looks things up.
// What repeats is stored once and referred to by its position in a list, and a number's type says in which.

/** In `ReportData.texts`. */
export type TextAt = number;
/** In the lists of the same organization. */
export type PrincipalAt = number;
export type ResourceAt = number;
export type RoleAt = number;
export type SourceAt = number;
export type PathAt = number;
export type RightAt = number;
export type CellAt = number;

export interface ReportData {
  /** When the server was read, in words. Only a live report has it. */
  readonly readAt?: string;
  /** Every action that these versions of Grafana or these roles have. */
  readonly actions: readonly TextAt[];
  readonly kinds: readonly ReportKind[];
  readonly capabilities: readonly string[];
  readonly organizations: readonly ReportOrganization[];
  readonly texts: readonly string[];
}

export interface ReportKind {
  readonly noun: string;
  readonly abilities: readonly ReportAbility[];
}

export interface ReportAbility {
  readonly id: string;
  /** As a heading. */
  readonly name: string;
  /** Added up, these put the strongest holder first. */
  readonly weight: number;
}

export interface ReportOrganization {
  /** Each `id` is for links. It is unique in its list, and the same in the next report. */
  readonly id: string;
  readonly grafana: string;
  readonly principals: readonly ReportPrincipal[];
  readonly resources: readonly ReportResource[];
  readonly roles: readonly ReportRole[];
  readonly sources: readonly ReportSource[];
  readonly paths: readonly ReportPath[];
  readonly rights: readonly ReportRight[];
  /** For each ability of a kind, the right to it. */
  readonly cells: readonly (readonly (RightAt | null)[])[];
  /** A resource that is not in a layer has the cell of the one that it inherits from. */
  readonly layers: readonly Readonly<Record<ResourceAt, CellAt>>[];
  readonly findings: readonly ReportFinding[];
  readonly openFolders: readonly { readonly folder: ResourceAt; readonly openTo: readonly PrincipalAt[] }[];
  readonly largestHolders: readonly {
    readonly principal: PrincipalAt;
    readonly rights: number;
    readonly resources: number;
  }[];
  readonly unseen: readonly TextAt[];
  readonly lesserLimits: readonly TextAt[];
}

export interface ReportPrincipal {
  readonly id: string;
  /** `team payments`. */
  readonly name: string;
  readonly isDisabled?: boolean;
  readonly hasUnseenMembers?: boolean;
  /** Its teams and basic roles. It has their rights too, except those with a `condition`. */
  readonly groups: readonly PrincipalAt[];
  readonly sources: readonly SourceAt[];
  /** In `ReportOrganization.layers`: the rights that are not those of one group alone. */
  readonly layers: readonly number[];
  /** Its own, in the order of `ReportData.capabilities`. */
  readonly capabilities: CellAt;
  /** Those of its sources that may allow anything. */
  readonly undecided: readonly SourceAt[];
  readonly unseen: readonly TextAt[];
}

export interface ReportResource {
  readonly id: string;
  /** In `ReportData.kinds`. */
  readonly kind: number;
  readonly title: string;
  /** Absent for the one of each kind that stands for any other. */
  readonly inheritsFrom?: ResourceAt;
  /** It has no other grants. */
  readonly isPrivate?: boolean;
  readonly unseen: readonly TextAt[];
}

export interface ReportRole {
  readonly id: string;
  readonly name: string;
  /** Only a server's roles have it. */
  readonly description?: string;
  /** Set where it is a basic role, whose holders are on that principal's page. */
  readonly basic?: PrincipalAt;
  /** Each follows "can". Absent: not known. */
  readonly statements?: readonly TextAt[];
  /** The statements of what no ability has a part in. */
  readonly otherRights: readonly TextAt[];
  /** What it allows by itself somewhere: `edit alert rules in a folder`. */
  readonly abilities: readonly TextAt[];
  readonly permissions: readonly (readonly [action: TextAt, scope: TextAt])[];
  readonly unseen: readonly TextAt[];
}

/** A role, a grant or a membership, whoever holds it. */
export interface ReportSource {
  readonly label: string;
  readonly role?: RoleAt;
  readonly resource?: ResourceAt;
  readonly team?: PrincipalAt;
  readonly isAssumed?: boolean;
}

/** `place` is the scope in words, and `resource` is there if the scope names a listed one. */
export type ReportPath = readonly [
  holder: PrincipalAt,
  source: SourceAt,
  actions: readonly TextAt[],
  place: TextAt,
  resource?: ResourceAt,
];

export interface ReportRight {
  readonly paths: readonly PathAt[];
  /** How many more paths there are. */
  readonly omitted?: number;
  readonly isAssumed?: boolean;
  readonly isPartial?: boolean;
  /** `together with basic role Viewer`. */
  readonly condition?: TextAt;
  readonly caveats?: readonly TextAt[];
}

export interface ReportFinding {
  readonly severity: TextAt;
  readonly rule: TextAt;
  readonly reason: TextAt;
  readonly holder: PrincipalAt;
  readonly source: SourceAt;
  readonly permissions: readonly TextAt[];
  /** It is about these, and about all that inherit from them. */
  readonly resources: readonly ResourceAt[];
  readonly acknowledged?: TextAt;
}
