import { workerData } from "node:worker_threads";
import { gzipSync } from "node:zlib";
import { type Endpoint, expose } from "comlink";
import { ThreadMeasurer } from "../lib/analysis/thread-measurer";
import { GZIP_LEVEL } from "../lib/node/gzip";
import { fileOnDisk } from "../lib/node/read-input";

const measurer = new ThreadMeasurer({
  // On this thread, as Node's pool has only four for the whole process.
  gzip: async (bytes) => gzipSync(bytes, { level: GZIP_LEVEL }),
  fileAt: (path, location, size) => fileOnDisk(path, location as string, size),
});

expose(measurer, workerData as Endpoint);
