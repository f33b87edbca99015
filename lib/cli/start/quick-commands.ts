/** The commands whose time is short enough for start-up to count. Each is also the name of its file in commands/. */
export const QUICK_COMMANDS = ["analyze", "diff", "lookup", "symbolicate", "validate"];

/** These ask for seconds of work, by code that the quick scripts leave out. */
export const SLOW_FLAGS = ["--savings"];
