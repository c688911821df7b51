import * as v from 'valibot';
import { type Problem, problemOf } from '../../core/fault.ts';
import { Envelope, openRecord, unreadableFault } from '../record-format.ts';
import { text } from '../route.ts';
import { declaredRecords, keyOf } from '../storage.ts';

const MAX_RECORDS = 2000;

/** Each keeps its own version, so a record's migrations serve old backups too. */
export const BackedUpRecords = v.pipe(
  v.array(v.strictObject({ key: text(300), ...Envelope.entries })),
  v.maxLength(MAX_RECORDS),
);
type BackedUpRecords = v.InferOutput<typeof BackedUpRecords>;

/** Of a damaged record it takes what can be salvaged, and one from a newer version is left out: neither stops a backup. */
export async function backUpRecords(): Promise<BackedUpRecords> {
  const records: BackedUpRecords = [];
  for (const { format, ids, at } of declaredRecords()) {
    if (format.area !== 'disk' || !format.backup) continue;
    for (const id of await ids()) {
      const opened = await at(id).open();
      const whole = opened.state === 'newer' ? undefined : opened.data;
      const data = format.backup.save ? await format.backup.save(id) : whole;
      if (data !== undefined) records.push({ key: keyOf(format.name, id), version: format.version, data });
    }
  }
  return records;
}

export interface RestoredRecords {
  /** The number of new entries, by the record's name. */
  added: Record<string, number>;
  /** Why some part did not come back. The other parts did. */
  leftOut: Problem[];
}

const UNKNOWN_PART: Problem = {
  code: 'backup-newer',
  message: 'A part of this backup needs a newer Sextant. Update Sextant, and restore the file again.',
};

/** Checks every record, and throws for a damaged one. Nothing is written until the result is called. */
export function prepareRestore(records: BackedUpRecords): () => Promise<RestoredRecords> {
  const contents = new Map<string, unknown>();
  const steps = new Map<string, { name: string; run(): Promise<number> | undefined }>();
  let hasUnknown = false;
  for (const record of records) {
    const format = declaredRecords().find(({ format }) => format.name === record.key.split('/')[0])?.format;
    // A file never writes a record that no backup holds, such as the connected sites.
    const rule = format?.area === 'disk' && format.backup;
    const opened = format && rule && openRecord(format, record);
    if (!opened || opened.state === 'newer') {
      hasUnknown = true;
      // Whatever would have come back with it must not take its absence for "there was none".
      if (opened) contents.set(record.key, format.salvage?.(undefined));
      continue;
    }
    if (opened.state === 'damaged') throw unreadableFault(format, 'damaged');
    contents.set(record.key, opened.data);
    steps.set(record.key, { name: format.name, run: () => rule.restore?.(opened.data, contents) });
  }

  return async () => {
    const restored: RestoredRecords = { added: {}, leftOut: hasUnknown ? [UNKNOWN_PART] : [] };
    for (const { name, run } of steps.values()) {
      try {
        const count = await run();
        if (count !== undefined) restored.added[name] = (restored.added[name] ?? 0) + count;
      } catch (error) {
        restored.leftOut.push(problemOf(error));
      }
    }
    return restored;
  };
}
