// A camera that films QR codes, and an eye for the codes that the wallet shows.

import { writeFileSync } from 'node:fs';
import encodeQR from 'qr';
import { decodeQR } from 'qr/decode.js';
import { until } from '../../../scripts/browsers/until.ts';
import { URDecoder } from '../../../src/core/devices/keystone/testing/device.ts';
import type { Page } from '../browser.ts';

/** Runs in the page. The stream is a real one, of a canvas on which each code is drawn askew and in dull colours. */
function film(codes: boolean[][][] | null): void {
  window.scene ??= { tracks: [] };
  const { scene } = window;
  scene.codes = codes;
  navigator.mediaDevices.getUserMedia = async () => {
    if (!scene.codes) throw new DOMException('', 'NotAllowedError');
    const canvas = Object.assign(document.createElement('canvas'), { width: 640, height: 480 });
    const pen = canvas.getContext('2d');
    const stream = canvas.captureStream();
    let shown = 0;
    const timer = setInterval(() => {
      if (!stream.active) clearInterval(timer);
      const rows = scene.codes[shown++ % scene.codes.length];
      const [size, middle] = [400 / rows.length, rows.length / 2];
      pen.resetTransform();
      pen.fillStyle = '#d8d4cc';
      pen.fillRect(0, 0, 640, 480);
      pen.setTransform(size, size * 0.06, -size * 0.06, size, 320, 240);
      pen.fillStyle = '#303038';
      pen.beginPath();
      for (const [y, row] of rows.entries()) {
        for (const [x, isDark] of row.entries()) if (isDark) pen.rect(x - middle, y - middle, 1, 1);
      }
      pen.fill();
    }, 150);
    scene.tracks.push(...stream.getTracks());
    return stream;
  };
}

/** Shows these texts to the page's camera, round and round. With `null`, the user denies the camera. */
export const showToCamera = (page: Page, texts: string[] | null) =>
  page.evaluate(film, texts?.map((text) => encodeQR(text, 'raw', { ecc: 'low' })) ?? null);

const FILM = { width: 640, height: 480, dark: 60, light: 205 };

/** Writes a video of these texts as codes, a little askew, for Chromium's own camera to play round and round. */
export function writeFilm(file: string, texts: string[]): void {
  const { width, height, dark, light } = FILM;
  const frames = texts.flatMap((text) => {
    const rows = encodeQR(text, 'raw', { ecc: 'low' });
    const cell = (offset: number) => Math.floor((offset / 400 + 0.5) * rows.length);
    // Brightness, then two planes of a quarter the size that say "no colour".
    const planes = Buffer.alloc(width * height * 1.5, 128);
    for (let at = 0; at < width * height; at++) {
      const [x, y] = [(at % width) - width / 2, Math.floor(at / width) - height / 2];
      planes[at] = rows[cell(y - x * 0.06)]?.[cell(x + y * 0.06)] ? dark : light;
    }
    return [Buffer.from('FRAME\n'), planes];
  });
  writeFileSync(
    file,
    Buffer.concat([Buffer.from(`YUV4MPEG2 W${width} H${height} F6:1 Ip A1:1 C420jpeg\n`), ...frames]),
  );
}

export const isCameraOn = (page: Page) =>
  page.evaluate(() => window.scene.tracks.some(({ readyState }) => readyState === 'live'));

/** Turns the squares that the page draws into pixels, and decodes those. */
async function codeOnScreen(page: Page): Promise<string> {
  const { size, path } = await page.onElement('dialog', /^Sign with your/, (sheet) => {
    const code = sheet.querySelector<SVGSVGElement>('.qr');
    return code ? { size: code.viewBox.baseVal.width, path: code.firstElementChild.getAttribute('d') } : undefined;
  });
  const dark = new Set(path.match(/\d+ \d+/g));
  const width = size * 3;
  const data = new Uint8Array(width * width * 3).map((_, at) =>
    dark.has(`${Math.floor(at / 9) % size} ${Math.floor(at / 9 / width)}`) ? 0 : 255,
  );
  return decodeQR({ width, height: width, data });
}

/** Reads the wallet's moving code with the vendor's decoder, which is never given the first frame. */
export function scanScreen(page: Page): Promise<{ type: string; cbor: Buffer }> {
  const decoder = new URDecoder();
  async function look() {
    const text = await codeOnScreen(page);
    if (!/\/1-\d+\//.test(text)) decoder.receivePart(text);
    return decoder.isComplete() && decoder.resultUR();
  }
  return until(look, () => 'The code on the screen never came together.');
}
