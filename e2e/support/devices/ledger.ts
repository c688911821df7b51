// Puts the test Ledger behind a page's `navigator.hid`. No browser lets a program make a HID device of its own.

import { createServer } from 'node:http';
import { createRequire } from 'node:module';
import type { AddressInfo } from 'node:net';
import { buffer } from 'node:stream/consumers';
import { TestLedger } from '../../../src/core/devices/ledger/testing/device.ts';
import type { Page } from '../browser.ts';

const ledgersFraming = createRequire(import.meta.url)('@ledgerhq/hw-transport-webhid/lib/hid-framing').default;

/** Runs in the page. */
function installHid(url: string): void {
  const device = Object.assign(new EventTarget(), {
    vendorId: 0x2c97,
    collections: [{ usagePage: 0xffa0 }],
    opened: false,
    open: async () => void Object.assign(device, { opened: true }),
    close: async () => void Object.assign(device, { opened: false }),
    async sendReport(id: number, body: Uint8Array) {
      if (id !== 0 || body.length !== 64 || !device.opened) throw new DOMException('', 'NotAllowedError');
      const replies = await (await fetch(`${url}/report`, { method: 'POST', body })).arrayBuffer();
      for (let at = 0; at < replies.byteLength; at += 64) {
        device.dispatchEvent(Object.assign(new Event('inputreport'), { data: new DataView(replies, at, 64) }));
      }
    },
  });
  const found = async (path: string) => ((await (await fetch(url + path)).json()) ? [device] : []);
  const hid = Object.assign(new EventTarget(), {
    device,
    getDevices: () => found('/devices'),
    requestDevice: () => found('/pair'),
  });
  Object.defineProperty(navigator, 'hid', { value: hid, configurable: true });
}

/** Its reports are framed by Ledger's own code. `url` also serves an empty site. */
export async function ledgerOnCable(phrase: string) {
  const device = new TestLedger(phrase);
  const cable = { plugged: true, paired: false };
  let received: unknown;

  async function answer(report: Buffer): Promise<Buffer> {
    const framing = ledgersFraming(report.readUInt16BE(0), 64);
    received = framing.reduceResponse(report.readUInt16BE(3) === 0 ? undefined : received, report);
    const apdu = framing.getReducedResult(received);
    return Buffer.concat(apdu ? framing.makeBlocks(Buffer.from(await device.exchange(apdu))) : []);
  }
  const server = createServer(async (request, response) => {
    response.setHeader('access-control-allow-origin', '*');
    if (request.url === '/') return void response.setHeader('content-type', 'text/html').end('<title>Site</title>');
    if (request.url === '/report') return void response.end(await answer(await buffer(request)));
    if (request.url === '/pair') cable.paired ||= cable.plugged;
    response.end(JSON.stringify(cable.plugged && cable.paired));
  });
  await new Promise<void>((resolve) => server.listen(0, '127.0.0.1', resolve));
  const url = `http://127.0.0.1:${(server.address() as AddressInfo).port}`;

  return {
    device,
    url,
    /** Once for each page that is opened or loaded again. */
    attach: (page: Page) => page.evaluate(installHid, url),
    async plug(page: Page, plugged: boolean) {
      cable.plugged = plugged;
      await page.evaluate(
        (type) => navigator.hid.dispatchEvent(Object.assign(new Event(type), { device: navigator.hid.device })),
        plugged ? 'connect' : 'disconnect',
      );
    },
    /** Keeps the next request on the device's screen. Gives what it shows, and the button that answers it. */
    hold: () =>
      new Promise<{ shown: string; press(approve: boolean): void }>((resolve) => {
        device.user = (shown) => {
          device.user = () => true;
          return new Promise((press) => resolve({ shown, press }));
        };
      }),
    stop() {
      server.closeAllConnections();
      server.close();
    },
  };
}
