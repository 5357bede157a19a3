#!/usr/bin/env node
import { fstatSync, writeFileSync } from 'node:fs';
import { whyUnwritten } from '../support/write-file';
import { runCommandLine } from './program';

function failToWrite(error: unknown): void {
  // A reader such as `head` may close the pipe early. That is no failure, and must not change the exit code.
  if ((error as NodeJS.ErrnoException).code === 'EPIPE') return;
  process.stderr.write(
    `grafana-rbac: cannot write the result: ${whyUnwritten(error)}. What was written is not whole.\n`,
  );
  process.exitCode = 2;
}

function writeResult(text: string): void {
  const { fd } = process.stdout;
  try {
    // Node's own stream takes a write that a full disk cuts short for a success.
    if (fstatSync(fd).isFile()) writeFileSync(fd, text);
    else process.stdout.write(text);
  } catch (error) {
    failToWrite(error);
  }
}

process.stdout.on('error', failToWrite);
void runCommandLine(process.argv.slice(2), writeResult).then((code) => {
  process.exitCode ??= code;
});
