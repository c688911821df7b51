import { Client, credentials, Metadata } from '@grpc/grpc-js';

interface GrpcReply {
  code: number;
  bytes?: Buffer;
  /** Headers and trailers. */
  metadata: Record<string, unknown>;
}

/** One call in plain bytes, on a connection of its own. */
export function askGrpc(address: string, path: string, request: Uint8Array, height?: bigint | string) {
  const client = new Client(address, credentials.createInsecure(), { 'grpc.enable_http_proxy': 0 });
  const sent = Metadata.fromHttp2Headers(height ? { 'x-cosmos-block-height': `${height}` } : {});
  const same = (bytes: Buffer) => bytes;
  return new Promise<GrpcReply>((resolve) => {
    let headers = {};
    client
      .makeUnaryRequest(path, same, same, Buffer.from(request), sent, (error, bytes) =>
        resolve({ code: error?.code ?? 0, bytes, metadata: { ...headers, ...error?.metadata.getMap() } }),
      )
      .on('metadata', (metadata) => {
        headers = metadata.getMap();
      });
  }).finally(() => client.close());
}
