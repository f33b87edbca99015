import { describeSizes, totalOf } from "../../report/sizes";
import { formatBytes } from "../../util/wording";
import { defineFinder } from "./context";

const SMALLEST = 5000;

export const unminifiedOutput = defineFinder(["unminified-output"], ({ measured }) =>
  measured
    .filter((file) => file.traits?.indentation && file.bytes >= SMALLEST)
    .map((file) => ({
      code: "unminified-output",
      severity: "warning",
      file: file.path,
      cost: totalOf([file]),
      message: `${file.path} is not minified. It is ${describeSizes(file)}, and indentation alone takes ${formatBytes(file.traits?.indentation ?? 0)}. Build in production mode, with minifying on, unless this file is only the input to Hermes.`,
    })),
);
