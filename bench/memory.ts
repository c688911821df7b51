import type { CDPSession, Protocol } from 'puppeteer-core';

/** The bytes of JavaScript objects and array buffers that outlive a full collection. */
export async function liveHeap(session: CDPSession): Promise<number> {
  await session.send('HeapProfiler.collectGarbage');
  const { usedSize, backingStorageSize } = await session.send('Runtime.getHeapUsage');
  return usedSize + backingStorageSize;
}

/** V8's default of 32 kB would leave a few megabytes uncertain by 6%. This leaves 1%. */
const SAMPLE_EVERY_BYTES = 1024;

const sizeOf = ({ selfSize, children }: Protocol.HeapProfiler.SamplingHeapProfileNode): number =>
  children.reduce((sum, child) => sum + sizeOf(child), selfSize);

/** All the bytes that `work` puts on the heap, kept or not. That bounds its peak, whenever the collector runs. */
export async function allocatedBy(session: CDPSession, work: () => Promise<unknown>): Promise<number> {
  await session.send('HeapProfiler.startSampling', {
    samplingInterval: SAMPLE_EVERY_BYTES,
    includeObjectsCollectedByMajorGC: true,
    includeObjectsCollectedByMinorGC: true,
  });
  await work();
  return sizeOf((await session.send('HeapProfiler.stopSampling')).profile.head);
}
