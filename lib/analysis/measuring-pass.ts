import { type BuildFile, fileInMemory } from "../formats/build-file";
import type { LeftOut } from "../report/types";
import { isRamMap } from "../sourcemap/metro-fields";
import { importsOfScript } from "../toolchains/script-imports";
import { sumOf } from "../util/collections";
import { withoutBrotli } from "./brotli-shares";
import { CopyFinder } from "./copies";
import { type FileHead, type GeneratedFile, headOf, readGeneratedFile } from "./generated-file";
import type { Host } from "./host";
import { describeCopy } from "./inventory";
import type { KeptResult, KeptResults } from "./kept-results";
import { loadMap } from "./load-map";
import { chainNamesOf } from "./map-library";
import type { MeasuredFile } from "./measure";
import { type FileContext, measureFile } from "./measure-file";
import type { MeasuringThreads } from "./measuring-threads";
import type { MapFinder, Pairing } from "./pairing";

// Files are read and compressed ahead of their turn, so that compression never waits for a map to be decoded, and can
// take this thread's core while that waits. With more of them, it would take that core too early.
const MOST_FILES_AHEAD = 2;
const MOST_BYTES_AHEAD = 8e6;

/** What measuring one file needs to know of the others. */
export interface BuildContext extends FileContext {
  finder: MapFinder;
  kept: KeptResults | undefined;
}

interface OpenedFile {
  file: BuildFile;
  generated: GeneratedFile;
  /** Unset while the file may yet go to another thread. */
  compressing?: Promise<Uint8Array>;
}

/** Takes each file the cheapest way: left out as a copy, recalled, given to another thread, or measured here. */
export class MeasuringPass {
  readonly copies: LeftOut[] = [];
  private readonly copyFinder = new CopyFinder();
  private readonly measured = new Map<BuildFile, MeasuredFile>();
  private readonly ahead: OpenedFile[] = [];
  private readonly elsewhere = new Map<BuildFile, Promise<MeasuredFile | null>>();

  constructor(
    private readonly host: Host,
    private readonly context: BuildContext,
    private readonly threads: MeasuringThreads,
    private readonly tellProgress: (file: BuildFile) => void,
  ) {}

  /** In the order of the files. */
  async run(files: readonly BuildFile[]): Promise<MeasuredFile[]> {
    for (const file of files) {
      await this.take(file);
      while (this.ahead.length > MOST_FILES_AHEAD || sumOf(this.ahead, (each) => each.file.size) > MOST_BYTES_AHEAD)
        await this.measureNext();
    }
    while (this.ahead.length) await this.measureNext();
    for (const [file, answer] of this.elsewhere)
      this.measured.set(file, (await answer) ?? (await this.measureHere(await this.open(file))));
    return files.flatMap((file) => this.measured.get(file) ?? []);
  }

  private async take(file: BuildFile): Promise<void> {
    const earlier = await recall(file, this.context);
    if (earlier) {
      if (!(await this.leaveOutIfCopy(file, earlier.head))) this.measured.set(file, earlier.measured);
      return this.tellProgress(file);
    }
    const opened = await this.open(file);
    const { generated } = opened;
    if (await this.leaveOutIfCopy(file, generated)) return this.tellProgress(file);
    const pairing = opened.compressing ? null : await pairingOf(generated, this.context.finder);
    if (pairing && this.threads.accepts(pairing)) {
      this.elsewhere.set(file, this.threads.measure(generated, pairing));
      return this.tellProgress(file);
    }
    opened.compressing ??= this.compress(generated.bytes);
    this.ahead.push(opened);
  }

  private async open(file: BuildFile): Promise<OpenedFile> {
    const bytes = await file.read();
    // Begun first, to run beside the rest.
    const compressing = this.threads.haveRoom ? undefined : this.compress(bytes);
    return { file, generated: readGeneratedFile(file.path, bytes), compressing };
  }

  private compress(bytes: Uint8Array): Promise<Uint8Array> {
    const compressing = this.host.gzip(bytes);
    // A failure is raised when its turn comes to be awaited.
    compressing.catch(() => {});
    return compressing;
  }

  private async leaveOutIfCopy(file: BuildFile, head: FileHead): Promise<boolean> {
    const original = await this.copyFinder.originalOf(file, head);
    if (original) this.copies.push({ path: file.path, bytes: file.size, ...describeCopy(original.path) });
    return original !== null;
  }

  private async measureNext(): Promise<void> {
    const opened = this.ahead.shift();
    if (!opened) return;
    this.tellProgress(opened.file);
    this.measured.set(opened.file, await this.measureHere(opened));
  }

  private measureHere({ file, generated, compressing }: OpenedFile): Promise<MeasuredFile> {
    return measureAndKeep(file, generated, compressing ?? this.compress(generated.bytes), this.context);
  }
}

const pairingOf = async (head: FileHead, finder: MapFinder): Promise<Pairing | null> =>
  head.kind === "asset" || head.fault ? null : finder.find(head);

async function recall(file: BuildFile, context: BuildContext): Promise<KeptResult | undefined> {
  const { kept, finder, library, hashes } = context;
  const earlier = await kept?.find(file, (head) => pairingOf(head, finder));
  if (!earlier || library.hasAny(earlier.chainNames) || !hashes.agreesWith(earlier.measured.mentions)) return undefined;
  if (!context.compressBrotli) return { ...earlier, measured: withoutBrotli(earlier.measured) };
  return earlier.measured.brotli === undefined ? undefined : earlier;
}

async function measureAndKeep(
  file: BuildFile,
  generated: GeneratedFile,
  compressing: Promise<Uint8Array>,
  context: BuildContext,
): Promise<MeasuredFile> {
  const { finder, library, kept } = context;
  const pairing = await pairingOf(generated, finder);
  const loaded = pairing && (await loadMap(generated, pairing.mapFile, library, { isForSizes: true }));
  const measured = await measureFile(generated, pairing, loaded, context, compressing);
  // The pieces of a RAM bundle would each repeat the names of their one map.
  if (kept && !loaded?.through.length && !(loaded?.map && isRamMap(loaded.map))) {
    const chainNames = loaded?.map ? chainNamesOf(loaded.map, pairing?.mapFile?.path ?? file.path) : [];
    // The next build may have other files, so all imports are kept, and not only those that lead somewhere now.
    if (generated.kind === "js")
      measured.imports = await importsOfScript(
        fileInMemory(file.path, generated.bytes),
        () => true,
        measured.importSites,
      );
    delete measured.importSites;
    if (!library.hasAny(chainNames)) kept.keep(file, pairing, { head: headOf(generated), measured, chainNames });
  }
  return measured;
}
