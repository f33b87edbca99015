import { MarkFinder } from "../formats/marks";
import { TOOLCHAINS } from "../toolchains/list";
import { unique } from "../util/collections";
import { WORKER_MARKS } from "./loading/workers";

let finder: MarkFinder | undefined;

/** The marks of federation plugins and of workers that a script holds, if any. Every script of every build is asked. */
export function marksIn(bytes: Uint8Array): string[] | undefined {
  finder ??= new MarkFinder(
    unique([...TOOLCHAINS.flatMap(({ federation }) => federation?.marks ?? []), ...WORKER_MARKS]),
  );
  const marks = finder.findIn(bytes);
  return marks.length ? marks : undefined;
}
