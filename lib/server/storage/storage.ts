import type pg from "pg";
import type { Config } from "../config";
import type { PrismaClient } from "../generated/client";
import type { BlobStore } from "./blob-store";

/** The parts of a running server that keep uploaded contents. */
export interface Storage {
  config: Config;
  db: PrismaClient;
  pool: pg.Pool;
  blobs: BlobStore;
}
