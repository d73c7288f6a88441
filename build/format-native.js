import { nativeFiles } from './addon.js';
import { run } from './commands.js';
import { ensureSystemPackages } from './system-packages.js';

ensureSystemPackages(['clangFormat']);
run('clang-format', ['-i', ...nativeFiles(), ...nativeFiles('test')]);
