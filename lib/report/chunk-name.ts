import { baseName } from "../util/paths";

/** A file in running text: "/trips + leaflet (288sr1ctnfql4.js)", or its path if it has no label. */
export const describeChunk = ({ path, label }: { path: string; label?: string }): string =>
  label ? `${label} (${baseName(path)})` : path;
