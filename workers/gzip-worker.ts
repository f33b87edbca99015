import { expose, transfer } from "comlink";
import { webHost } from "../lib/analysis/host";

expose(async (bytes: Uint8Array): Promise<Uint8Array> => {
  const gzip = await webHost.gzip(bytes);
  return transfer(gzip, [gzip.buffer as ArrayBuffer]);
});
