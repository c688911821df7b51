import { PROGRAMS } from './catalog.ts';

// Ahead of the tests, which would run out of time, and one by one, so that each reuses what the others compiled.
for (const { install, command } of Object.values(PROGRAMS)) await install(command, console.log);
