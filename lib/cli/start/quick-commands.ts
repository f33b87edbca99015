/** The commands whose time is short enough for start-up to count. Each is also the name of its file in commands/. */
export const QUICK_COMMANDS = ["analyze", "diff", "lookup", "symbolicate", "validate"];
