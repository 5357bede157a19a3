import { serverKey } from '../model/merge';
import type { AccessModel } from '../model/model';
import { Client, type Progress } from '../sources/live/http/client';
import { readConnection, readUrl } from '../sources/live/http/connection';
import { ALL_DASHBOARDS } from '../sources/live/further-resources';
import { readLive, type LiveEstate, type LiveOptions } from '../sources/live/read-live';
import { InputError } from '../support/errors';
import { printable } from '../support/printable';
import { note } from './outcome';

const CLEAR_LINE = '\r\x1b[K';
const REDRAW_MILLISECONDS = 100;
const MOST_LOGGED_LINES = 10;

function liveUrl(): string {
  return readUrl(process.env);
}

/** Reading every dashboard can take minutes, so a log gets a few lines of that too. */
const logProgress: Progress = (what, done, total) => {
  const isDue = done === total || done % Math.max(Math.ceil(total / MOST_LOGGED_LINES), 100) === 0;
  if (what === ALL_DASHBOARDS && isDue) note(`Reading ${what}: ${done} of ${total}`);
};

/** Lends a client for the Grafana of GRAFANA_URL, and shows its progress on a terminal. */
export async function withLiveClient<T>(use: (client: Client) => Promise<T>): Promise<T> {
  let drawnAt = 0;
  const progress = (what: string, done: number, total: number): void => {
    if (!process.stderr.isTTY) return logProgress(what, done, total);
    if (Date.now() - drawnAt < REDRAW_MILLISECONDS) return;
    drawnAt = Date.now();
    process.stderr.write(`${CLEAR_LINE}Reading ${what}: ${done} of ${total}`);
  };
  try {
    return await Client.with(readConnection(process.env), progress, use);
  } finally {
    if (drawnAt > 0) process.stderr.write(CLEAR_LINE);
  }
}

export function readLiveEstate(options: LiveOptions = {}): Promise<LiveEstate> {
  return withLiveClient((client) => readLive(client, options));
}

export async function readLiveModel(options: LiveOptions = {}): Promise<AccessModel> {
  return (await readLiveEstate(options)).model;
}

/** The code's model of the Grafana at GRAFANA_URL. Requests go there whatever URL the code names. */
export function pickServer(models: readonly AccessModel[]): AccessModel {
  const url = liveUrl();
  const named = models.find((model) => serverKey(model) === url);
  if (named) return named;
  const [only, ...others] = models;
  if (!only) throw new InputError('The code declares no Grafana. Add a GrafanaInstance, and synthesize again.');
  if (others.length > 0) {
    throw new InputError(
      [
        `GRAFANA_URL is ${url}, which is none of the servers that the code declares:`,
        ...models.map((model) => printable(`  ${model.name}: ${knownUrl(model) ?? 'its URL is not known'}`)),
        'Set GRAFANA_URL to one of them, or choose one with --stack.',
      ].join('\n'),
    );
  }
  if (knownUrl(only)) note(printable(`${only.name} is declared for ${knownUrl(only)}, but GRAFANA_URL is ${url}.`));
  return only;
}

/** Without any credentials that the code's URL holds. */
function knownUrl(model: AccessModel): string | undefined {
  return serverKey(model) === model.name ? undefined : serverKey(model);
}
