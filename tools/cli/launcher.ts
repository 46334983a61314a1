#!/usr/bin/env node
// This becomes dist/cli.js, and starts the build of main.ts that lies beside it.
import { join } from 'node:path';
import { compiledScript } from './compiled-script';

const path = join(__dirname, 'program.js');
compiledScript(path).runInThisContext()(require, path, __dirname);
