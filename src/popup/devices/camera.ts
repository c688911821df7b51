import { attempt, Fault } from '../../core/fault.ts';

const PAUSE_MS = 60;
/** Of the shorter side. More costs time, and reads no better. */
const MAX_PIXELS = 720;

function unavailable(error: unknown): Fault {
  const why: Record<string, string> = {
    NotAllowedError:
      'The browser did not let Sextant use the camera. Allow it in the address bar, or in the system’s settings.',
    NotFoundError: 'No camera was found. Plug one in.',
  };
  const name = error instanceof Error ? error.name : '';
  return new Fault('camera-unavailable', why[name] ?? 'The camera does not work. Close other programs that use it.');
}

/** Shows the camera in `video`, and gives the text of each QR code in view until `stop`. No picture leaves the page. */
export async function* codesInView(video: HTMLVideoElement, stop: AbortSignal): AsyncGenerator<string> {
  const { decodeQR } = await import('qr/decode.js');
  const wanted = { video: { width: { ideal: 1280 }, height: { ideal: 720 }, facingMode: 'environment' } };
  const stream = await navigator.mediaDevices.getUserMedia(wanted).catch((error) => Promise.reject(unavailable(error)));
  const canvas = document.createElement('canvas');
  const context = canvas.getContext('2d', { willReadFrequently: true }) as CanvasRenderingContext2D;
  try {
    video.srcObject = stream;
    for (; !stop.aborted; await new Promise((resolve) => setTimeout(resolve, PAUSE_MS))) {
      if (!stream.active) throw unavailable(undefined);
      const { videoWidth, videoHeight } = video;
      if (!videoWidth) continue;
      const scale = Math.min(1, MAX_PIXELS / Math.min(videoWidth, videoHeight));
      const { width, height } = Object.assign(canvas, { width: videoWidth * scale, height: videoHeight * scale });
      context.drawImage(video, 0, 0, width, height);
      const text = attempt(() => decodeQR(context.getImageData(0, 0, width, height)));
      if (text) yield text;
    }
  } finally {
    for (const track of stream.getTracks()) track.stop();
  }
}
