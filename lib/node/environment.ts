import { DEFAULT_MAP_LIMITS, type MapLimits } from "../sourcemap/limits";
import { InputError } from "../util/input-error";

export type Environment = Record<string, string | undefined>;

export function whole(env: Environment, name: string, fallback: number, least: number = 1): number {
  const value = env[name] ? Number(env[name]) : fallback;
  if (!Number.isInteger(value) || value < least)
    throw new InputError(`${name} must be a whole number of at least ${least}, not "${env[name]}".`);
  return value;
}

export const mapLimitsOf = (env: Environment): MapLimits => ({
  mapNesting: whole(env, "CHUNKSCOPE_MAX_MAP_NESTING", DEFAULT_MAP_LIMITS.mapNesting),
  mappingCount: whole(env, "CHUNKSCOPE_MAX_MAPPINGS", DEFAULT_MAP_LIMITS.mappingCount),
});
