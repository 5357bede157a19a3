import { Refusal } from '../refusal';

const DEFAULT_PAGE_SIZE = 1000;

export interface Page<T> {
  readonly items: T[];
  readonly totalCount: number;
  readonly page: number;
  readonly perPage: number;
}

/** Pages count from 1. A number that is missing or below 1 means the default. */
export function pageOf<T>(all: readonly T[], query: URLSearchParams, sizeName: string, largest = Infinity): Page<T> {
  const page = positive(query.get('page')) ?? 1;
  const perPage = Math.min(positive(query.get(sizeName)) ?? DEFAULT_PAGE_SIZE, largest);
  return { items: all.slice((page - 1) * perPage, page * perPage), totalCount: all.length, page, perPage };
}

export function positive(text: string | null): number | undefined {
  return text !== null && /^[1-9]\d{0,14}$/.test(text) ? Number(text) : undefined;
}

export function isOn(query: URLSearchParams, name: string): boolean {
  return query.get(name) === 'true';
}

/** The `query` parameter finds part of any text, in any case. */
export function matchesQuery(query: URLSearchParams, ...texts: string[]): boolean {
  const wanted = query.get('query')?.toLowerCase();
  return !wanted || texts.some((text) => text.toLowerCase().includes(wanted));
}

export function parseId(text: string): number {
  if (!/^\d{1,15}$/.test(text)) throw new Refusal(400, 'The id in the path must be a number.');
  return Number(text);
}
