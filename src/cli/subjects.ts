import { OrgAccess } from '../access/engine/org-access';
import { dashboardsIn } from '../model/mentions';
import { resourceKey } from '../model/merge';
import type { AccessModel } from '../model/model';
import { InputError } from '../support/errors';
import { listOf, quote } from '../support/words';

export interface SubjectOptions {
  readonly stack?: string;
  readonly org?: number[];
  readonly live?: boolean;
  readonly allDashboards?: boolean;
  /** The scopes that the question names. A live server is asked for the dashboards among them. */
  readonly scopes?: readonly (string | undefined)[];
  readonly format: 'text' | 'json';
}

/** The organizations that a command answers about: those of the synthesized code, or of the live server. */
export async function subjectsOf(directory: string, options: SubjectOptions): Promise<OrgAccess[]> {
  const { stack, org, live, allDashboards } = options;
  if (allDashboards && !live)
    throw new InputError('--all-dashboards is for a live server. Add --live, or leave it out.');
  const models = live
    ? [await liveModel(options)]
    : (await import('../sources/terraform/output/synthesized.js')).readSynthesized(directory, { stack });
  const all = models.flatMap((model) => OrgAccess.all(model));
  const absent = org?.find((id) => !all.some(({ orgId }) => orgId === id));
  if (absent !== undefined) {
    throw new InputError(
      `The code has no organization ${absent}. It has ${listOf([...new Set(all.map(({ orgId }) => String(orgId)))])}.`,
    );
  }
  return all.filter(({ orgId }) => !org || org.includes(orgId));
}

async function liveModel({ org, allDashboards, scopes = [] }: SubjectOptions): Promise<AccessModel> {
  const dashboards = dashboardsIn(scopes);
  const { model, facts } = await (await import('./live.js')).readLiveEstate({ orgIds: org, allDashboards, dashboards });
  for (const uid of dashboards) {
    const key = resourceKey({ kind: 'dashboard', uid });
    if ([...facts.values()].every(({ absent }) => absent.has(key)))
      model.unseen.push(`Grafana has no dashboard ${quote(uid)}.`);
  }
  return model;
}

/** Those that a question makes sense for. If it does for none, the first one's reason is thrown. */
export function answerable<T>(
  subjects: readonly OrgAccess[],
  answer: (access: OrgAccess) => T,
): { answers: T[]; skipped: string[] } {
  const [answers, refusals]: [T[], InputError[]] = [[], []];
  for (const access of subjects) {
    try {
      answers.push(answer(access));
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      refusals.push(error);
    }
  }
  if (answers.length === 0 && refusals[0]) throw refusals[0];
  return { answers, skipped: refusals.map(({ message }) => `Skipped: ${message}`) };
}
