import { parseHermesCrash } from "./hermes-crash";

/** One line of a stack trace that stands for a call. */
export interface StackFrame {
  text: string;
  functionName: string | null;
  /** The URL or name of the script; null for native code, or where the engine prints none. */
  file: string | null;
  /** Null for native code. */
  place: {
    /** From 0. */
    line: number;
    /** As printed. */
    column: number;
    /** The column counts from 0, as byte offsets and Metro's do. Engines count other columns from 1. */
    isZeroBased: boolean;
    /** In Hermes's crash JSON, the function that the column counts from. */
    functionId?: number;
  } | null;
}

const LONGEST_LINE = 4000;
const POSITION = /^(.*?):(\d+)(?::(\d+))?$/;
const WASM_POSITION = /^(.*?):?wasm-function\[\d+\]:0x([0-9a-f]+)$/i;
const NATIVE = /^(native|<anonymous>|\[native code\]|index \d+|unknown location|\[wasm code\])$/;
// eslint-disable-next-line no-control-regex -- Terminal colours start with the escape character.
const COLOURS = /\u001b\[[\d;]*m/g;

/** The frames of a V8, Firefox, JavaScriptCore or Hermes stack. Log prefixes and other lines are passed over. */
export function parseStack(stack: string): StackFrame[] {
  const crash = parseHermesCrash(stack);
  if (crash) return crash;
  // In a JSON log, the whole stack is one line with its line breaks escaped.
  const text = stack.replace(COLOURS, "").replace(/(\\r)?\\n(?=(\s|\\t)+at |[^\s\\]*@)/g, "\n");
  return text
    .split(/\r\n|[\n\r]/)
    .flatMap((line) =>
      line.length > LONGEST_LINE ? [] : (parseFrame(line.trim().replace(/(?<=[\d)])\s*(\{|["'].*|,)$/, "")) ?? []),
    );
}

function parseFrame(text: string): StackFrame | null {
  const frame = (name: string | undefined, location: string): StackFrame | null => {
    const functionName = name?.replace(/^(async |async\*)/, "") || null;
    if (NATIVE.test(location)) return { text, functionName, file: null, place: null };
    const parsed = parseLocation(location);
    return parsed && { text, functionName, ...parsed };
  };

  const v8 = /(?:^|\s|\\t)at (?:(.*?) \((.*)\)|(?:async )?(\S+))$/.exec(text);
  if (v8) return frame(v8[1], v8[2] ?? v8[3]);
  // The name cannot hold an "@", but the URL can, as in "/node_modules/@scope/".
  const named =
    /(?:^|\s)((?:global|eval|module) code|[^\s@/:]*(?:[/<]+[^\s@/:]*)*)@(\[(?:native|wasm) code\]|\S+(?: line \d+ > \S+)*)$/.exec(
      text,
    );
  if (named && !/^\/|\/node_modules\/$/.test(named[1])) return frame(named[1], named[2]);
  const bare = /(?:^|\s)(\S+\.(?:[cm]?js|bundle|jsbundle|hbc|wasm)(?:[?#]\S*)?:\d+(?::\d+)?)$/.exec(text);
  return bare && frame(undefined, bare[1]);
}

function parseLocation(printed: string): Pick<StackFrame, "file" | "place"> | null {
  const wasm = WASM_POSITION.exec(printed);
  if (wasm) return { file: wasm[1] || null, place: { line: 0, column: parseInt(wasm[2], 16), isZeroBased: true } };

  // Evaluated code has no map, but the place that evaluated it has.
  const location = /^eval at .*?\(?([^\s()]+:\d+:\d+)/.exec(printed)?.[1] ?? printed.replace(/ line (\d+) > .*/, ":$1");
  const isAddress = location.startsWith("address at ");
  // React Native's crash reports leave the file out: "render@1:2345".
  const match =
    /^()(\d+):(\d+)$/.exec(location) ?? POSITION.exec(isAddress ? location.slice("address at ".length) : location);
  // A time of day has the same shape.
  if (!match || /^\d+$/.test(match[1])) return null;
  return {
    file: match[1] || null,
    place: {
      line: Math.max(0, Number(match[2]) - 1),
      column: Number(match[3] ?? 0),
      isZeroBased: isAddress || !match[3],
    },
  };
}
