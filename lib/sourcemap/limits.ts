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

/** Whether a `mappings` string has more segments than `room`. Only one long enough to is counted. */
export function exceedsSegments(text: Uint8Array, room: number): boolean {
  if (text.length < room * 2) return false;
  let count = 0;
  for (let at = 0, isInSegment = false; at < text.length && count <= room; at++) {
    const isDigit = text[at] !== 0x2c && text[at] !== 0x3b;
    if (isDigit && !isInSegment) count++;
    isInSegment = isDigit;
  }
  return count > room;
}
