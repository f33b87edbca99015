export const FILE_KINDS = ["js", "css", "hermes", "ram-bundle", "wasm", "asset"] as const;
export type FileKind = (typeof FILE_KINDS)[number];

export const KIND_NAMES: Record<FileKind, string> = {
  js: "JavaScript",
  css: "CSS",
  hermes: "Hermes bytecode",
  "ram-bundle": "RAM bundle",
  wasm: "WebAssembly",
  asset: "Other assets",
};
