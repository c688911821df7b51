import { statSync } from 'node:fs';
import { join } from 'node:path';
import { manifests } from '../scripts/manifest.ts';
import type { Row } from './row.ts';
import type { Stage } from './stage.ts';

function rowOf(work: string, files: string[], maxKilobytes: number): Row {
  const kilobytes = files.reduce((sum, file) => sum + statSync(file).size, 0) / 1000;
  const [result, target] = [`${kilobytes.toFixed(1)} kB`, `at most ${maxKilobytes} kB`];
  return { work, baseline: '', result, target, holds: kilobytes <= maxKilobytes };
}

export async function sizeRows(stage: Stage): Promise<Row[]> {
  const { folder, zip } = await stage.build();
  const scripts = manifests.chrome.content_scripts.flatMap(({ js }) => js).map((name) => join(folder, name));
  return [rowOf('Script in each web page', scripts, 12), rowOf('The zipped extension', [zip], 650)];
}
