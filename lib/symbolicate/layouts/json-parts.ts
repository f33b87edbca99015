import { LINE_BREAK } from "../../sourcemap/generated-text";
import { framesOfList, partsOfSentryExceptions } from "./frame-objects";
import { framesOfHermesCrash } from "./hermes-crash";
import { isFrame, type StackPart } from "./stack-frame";
import { partsOfText } from "./text-parts";

const DEEPEST = 40;
/** `{"`, `["`, `[{`, or a text that is one string. A log's `[info]` or `{pid}` is none. */
const JSON_START = /\{\s*"|\[\s*["{]|^\s*"/;
const CAUSE_FIELD = /^(cause|caused_?by|inner_?(error|exception))$/i;

/** The frames and error messages of a paste. JSON in it is parsed, so that its strings read as they were written. */
export function partsOf(text: string, depth: number = 0): StackPart[] {
  const whole = partsAroundJson(text, depth);
  if (whole) return whole;

  const runs: StackPart[][] = [];
  let plain: string[] = [];
  for (const line of text.split(LINE_BREAK)) {
    const parts = partsAroundJson(line, depth);
    if (!parts) {
      plain.push(line);
      continue;
    }
    runs.push(partsOfText(plain.join("\n")), parts);
    plain = [];
  }
  return [...runs.flat(), ...partsOfText(plain.join("\n"))];
}

/** Null unless the text holds one JSON document with frames in it, perhaps after a log's prefix. */
function partsAroundJson(text: string, depth: number): StackPart[] | null {
  const start = depth < DEEPEST ? text.search(JSON_START) : -1;
  if (start < 0) return null;
  const closer = { "{": "}", "[": "]" }[text[start]] ?? '"';
  const end = text.lastIndexOf(closer) + 1;
  let value: unknown;
  try {
    value = JSON.parse(text.slice(start, end));
  } catch {
    return null;
  }
  const parts = partsOfValue(value, depth + 1);
  const [before, after] = [text.slice(0, start), text.slice(end)];
  // JSON in an error's message is no log entry.
  if (!parts.some(isFrame) && (before.trim() || after.trim())) return null;
  return [...partsOfText(before), ...parts, ...partsOfText(after)];
}

function partsOfValue(value: unknown, depth: number): StackPart[] {
  if (typeof value === "string") return partsOfString(value, depth);
  if (typeof value !== "object" || value === null || depth > DEEPEST) return [];
  const known = framesOfHermesCrash(value) ?? partsOfSentryExceptions(value) ?? framesOfList(value);
  if (known) return isFrame(known[0] ?? {}) ? [{ message: null, isCause: false }, ...known] : known;
  if (Array.isArray(value) && value.every((item) => typeof item === "string"))
    return partsOfString(value.join("\n"), depth);

  const fields = Object.entries(value);
  const causes = fields.filter(([key]) => CAUSE_FIELD.test(key));
  return [
    ...fields.flatMap(([key, item]) => (CAUSE_FIELD.test(key) ? [] : partsOfValue(item, depth + 1))),
    ...causes.flatMap(([, item]) => asCause(partsOfValue(item, depth + 1))),
  ];
}

/** A string of several frames is a stack of its own. One of a single frame is a line of a log that goes on. */
function partsOfString(text: string, depth: number): StackPart[] {
  const parts = partsOf(text, depth);
  const frames = parts.filter(isFrame);
  if (!frames.length) return text.includes(":") ? parts : [];
  return frames.length > 1 && isFrame(parts[0]) ? [{ message: null, isCause: false }, ...parts] : parts;
}

const asCause = (parts: StackPart[]): StackPart[] => (parts.length ? [{ message: null, isCause: true }, ...parts] : []);
