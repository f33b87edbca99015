import { describeChunk } from "../../report/chunk-name";
import { describeSizes, totalOf } from "../../report/sizes";
import { formatBytes } from "../../util/wording";
import { defineFinder } from "./context";

const SMALLEST = 5000;

export const unminifiedOutput = defineFinder(["unminified-output"], ({ measured, files }) =>
  files
    .map((file, index) => ({ file, indentation: measured[index].traits?.indentation ?? 0 }))
    .filter(({ file, indentation }) => indentation && file.bytes >= SMALLEST)
    .map(({ file, indentation }) => ({
      code: "unminified-output",
      severity: "warning",
      file: file.path,
      cost: totalOf([file]),
      message: `${describeChunk(file)} is not minified. It is ${describeSizes(file)}, and indentation alone takes ${formatBytes(indentation)}. Build in production mode, with minifying on, unless this file is only the input to Hermes.`,
    })),
);
