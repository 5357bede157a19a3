import { MEBIBYTE } from '../../support/text-file';

export const LARGEST_RESPONSE = 64 * MEBIBYTE;
export const PAGE_SIZE = 1000;
export const MOST_PAGES = 500;
/** Of a list, or of the tree of folders, that changes while it is read. */
export const MOST_READINGS = 5;
/** Where Grafana cuts its list of data sources, unless `datasource_limit` says otherwise. */
export const DEFAULT_DATA_SOURCE_LIMIT = 5000;
export const MOST_FOLDERS = 200_000;
export const CONCURRENT_REQUESTS = 8;
/** For a connection, for the start of an answer, and between two parts of it. */
export const TIMEOUT_SECONDS = 30;
export const MOST_RETRIES = 20;
/** A longer `Retry-After` is cut to this. */
export const LONGEST_WAIT_SECONDS = 60;
