import type { IncomingMessage } from 'node:http';
import { isRecord } from '../../../support/collections';
import { messageOf } from '../../../support/errors';
import { parseJson } from '../../../support/json';
import { MEBIBYTE } from '../../../support/text-file';
import { quote } from '../../../support/words';
import { Refusal } from '../refusal';

const LARGEST_BODY = 16 * MEBIBYTE;

/** Undefined for a body past the limit, which is read to its end but not kept, so that the client gets its answer. */
export async function readBody(request: IncomingMessage): Promise<string | undefined> {
  const chunks: Buffer[] = [];
  let size = 0;
  for await (const chunk of request as AsyncIterable<Buffer>) {
    size += chunk.length;
    if (size <= LARGEST_BODY) chunks.push(chunk);
  }
  return size > LARGEST_BODY ? undefined : Buffer.concat(chunks).toString();
}

/**
 * A JSON object, read as Go reads one: a key matches in any case, a missing or null field is its type's zero, and a
 * wrong type is a 400.
 */
export class Fields {
  private constructor(readonly values: Readonly<Record<string, unknown>>) {}

  static parse(body: string | undefined): Fields {
    if (body === undefined) throw new Refusal(413, `The body is larger than ${LARGEST_BODY / MEBIBYTE} MiB.`);
    let value: unknown;
    try {
      value = body === '' ? {} : parseJson(body, 'The body', 'Send a JSON object.');
    } catch (error) {
      throw new Refusal(400, messageOf(error));
    }
    if (!isRecord(value)) throw new Refusal(400, 'The body must be a JSON object.');
    return new Fields(value);
  }

  text(name: string): string {
    return this.read(name, 'text', (value) => typeof value === 'string') ?? '';
  }

  requiredText(name: string): string {
    const text = this.text(name);
    if (text.trim() === '') throw new Refusal(400, `${quote(name)} is required.`);
    return text;
  }

  /** Undefined where the field is missing, which a PATCH must tell from false. */
  flag(name: string): boolean | undefined {
    return this.read(name, 'true or false', (value) => typeof value === 'boolean');
  }

  integer(name: string): number {
    return this.read(name, 'an integer', isInteger) ?? 0;
  }

  integers(name: string): number[] {
    return this.read(name, 'a list of integers', isListOf(isInteger)) ?? [];
  }

  texts(name: string): string[] {
    return (
      this.read(
        name,
        'a list of texts',
        isListOf((value) => typeof value === 'string'),
      ) ?? []
    );
  }

  object(name: string): Fields {
    return new Fields(this.read(name, 'an object', isRecord) ?? {});
  }

  objects(name: string): Fields[] {
    return (this.read(name, 'a list of objects', isListOf(isRecord)) ?? []).map((item) => new Fields(item));
  }

  private read<T>(name: string, expected: string, isExpected: (value: unknown) => value is T): T | undefined {
    const [, value] = Object.entries(this.values).findLast(([key]) => key.toLowerCase() === name.toLowerCase()) ?? [];
    if (value === undefined || value === null) return undefined;
    if (!isExpected(value)) throw new Refusal(400, `${quote(name)} must be ${expected}.`);
    return value;
  }
}

function isInteger(value: unknown): value is number {
  return Number.isSafeInteger(value);
}

function isListOf<T>(isItem: (value: unknown) => value is T): (value: unknown) => value is T[] {
  return (value): value is T[] => Array.isArray(value) && value.every(isItem);
}
