#!/usr/bin/env node
// Stands in for "gh api" on the comments of pull requests, which it keeps in the file FAKE_COMMENTS.
import { execFileSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import process from 'node:process';
import { parseArgs } from 'node:util';

const [flag, text] = [{ type: 'boolean' }, { type: 'string' }];
const options = { silent: flag, paginate: flag, jq: text, method: text, field: text };
const { values, positionals } = parseArgs({ options, allowPositionals: true });
const [, number, id] = /^api repos\/[^/]+\/[^/]+\/issues\/(?:(\d+)\/comments|comments\/(\d+))$/.exec(
  positionals.join(' '),
);
const comments = JSON.parse(readFileSync(process.env.FAKE_COMMENTS, 'utf8'));
const body = values.field && readFileSync(values.field.replace('body=@', ''), 'utf8');

if (values.jq) {
  const input = JSON.stringify(comments.filter((comment) => comment.number === number));
  process.stdout.write(execFileSync('jq', ['-r', values.jq], { input }));
} else if (values.method === 'PATCH') comments[id - 1].body = body;
else comments.push({ id: comments.length + 1, number, user: { login: 'github-actions[bot]' }, body });
writeFileSync(process.env.FAKE_COMMENTS, JSON.stringify(comments));
