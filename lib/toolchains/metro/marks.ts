// The bytes that React Native's kinds of bundle start with.
import { hasTextAt } from "../../sourcemap/encoding";

export const HERMES_MAGIC = "\xc6\x1f\xbc\x03\xc1\x03\x19\x1f";
export const RAM_BUNDLE_MAGIC = "\xe5\xd1\x0b\xfb";
const SCRIPT_OPENINGS = ["var __BUNDLE_START_TIME__", "var __DEV__", "__d(function"];

export const isMetroScript = (bytes: Uint8Array): boolean =>
  SCRIPT_OPENINGS.some((opening) => hasTextAt(bytes, 0, opening));
