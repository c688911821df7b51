// cosmos-kit's dependencies expect the Node globals that a dApp's bundler supplies.
// biome-ignore lint/style/useNodejsImportProtocol: this is the browser's package of that name
import { Buffer } from 'buffer';

Object.assign(globalThis, { Buffer, process: { env: {}, browser: true, version: '', nextTick: queueMicrotask } });
