import { StringFinder } from "../formats/find-strings";
import { TOOLCHAINS } from "../toolchains/list";
import { unique } from "../util/collections";
import { WORKER_MARKS } from "./loading/workers";

const MARKS = unique([...TOOLCHAINS.flatMap(({ federation }) => federation?.marks ?? []), ...WORKER_MARKS]);
let finder: StringFinder<string> | undefined;

/** The marks of federation plugins and of workers that a script holds, if any. Every script of every build is asked. */
export function marksIn(bytes: Uint8Array): string[] | undefined {
  finder ??= new StringFinder(MARKS.map((mark) => [mark, mark]));
  const marks = unique(finder.findIn(bytes).map(({ value }) => value));
  return marks.length ? marks : undefined;
}
