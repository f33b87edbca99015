import os from "node:os";
import { DEFAULT_ARCHIVE_LIMITS } from "../formats/archive";
import { type Environment, mapLimitsOf, whole } from "../node/environment";
import type { MapLimits } from "../sourcemap/limits";
import { InputError } from "../util/input-error";
import { parseWebAddress } from "../util/web-address";

export interface Limits extends MapLimits {
  uploadBytes: number;
  unpackedBytes: number;
  fileCount: number;
  analysisSeconds: number;
  analysisMemoryMb: number;
}

export interface OidcConfig {
  issuer: string;
  clientId: string;
  clientSecret: string;
  name: string;
  /** The team that anyone who signs in joins as a viewer. Null if an invitation is needed. */
  openTeam: string | null;
  /** Only verified addresses of these may sign on. Empty for no limit. */
  domains: string[];
}

export interface S3Config {
  /** Null for AWS's own. */
  endpoint: string | null;
  region: string;
  bucket: string;
  /** Null if the SDK is to find its own, such as a role's. */
  keys: { accessKeyId: string; secretAccessKey: string } | null;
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
  metricsToken: string | null;
  hasPasswords: boolean;
  oidc: OidcConfig | null;
  s3: S3Config | null;
  /** How many proxies stand in front, each adding to X-Forwarded-For. */
  proxyCount: number;
  requestsPerMinute: number;
  housekeepingSeconds: number;
}

const SHORTEST_ADMIN_TOKEN = 16;
const DEFAULT_REGION = "us-east-1";
const DOMAIN = /^[a-z\d-]+(\.[a-z\d-]+)*$/;

function origin(env: Environment, name: string): string | null {
  if (!env[name]) return null;
  const url = parseWebAddress(env[name]);
  if (!url || url.pathname !== "/")
    throw new InputError(
      `${name} must be an address with no path, like https://chunkscope.example.com. Chunkscope cannot run under a sub-path.`,
    );
  return url.origin;
}

/** Settings that only work together: all of their values, or null if the first is not set. */
function together(env: Environment, names: string[]): string[] | null {
  if (!env[names[0]]) return null;
  const missing = names.filter((name) => !env[name]);
  if (missing.length) throw new InputError(`${names[0]} also needs ${missing.join(" and ")}.`);
  return names.map((name) => env[name] ?? "");
}

/** The first choice is the default. */
function oneOf(env: Environment, name: string, choices: string[]): string {
  const value = env[name] || choices[0];
  if (!choices.includes(value)) throw new InputError(`${name} must be ${choices.join(" or ")}, not "${value}".`);
  return value;
}

function domainsOf(env: Environment): string[] {
  const list = env.CHUNKSCOPE_OIDC_DOMAINS;
  if (!list) return [];
  const domains = list.split(",").map((domain) => domain.trim().toLowerCase());
  if (!domains.every((domain) => DOMAIN.test(domain)))
    throw new InputError(`CHUNKSCOPE_OIDC_DOMAINS must be a list like example.com,example.org, not "${list}".`);
  return domains;
}

function hasPasswordsIn(env: Environment): boolean {
  if (oneOf(env, "CHUNKSCOPE_PASSWORDS", ["on", "off"]) === "on") return true;
  if (!env.CHUNKSCOPE_OIDC_ISSUER)
    throw new InputError("CHUNKSCOPE_PASSWORDS=off needs CHUNKSCOPE_OIDC_ISSUER, or nobody could sign in.");
  return false;
}

function oidcOf(env: Environment): OidcConfig | null {
  const values = together(env, [
    "CHUNKSCOPE_OIDC_ISSUER",
    "CHUNKSCOPE_OIDC_CLIENT_ID",
    "CHUNKSCOPE_OIDC_CLIENT_SECRET",
    "CHUNKSCOPE_URL",
  ]);
  if (!values) return null;
  const [issuer, clientId, clientSecret] = values;
  return {
    issuer: issuer.replace(/\/+$/, ""),
    clientId,
    clientSecret,
    name: env.CHUNKSCOPE_OIDC_NAME || "single sign-on",
    openTeam: env.CHUNKSCOPE_OIDC_OPEN_TEAM || null,
    domains: domainsOf(env),
  };
}

function s3Of(env: Environment): S3Config | null {
  const bucket = env.CHUNKSCOPE_S3_BUCKET;
  if (!bucket) return null;
  const endpoint = env.CHUNKSCOPE_S3_ENDPOINT || null;
  // The SDK may ask a metadata service, so it looks for credentials only when told to, never because keys are missing.
  if (oneOf(env, "CHUNKSCOPE_S3_CREDENTIALS", ["keys", "sdk"]) === "sdk") {
    if (env.CHUNKSCOPE_S3_ACCESS_KEY_ID)
      throw new InputError("Set CHUNKSCOPE_S3_CREDENTIALS=sdk or CHUNKSCOPE_S3_ACCESS_KEY_ID, not both.");
    return { bucket, endpoint, region: env.CHUNKSCOPE_S3_REGION || env.AWS_REGION || DEFAULT_REGION, keys: null };
  }
  const values = together(env, [
    "CHUNKSCOPE_S3_BUCKET",
    "CHUNKSCOPE_S3_ENDPOINT",
    "CHUNKSCOPE_S3_ACCESS_KEY_ID",
    "CHUNKSCOPE_S3_SECRET_ACCESS_KEY",
  ]);
  const [, , accessKeyId, secretAccessKey] = values ?? [];
  return {
    bucket,
    endpoint,
    region: env.CHUNKSCOPE_S3_REGION || DEFAULT_REGION,
    keys: { accessKeyId, secretAccessKey },
  };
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
    metricsToken: env.CHUNKSCOPE_METRICS_TOKEN || null,
    hasPasswords: hasPasswordsIn(env),
    oidc: oidcOf(env),
    s3: s3Of(env),
    proxyCount: whole(env, "CHUNKSCOPE_PROXY_COUNT", 0, 0),
    requestsPerMinute: whole(env, "CHUNKSCOPE_MAX_REQUESTS_PER_MINUTE", 12_000),
    housekeepingSeconds: whole(env, "CHUNKSCOPE_HOUSEKEEPING_SECONDS", 3600),
    limits: {
      ...mapLimitsOf(env),
      uploadBytes: whole(env, "CHUNKSCOPE_MAX_UPLOAD_MB", 2000) * 1e6,
      unpackedBytes: whole(env, "CHUNKSCOPE_MAX_UNPACKED_MB", DEFAULT_ARCHIVE_LIMITS.unpackedBytes / 1e6) * 1e6,
      fileCount: whole(env, "CHUNKSCOPE_MAX_FILES", DEFAULT_ARCHIVE_LIMITS.fileCount),
      analysisSeconds: whole(env, "CHUNKSCOPE_MAX_ANALYSIS_SECONDS", 600),
      analysisMemoryMb: whole(env, "CHUNKSCOPE_MAX_ANALYSIS_MEMORY_MB", 4096),
    },
  };
}
