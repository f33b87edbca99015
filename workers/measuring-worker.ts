import { expose } from "comlink";
import { webHost } from "../lib/analysis/host";
import { ThreadMeasurer } from "../lib/analysis/thread-measurer";
import { fileFromBlob } from "../lib/client/blob-file";

expose(new ThreadMeasurer({ gzip: webHost.gzip, fileAt: (path, blob) => fileFromBlob(path, blob as Blob) }));
