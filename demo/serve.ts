import { readFile } from 'node:fs/promises';
import type { DevnetFacts } from '../devnet/facts.ts';
import { demoSettings } from './settings.ts';
import { bundleForPage, type Site, serveFiles } from './site.ts';

const beside = (name: string): URL => new URL(name, import.meta.url);

/** Serves the demo dApp for a local chain, on a free loopback port. */
export async function serveDemo(facts: DevnetFacts): Promise<Site> {
  return serveFiles({
    '/': await readFile(beside('index.html'), 'utf8'),
    '/style.css': await readFile(beside('style.css'), 'utf8'),
    '/main.js': await bundleForPage(beside('main.ts')),
    '/settings.json': JSON.stringify(demoSettings(facts)),
  });
}
