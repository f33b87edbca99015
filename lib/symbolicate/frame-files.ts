import type { Report, ReportFile } from "../report/types";
import { PathTree } from "../util/path-tree";
import { baseName, joinPath, percentDecode, withoutOrigin, withoutQuery } from "../util/paths";
import type { PrintedPlace } from "./layouts/stack-frame";
import {
  holderOfPieces,
  isEngineBytecode,
  isPieceName,
  mainBundlesOf,
  mayBeRemoteBundle,
  namesMainBundle,
  wholeBundlesOf,
} from "./react-native-frames";

/** The files of a build that a frame may be from, going by its file name alone. */
export interface Candidates {
  files: ReportFile[];
  /** Why the frame stays unresolved: always if there are no files, and otherwise unless the code proves it theirs. */
  objection?: string;
  /** It is a module or segment inside the file. */
  isPiece?: boolean;
}

/** `chrome-extension://…/content.js`. Safari hides an extension's address behind `webkit-masked-url://hidden/`. */
const EXTENSION = /^((chrome|moz|safari(-web)?|ms-browser)-extension|webkit-masked-url):/;
/** `node:internal/timers`, Deno's `ext:core/01_core.js`, or Firefox's `resource://gre/…` */
const RUNTIME = /^(node|bun|ext|resource):/;
const PACKAGES = "node_modules";

export const fileNameOf = (file: string): string => percentDecode(baseName(withoutQuery(file.replaceAll("\\", "/"))));

export class FrameFiles {
  private readonly code: ReportFile[];
  private readonly byPath: Map<string, ReportFile>;
  private readonly byEnd: PathTree;

  constructor(private readonly report: Pick<Report, "files" | "basis">) {
    this.code = report.files.filter(({ kind }) => kind !== "asset" && kind !== "css");
    this.byPath = new Map(this.code.map((file) => [file.path, file]));
    this.byEnd = PathTree.of(this.byPath.keys(), "from-end");
  }

  candidatesOf(file: string | null, place: PrintedPlace): Candidates {
    if (file && (RUNTIME.test(file) || isEngineBytecode(file)))
      return { files: [], objection: "It is the runtime's own code." };
    const missing = file ? `This build has no ${fileNameOf(file) || file}.` : "The frame names no file.";
    const found = this.byFileName(file, place, missing);
    const files = found.files.filter(({ kind }) => !place.isAddress || kind !== "js");
    if (files.length) return { ...found, files };
    if (found.files.length)
      return { files, objection: "It is an address in bytecode, and this build has only scripts." };
    return { files, objection: found.objection ?? missing };
  }

  private byFileName(file: string | null, place: PrintedPlace, missing: string): Candidates {
    if (!file) return { files: wholeBundlesOf(this.code) };
    // V8 names a module that was compiled from bytes by a hash.
    if (file.startsWith("wasm:")) return { files: this.code.filter(({ kind }) => kind === "wasm") };

    const named = this.endingLike(file);
    const objection = objectionTo(file, named);
    if (named.some(({ kind }) => !place.isAddress || kind !== "js")) return { files: named, objection };
    const holder = isPieceName(file) && holderOfPieces(this.code);
    if (holder) return { files: [holder], isPiece: true };

    const isMain = namesMainBundle(file, place);
    if (isMain !== "no") return { files: mainBundlesOf(this.code), objection: isMain === "yes" ? undefined : missing };
    // A lone map need not say what its file was called.
    const isLoneMap = this.report.basis === "maps" && this.code.length === 1 && !file.includes(":") && !objection;
    return { files: isLoneMap ? this.code : named, objection };
  }

  /** The files whose paths end most like a URL or path. Where the build is served from is not known. */
  private endingLike(file: string): ReportFile[] {
    const path = withoutOrigin(file.replaceAll("\\", "/"));
    for (const spelling of [path, withoutQuery(path), percentDecode(withoutQuery(path))]) {
      const wanted = joinPath(spelling);
      const alike = this.byEnd.closestTo(wanted);
      if (!alike.depth) continue;
      // Of "index.js" and "admin/index.js", only the first can be "/app/index.js" without having been moved.
      const whole = this.byPath.get(wanted.split("/").slice(-alike.depth).join("/"));
      return whole ? [whole] : alike.paths.flatMap((each) => this.byPath.get(each) ?? []);
    }
    return [];
  }
}

/** Others' scripts are called main.js too. But the build may itself be an extension, a package or a remote. */
function objectionTo(file: string, named: readonly ReportFile[]): string | undefined {
  if (EXTENSION.test(file)) return "It belongs to a browser extension.";
  if (mayBeRemoteBundle(file)) return "It belongs to a bundle that the app downloaded.";
  const isInPackage = file.split(/[\\/]/).includes(PACKAGES) && !named.some(({ path }) => path.includes(PACKAGES));
  return isInPackage ? "It belongs to a package that is not bundled." : undefined;
}
