/** What the page gets. Reasons and cells repeat a lot, so each is stored once and referred to by its position. */
export interface ReportData {
  readonly abilities: readonly { readonly name: string; readonly mark: string }[];
  readonly capabilities: readonly string[];
  readonly reasons: readonly string[];
  /** For each ability, its reasons. None: not allowed. */
  readonly cells: readonly (readonly (readonly number[])[])[];
  readonly organizations: readonly ReportOrganization[];
}

export interface ReportOrganization {
  readonly name: string;
  /** `parent` is a position in this list. */
  readonly folders: readonly { readonly name: string; readonly parent?: number; readonly unseen: readonly string[] }[];
  readonly rows: readonly ReportRow[];
  readonly findings: readonly ReportFinding[];
  readonly unseen: readonly string[];
}

export interface ReportRow {
  readonly name: string;
  readonly everywhere: number;
  /** From a folder's position to a cell's. */
  readonly folders: Readonly<Record<number, number>>;
  readonly capabilities: readonly ({ readonly all: boolean; readonly reasons: readonly number[] } | null)[];
  /** It holds a role whose permissions are not known, so an empty cell means nothing. */
  readonly undecided: boolean;
  /** Positions in `reasons`. */
  readonly unseen: readonly number[];
}

export interface ReportFinding {
  readonly severity: string;
  readonly rule: string;
  readonly reason: string;
  readonly holder: string;
  readonly source: string;
  readonly permissions: readonly string[];
  readonly acknowledged?: string;
}
