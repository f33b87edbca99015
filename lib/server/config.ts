import os from "node:os";
import { DEFAULT_ARCHIVE_LIMITS } from "../formats/archive";
import { InputError } from "../formats/input-error";

export interface Limits {
  uploadBytes: number;
  unpackedBytes: number;
  fileCount: number;
  analysisSeconds: number;
  analysisMemoryMb: number;
}

export interface Config {
  dataDir: string;
  /** Null for the embedded database. */
  databaseUrl: string | null;
  /** The origin that people use. Null to take it from each request. */
  publicUrl: string | null;
  adminToken: string | null;
  /** Analyses at a time. */
  threads: number;
  logLevel: string;
  limits: Limits;
}

type Environment = Record<string, string | undefined>;

const SHORTEST_ADMIN_TOKEN = 16;

function whole(env: Environment, name: string, fallback: number, least: number = 1): number {
  const value = env[name] ? Number(env[name]) : fallback;
  if (!Number.isInteger(value) || value < least)
    throw new InputError(`${name} must be a whole number of at least ${least}, not "${env[name]}".`);
  return value;
}

function origin(env: Environment, name: string): string | null {
  if (!env[name]) return null;
  const url = URL.parse(env[name]);
  if (!url || !/^https?:$/.test(url.protocol) || url.pathname !== "/")
    throw new InputError(`${name} must be an address with no path, like https://chunkscope.example.com.`);
  return url.origin;
}

export function readConfig(env: Environment, dataDir: string): Config {
  const adminToken = env.CHUNKSCOPE_ADMIN_TOKEN || null;
  if (adminToken && adminToken.length < SHORTEST_ADMIN_TOKEN) {
    console.error(
      `Warning: CHUNKSCOPE_ADMIN_TOKEN has every right, and under ${SHORTEST_ADMIN_TOKEN} characters it can be guessed.`,
    );
  }
  return {
    dataDir,
    databaseUrl: env.DATABASE_URL || null,
    publicUrl: origin(env, "CHUNKSCOPE_URL"),
    adminToken,
    threads: whole(env, "CHUNKSCOPE_THREADS", Math.min(4, Math.max(1, os.availableParallelism() - 1)), 0),
    logLevel: env.CHUNKSCOPE_LOG_LEVEL || "info",
    limits: {
      uploadBytes: whole(env, "CHUNKSCOPE_MAX_UPLOAD_MB", 2000) * 1e6,
      unpackedBytes: whole(env, "CHUNKSCOPE_MAX_UNPACKED_MB", DEFAULT_ARCHIVE_LIMITS.unpackedBytes / 1e6) * 1e6,
      fileCount: whole(env, "CHUNKSCOPE_MAX_FILES", DEFAULT_ARCHIVE_LIMITS.fileCount),
      analysisSeconds: whole(env, "CHUNKSCOPE_MAX_ANALYSIS_SECONDS", 600),
      analysisMemoryMb: whole(env, "CHUNKSCOPE_MAX_ANALYSIS_MEMORY_MB", 4096),
    },
  };
}
