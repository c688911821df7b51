import type { ServerResponse } from 'node:http';
import type { Socket } from 'node:net';
import type { Load } from '../core/gateway/index.ts';

/** A reply that waits behind a pipelined one hears nothing when the connection ends, so both are watched. */
function untilGone(outgoing: ServerResponse, socket: Socket): Promise<void> {
  return new Promise((resolve) => {
    const gone = (): void => {
      socket.off('close', gone);
      resolve();
    };
    outgoing.once('close', gone);
    socket.once('close', gone);
  });
}

/** Counts what the caller has not taken of a written reply against `budget`, and cuts off one that does not fit. */
export function holdUnread(outgoing: ServerResponse, budget: Load): void {
  const { socket } = outgoing.req;
  if (outgoing.writableLength === 0 || outgoing.closed || socket.destroyed) return;
  budget.bear(outgoing.writableLength, () => untilGone(outgoing, socket)).catch(() => socket.destroy());
}
