import { defineFinder } from "./context";

export const compressedUnreadable = defineFinder(["compressed-unreadable"], ({ compressionFaults }) =>
  compressionFaults.map(({ path, cause }) => ({
    code: "compressed-unreadable",
    severity: "warning",
    file: path,
    message: `${path} cannot be decompressed: ${cause}. What it holds is not broken down. Include the plain file, or compress it again.`,
  })),
);
