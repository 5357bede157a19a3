import type { OrganizationFacts } from '../../access/server/facts';
import { Catalog, type Target } from '../../catalog/catalog';
import type { EditableBasicRole } from '../../catalog/names';
import type { EditRecord } from '../../model/edit-record';
import type { AccessModel, BasicRoleEdit, Role } from '../../model/model';
import type { Variable } from './code';
import { Names } from './names';
import { Vocabulary } from './vocabulary';

export interface Note {
  /**
   * `unchecked`: in the code as it is, although a check would refuse it. `referenced`: the code refers to it, but
   * does not own it. `left-out`: not in the code. `advice`: an assumption, or something to do before a deploy.
   */
  readonly kind: 'unchecked' | 'referenced' | 'left-out' | 'advice';
  /** `file:line`, or the object on the server. */
  readonly place: string;
  readonly message: string;
}

/** How a file wrote a role. */
export interface FileOrigin {
  readonly copiedFrom: readonly string[];
  /** By permission key. */
  readonly places: ReadonlyMap<string, string>;
}

export interface WriteOptions {
  /** The catalog that the code will use, with the path that names it. By default the built-in one. */
  readonly catalog?: { readonly path: string; readonly target: Target };
  readonly editRecords?: ReadonlyMap<EditableBasicRole, EditRecord>;
  /** By organization id. */
  readonly details?: ReadonlyMap<number, OrganizationFacts>;
  readonly origins?: ReadonlyMap<Role | BasicRoleEdit, FileOrigin>;
  /** The reader's own, to be listed with the others. */
  readonly notes?: readonly Note[];
}

const LABELS: Record<Note['kind'], string> = {
  unchecked: 'Kept unchecked',
  referenced: 'Not owned',
  'left-out': 'Not carried over',
  advice: 'Note',
};

export function describeNote({ kind, place, message }: Note): string {
  return `${LABELS[kind]} (${place}): ${message}`;
}

/** What the writers of all sections share. */
export class ImportContext {
  readonly names = new Names();
  readonly notes: Note[] = [];
  readonly grafana: Variable = { name: 'grafana', lookup: [], shared: true };
  /** The model as synthesis will see it, that is, with the catalog of the code. For the model's checks. */
  readonly model: AccessModel;
  readonly catalog: Catalog;
  readonly vocabulary: Vocabulary;
  /** Otherwise the model lists only what its source mentions. */
  readonly isLive: boolean;

  constructor(
    readonly source: AccessModel,
    readonly options: WriteOptions,
  ) {
    const { version, edition, anonymous } = source.target;
    this.model = { ...source, target: { ...(options.catalog?.target ?? { version, edition }), anonymous } };
    this.catalog = Catalog.of(this.model.target);
    this.vocabulary = new Vocabulary(this.grafana, this.catalog, this.names);
    this.isLive = source.source === 'live';
  }

  /** Records a note, and returns it as a comment. */
  note(kind: Note['kind'], place: string, message: string): string {
    this.notes.push({ kind, place, message });
    return describeNote({ kind, place, message });
  }
}
