/** What `grafana-rbac init --format json` prints. */
export interface InitOutput {
  /** The project's directory, as it was given. */
  readonly directory: string;
  /** The files that were written, relative to `directory`. */
  readonly files: readonly string[];
  /** The shell commands to run next, in order. */
  readonly next: readonly string[];
}

/** What `grafana-rbac import --format json` prints. */
export interface ImportOutput {
  /** A whole cdktf app in TypeScript. */
  readonly code: string;
  /**
   * What needs a look, each at a `file:line` or an object on the server. `unchecked`: it is in the code, although a check
   * would refuse it. `referenced`: the code refers to it, and does not own it. `left-out`: it is not in the code.
   * `advice`: an assumption, or something to do before a deploy.
   */
  readonly notes: readonly {
    readonly kind: 'unchecked' | 'referenced' | 'left-out' | 'advice';
    readonly place: string;
    readonly message: string;
  }[];
}

/** What `grafana-rbac remove-default-grants --format json` prints. */
export interface RemoveDefaultGrantsOutput {
  /** Whether `--apply` was given. */
  readonly applied: boolean;
  /** Whether every resource exists, and no default grant is left. */
  readonly settled: boolean;
  /**
   * The contact points and policy trees whose default grants the code calls removed, with the grants that each had at
   * the start. The state `unknown` means that a removal was sent, and not read back.
   */
  readonly resources: readonly {
    readonly orgId: number;
    readonly kind: 'contact point' | 'policy tree';
    readonly uid: string;
    readonly name: string;
    readonly exists: boolean;
    readonly grants: readonly {
      readonly role: 'Viewer' | 'Editor';
      readonly level: string;
      readonly state: 'left' | 'removed' | 'unknown';
    }[];
  }[];
}
