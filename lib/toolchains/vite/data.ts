import { isDataFile } from "../../formats/data-imports";
import type { DataHabits } from "../toolchain";

// Unless it minifies, Rolldown writes each module's path above it.
const HEADING = /(?:^|\n)\/\/(?:#region)? (\S+)\s*$/;

export const viteData: DataHabits = {
  labelAfter(lead) {
    const path = HEADING.exec(lead)?.[1];
    return path && isDataFile(path) ? { path } : undefined;
  },
};
