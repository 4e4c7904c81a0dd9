#!/usr/bin/env node
import { runCommandLine } from './program.js';

// A result's write reports its own failure, and a summary that nobody reads is no loss.
for (const stream of [process.stdout, process.stderr]) stream.on('error', () => {});

await runCommandLine(process.argv.slice(2));
