export interface MapLimits {
  /** Levels of sections within sections. */
  mapNesting: number;
  mappingCount: number;
}

export const DEFAULT_MAP_LIMITS: MapLimits = { mapNesting: 32, mappingCount: 100_000_000 };

/** One setting for the whole thread, as every path to a map must obey it. */
export const mapLimits: Readonly<MapLimits> = { ...DEFAULT_MAP_LIMITS };

export function setMapLimits({ mapNesting, mappingCount }: MapLimits): void {
  Object.assign(mapLimits, { mapNesting, mappingCount });
}
