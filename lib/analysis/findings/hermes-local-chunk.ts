import { defineFinder } from "./context";

export const hermesLocalChunk = defineFinder(["hermes-local-chunk"], ({ files }) =>
  files
    .filter(({ kind, delivery, scriptId }) => kind === "hermes" && delivery === "local" && scriptId)
    .map(({ path }) => ({
      code: "hermes-local-chunk",
      severity: "info",
      file: path,
      message: `${path} is a local chunk compiled with Hermes. Re.Pack advises against that: Hermes maps the main bundle into memory and reads only what runs, so splitting it off gains nothing. Leave this code in the main bundle.`,
    })),
);
