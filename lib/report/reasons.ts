/** Why a byte belongs to no module. These texts are part of the report. */
export const REASONS = {
  unmapped: "unmapped",
  noMap: "no map",
  unusableMap: "unusable map",
  lineEnds: "line ends",
  mapComment: "map comment",
  debugIdComment: "debug id comment",
  licenceComment: "licence comment",
  byteOrderMark: "byte-order mark",
  namelessSource: "source without a name",
  asset: "asset",
  signature: "signature",
  ramTable: "RAM table",
  unreadable: "unreadable",
  gzipFraming: "gzip framing",
  bundlerCode: "bundler code",
} as const;
