import { statSync } from 'node:fs';
import { OrgAccess } from '../access/engine/org-access';
import { findResource } from '../access/questions/find-resource';
import { abilityQuestion, actionQuestion, isAction, type Question } from '../access/questions/question';
import { DASHBOARD_SCOPE } from '../catalog/scope';
import { NEWEST_RELEASE, Version } from '../catalog/version';
import { dashboardsIn } from '../model/mentions';
import { resourceKey } from '../model/merge';
import type { AccessModel } from '../model/model';
import { InputError } from '../support/errors';
import { listOf, quote } from '../support/words';

export interface SubjectOptions {
  readonly stack?: string;
  readonly org?: number[];
  readonly live?: boolean;
  /** The version to assume for a plan or a state that does not say. */
  readonly grafana?: string;
  readonly allDashboards?: boolean;
  /** The scopes that the question names. A live server is asked for the dashboards among them. */
  readonly scopes?: readonly (string | undefined)[];
  readonly isAudit?: boolean;
  readonly format: 'text' | 'json';
}

/** The organizations that a command answers about: those of synthesized code, a plan, a state or the live server. */
export async function subjectsOf(directory: string, options: SubjectOptions): Promise<OrgAccess[]> {
  const { org, live, allDashboards } = options;
  if (allDashboards && !live)
    throw new InputError('--all-dashboards is for a live server. Add --live, or leave it out.');
  if (options.grafana !== undefined && (live || !isFile(directory)))
    throw new InputError('--grafana is for a plan or a state. The code and a live server tell their own version.');
  const models = await (live ? liveModel(options).then((model) => [model]) : storedModels(directory, options));
  const all = models.flatMap((model) => OrgAccess.all(model));
  const absent = org?.find((id) => !all.some(({ orgId }) => orgId === id));
  if (absent !== undefined) {
    throw new InputError(
      `The ${all[0]?.model.source === 'live' ? 'server' : all[0]?.model.source} has no organization ${absent}. It has ${listOf([...new Set(all.map(({ orgId }) => String(orgId)))])}.`,
    );
  }
  return all.filter(({ orgId }) => !org || org.includes(orgId));
}

/** `-` is standard input. */
export function isFile(path: string): boolean {
  return path === '-' || statSync(path, { throwIfNoEntry: false })?.isDirectory() === false;
}

async function storedModels(path: string, { stack, grafana = NEWEST_RELEASE }: SubjectOptions): Promise<AccessModel[]> {
  if (!isFile(path))
    return (await import('../sources/terraform/output/synthesized.js')).readSynthesized(path, { stack });
  if (stack !== undefined)
    throw new InputError('--stack is for an output directory. A plan or a state is of one stack.');
  Version.parse(grafana);
  const { readPlanOrState } = await import('../sources/terraform/plan/read-file.js');
  return readPlanOrState(path, { version: grafana, edition: 'enterprise' });
}

async function liveModel({ org, allDashboards, isAudit, scopes = [] }: SubjectOptions): Promise<AccessModel> {
  const dashboards = dashboardsIn(scopes.map((scope) => scope?.replace(/^dashboard:/, DASHBOARD_SCOPE)));
  const { model, facts } = await (
    await import('./live.js')
  ).readLiveEstate({ orgIds: org, allDashboards, dashboards, isAudit });
  for (const uid of dashboards) {
    const key = resourceKey({ kind: 'dashboard', uid });
    if ([...facts.values()].every(({ absent }) => absent.has(key)))
      model.unseen.push(`Grafana has no dashboard ${quote(uid)}.`);
  }
  return model;
}

/** The last two arguments of `can` and `who-can`. */
export function readQuestion(access: OrgAccess, what: string, where = ''): Question {
  return isAction(what)
    ? actionQuestion(access, { action: what, scope: where })
    : abilityQuestion(access, what, findResource(access, what, where));
}

/** Those that a question makes sense for. If it does for none, the first one's reason is thrown. */
export function answerable<T>(
  subjects: readonly OrgAccess[],
  answer: (access: OrgAccess) => T,
): { answers: T[]; skipped: string[] } {
  const answers: T[] = [];
  const refusals: InputError[] = [];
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
